using FtlOrleans.Contracts;

namespace FtlOrleans.Client;

internal static class HttpConnection
{
    public static Task<IConnection> OpenAsync(string url, CancellationToken cancellation) => throw new InfrastructureException("This build has no HTTP client.");
}
