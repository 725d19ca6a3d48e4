using System.Net;
using System.Net.Sockets;
using FtlOrleans.Contracts;

namespace FtlOrleans.Silo;

/// <summary>
/// Keeps a silo on loopback and a silo on another machine out of one cluster. Orleans would try to connect them for
/// minutes, or with both on the same port, take the newcomer for the other's successor and evict that one.
/// </summary>
internal static class LoopbackCheck
{
    private const string Cure = "Start every silo with --address and an address at which the others reach it.";

    private static readonly TimeSpan ConnectLimit = TimeSpan.FromSeconds(1);

    /// <summary>A silo that lives writes a heartbeat within this time.</summary>
    private static readonly TimeSpan HeartbeatLimit = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan ReadEvery = TimeSpan.FromMilliseconds(300);

    /// <param name="own">The address that the newcomer gives out.</param>
    /// <param name="store">The address at which it has reached the store.</param>
    /// <param name="readMembers">Reads the membership table.</param>
    /// <param name="cancellation">Gives up starting.</param>
    /// <exception cref="InfrastructureException">A living silo and the newcomer could not reach each other.</exception>
    public static async Task RunAsync(
        IPAddress own, IPAddress? store, Func<Task<MembershipTableData>> readMembers, CancellationToken cancellation)
    {
        var members = await readMembers();
        var seemingAlive = Membership.Gateways(members).ToHashSet();
        List<MembershipEntry> suspects = [];
        foreach (var (silo, _) in members.Members)
        {
            bool seemsAlive = silo.Status == SiloStatus.Active
                && seemingAlive.Contains(new(silo.SiloAddress.Endpoint.Address, silo.ProxyPort));
            if (seemsAlive && await IsOutOfReachAsync(silo, own, store, cancellation))
            {
                suspects.Add(silo);
            }
        }

        // One that has just died looks the same, until it fails to write its next heartbeat.
        for (var waited = TimeSpan.Zero; suspects.Count > 0 && waited < HeartbeatLimit; waited += ReadEvery)
        {
            await Task.Delay(ReadEvery, cancellation);
            var now = await readMembers();
            if (suspects.Find(silo => HasBeaten(silo, now)) is { } living)
            {
                throw new InfrastructureException(Explain(living, own));
            }
        }
    }

    private static bool HasBeaten(MembershipEntry before, MembershipTableData now) =>
        now.TryGet(before.SiloAddress)?.Item1 is { Status: SiloStatus.Active } silo
        && silo.IAmAliveTime > before.IAmAliveTime;

    private static string Explain(MembershipEntry other, IPAddress own) =>
        IPAddress.IsLoopback(other.SiloAddress.Endpoint.Address)
            ? $"A silo of this cluster listens on {other.SiloAddress.Endpoint} of another machine ({other.HostName}), "
                + $"where this one cannot reach it. {Cure}"
            : $"This silo would listen on {own}, "
                + $"where the silo at {other.SiloAddress.Endpoint} cannot reach it. {Cure}";

    private static async Task<bool> IsOutOfReachAsync(
        MembershipEntry other, IPAddress own, IPAddress? store, CancellationToken cancellation)
    {
        var endpoint = other.SiloAddress.Endpoint;
        if (!IPAddress.IsLoopback(endpoint.Address))
        {
            return IPAddress.IsLoopback(own) && !SiloEndpoints.IsOwn(endpoint.Address);
        }

        // Where all is on one machine, a silo that is started again after a crash need not wait.
        bool mayBeElsewhere = (store is not null && !IPAddress.IsLoopback(store))
            || other.HostName != Dns.GetHostName();
        return mayBeElsewhere && !await AcceptsAsync(endpoint, cancellation);
    }

    private static async Task<bool> AcceptsAsync(IPEndPoint endpoint, CancellationToken cancellation)
    {
        try
        {
            using var connection = new TcpClient(endpoint.AddressFamily);
            await connection.ConnectAsync(endpoint, cancellation).AsTask().WaitAsync(ConnectLimit, cancellation);
            return true;
        }
        catch (Exception error) when (error is SocketException or TimeoutException)
        {
            return false;
        }
    }
}
