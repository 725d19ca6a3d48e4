using FtlOrleans.Grains;
using FtlOrleans.Silo;

namespace FtlOrleans.Client;

/// <summary>A way to a store and to whatever computes for it.</summary>
internal interface IConnection : ICatalog, IArchive, IAsyncDisposable;

internal static class Connection
{
    public static async Task<IConnection> OpenAsync(SiloSettings settings, CancellationToken cancellation) =>
        settings.Cluster is not { } cluster ? new EmbeddedConnection(settings)
        : IsUrl(cluster) ? new HttpConnection(cluster, settings.Token)
        : await ClusterConnection.OpenAsync(settings, cancellation);

    public static bool IsUrl(string cluster) =>
        cluster.StartsWith("http://", StringComparison.OrdinalIgnoreCase)
            || cluster.StartsWith("https://", StringComparison.OrdinalIgnoreCase);
}
