using System.Net;

namespace FtlOrleans.Silo;

/// <summary>What a silo checks before it writes itself into the cluster's membership table.</summary>
internal sealed partial class JoinChecks(
    ClusterStore store,
    IMembershipTable table,
    ILocalSiloDetails localSilo,
    IHostApplicationLifetime lifetime,
    ILogger<JoinChecks> log) : IStartupTask
{
    public const int Stage = ServiceLifecycleStage.First;

    public async Task Execute(CancellationToken cancellationToken)
    {
        var address = localSilo.SiloAddress.Endpoint.Address;
        try
        {
            await store.OpenForSiloAsync(closing: lifetime.ApplicationStopped);
            foreach (string warning in await store.WarningsAsync())
            {
                LogWarning(warning);
            }

            await table.InitializeMembershipTableAsync(tryInitTableVersion: true, cancellationToken);
            var members = await table.ReadAllAsync(cancellationToken);
            await TlsProbe.CheckAsync(members, store.Certificate, cancellationToken);
            await LoopbackCheck.RunAsync(
                address, store.ServerAddress, () => table.ReadAllAsync(cancellationToken), cancellationToken);
        }
        catch (Exception error) when (store.IsServerError(error))
        {
            throw store.Explain(error);
        }

        if (store.ServerAddress is { } server && !SiloEndpoints.IsOwn(server) && IPAddress.IsLoopback(address))
        {
            LogWarning($"{store.Name} is on another machine, and this silo listens on {address}, where only silos and "
                + "clients of this machine reach it. For others, give --address.");
        }

        if (store.Certificate is null && !IPAddress.IsLoopback(address))
        {
            LogWarning("Anyone who can reach this silo's ports can use it and read its results. "
                + $"Set {ClusterCertificate.Variable}.");
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Warning}")]
    private partial void LogWarning(string warning);
}
