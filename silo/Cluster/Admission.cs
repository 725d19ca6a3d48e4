using System.Net;

namespace FtlOrleans.Silo;

/// <summary>What a silo checks before it writes itself into the cluster's table.</summary>
internal sealed partial class Admission(
    ClusterAccess access, RedisLinks links, IMembershipTable table, ILocalSiloDetails own, IHostApplicationLifetime life,
    ILogger<Admission> log) : IStartupTask
{
    public async Task Execute(CancellationToken cancellationToken)
    {
        await links.OpenAsync(life.ApplicationStopped);
        var redis = links.Control.GetDatabase();
        try
        {
            await access.CheckFormatAsync(redis, mark: true);
            (await access.WarningsAsync(redis)).ForEach(LogWarning);
            await table.InitializeMembershipTableAsync(tryInitTableVersion: true, cancellationToken);
            await Handshake.CheckAsync(await table.ReadAllAsync(cancellationToken), access.Certificate, cancellationToken);
        }
        catch (Exception error) when (error.IsFromRedis())
        {
            throw access.Refused(error);
        }

        if (access.Certificate is null && !IPAddress.IsLoopback(own.SiloAddress.Endpoint.Address))
        {
            LogWarning($"Anyone who can reach this silo's ports can use it and read its results. Set {ClusterCertificate.Variable}.");
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Warning}")]
    private partial void LogWarning(string warning);
}
