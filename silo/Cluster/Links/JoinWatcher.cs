using System.Net.Sockets;
using FtlOrleans.Grains;

namespace FtlOrleans.Silo;

/// <summary>Says why a silo has not joined yet. It must reach every member, and Orleans tries in silence.</summary>
internal sealed partial class JoinWatcher(
    IClusterMembershipService membership,
    ILocalSiloDetails localSilo,
    IHostApplicationLifetime lifetime,
    UnreachableHosts hosts,
    ILogger<JoinWatcher> log) : IStartupTask
{
    private static readonly TimeSpan UsualJoin = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan ConnectLimit = TimeSpan.FromSeconds(2);

    public Task Execute(CancellationToken cancellationToken)
    {
        ExplainDelayAsync().Ignore();
        return Task.CompletedTask;
    }

    private static async Task<bool> AcceptsAsync(SiloAddress silo, CancellationToken cancellation)
    {
        using var connection = new TcpClient(silo.Endpoint.AddressFamily);
        try
        {
            await connection.ConnectAsync(silo.Endpoint, cancellation).AsTask().WaitAsync(ConnectLimit, cancellation);
            return true;
        }
        catch (Exception error) when (error is SocketException or TimeoutException)
        {
            return false;
        }
    }

    private async Task ExplainDelayAsync()
    {
        using var joining =
            CancellationTokenSource.CreateLinkedTokenSource(lifetime.ApplicationStarted, lifetime.ApplicationStopping);
        await Task.Delay(UsualJoin, joining.Token);
        SiloAddress[] peers = [.. Membership.ActivePeers(membership.CurrentSnapshot, localSilo.SiloAddress)];
        bool[] accepts = await Task.WhenAll(peers.Select(silo => AcceptsAsync(silo, joining.Token)));
        SiloAddress[] unreached = [.. peers.Where((_, index) => !accepts[index])];
        if (unreached.Length > 0)
        {
            string silos = Membership.Describe(unreached);
            hosts.Own = hosts.Own with { Unreached = silos };
            LogWaiting(silos);
        }
    }

    [LoggerMessage(LogLevel.Warning,
        "This silo cannot reach {Silos}. It joins once every silo is either reached or evicted.")]
    private partial void LogWaiting(string silos);
}
