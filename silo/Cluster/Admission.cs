using System.Net;
using StackExchange.Redis;

namespace FtlOrleans.Silo;

/// <summary>What a silo checks before it writes itself into the cluster's table.</summary>
internal sealed partial class Admission(ClusterAccess access, IMembershipTable table, ILocalSiloDetails own, ILogger<Admission> log)
{
    public async Task CheckAsync(IDatabase redis, CancellationToken cancellation)
    {
        try
        {
            await access.CheckFormatAsync(redis, mark: true);
            (await access.WarningsAsync(redis)).ForEach(LogWarning);
            await table.InitializeMembershipTableAsync(tryInitTableVersion: true, cancellation);
            await Handshake.CheckAsync(await table.ReadAllAsync(cancellation), access.Certificate, cancellation);
        }
        catch (Exception error) when (error is RedisException or TimeoutException)
        {
            throw access.Refused(error);
        }

        if (access.Certificate is null && !IPAddress.IsLoopback(own.SiloAddress.Endpoint.Address))
        {
            LogWarning($"Anyone who can reach {own.SiloAddress.Endpoint.Address} can use this silo and read its results. Set {ClusterCertificate.Variable}.");
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Warning}")]
    private partial void LogWarning(string warning);
}
