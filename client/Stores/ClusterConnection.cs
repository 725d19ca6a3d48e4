using FtlOrleans.Contracts;

namespace FtlOrleans.Client;

internal static class ClusterConnection
{
    public static Task<IConnection> OpenAsync(SiloSettings settings, CancellationToken cancellation) =>
        throw new InfrastructureException("This build has no clustering.");
}
