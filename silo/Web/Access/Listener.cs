using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using FtlOrleans.Contracts;
using FtlOrleans.Input;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;

namespace FtlOrleans.Silo;

/// <summary>Where the web server listens: the checked form of <c>--http</c>.</summary>
internal sealed record Listener(IPEndPoint EndPoint, HttpsConnectionAdapterOptions? Tls)
{
    public const string CertificateVariable = "FTL_HTTPS_CERTIFICATE";
    public const string KeyVariable = "FTL_HTTPS_KEY";

    /// <summary>The most bytes that a request may carry, unless it submits a spec.</summary>
    public const int LargestBody = 128 << 10;

    private const int MostConnections = 1000;

    public static Listener Parse(string url, bool hasToken)
    {
        var uri = ParseUrl(url);
        if (!hasToken && !IsLoopback(uri.Host))
        {
            throw new BadInputException(
                $"--http: {url} is beyond loopback, so anyone who reaches it could run and delete sweeps. "
                + $"Set {Wire.TokenVariable} to a secret, or listen on 127.0.0.1.");
        }

        var endPoint = new IPEndPoint(ParseAddress(uri.Host), uri.Port);
        return new(endPoint, uri.Scheme == "https" ? ReadCertificate() : null);
    }

    public static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    public void Configure(KestrelServerOptions kestrel)
    {
        // An empty configuration: endpoints from the environment or a settings file would get round Parse's checks.
        kestrel.Configure();
        kestrel.AddServerHeader = false;
        kestrel.Limits.MaxRequestBodySize = LargestBody;
        kestrel.Limits.MaxConcurrentConnections = MostConnections;
        kestrel.Listen(EndPoint, listen =>
        {
            if (Tls is not null)
            {
                listen.UseHttps(Tls);
            }
        });
    }

    private static Uri ParseUrl(string url)
    {
        // ASP.NET's users know * and + for every interface.
        string withoutWildcard = url
            .Replace("://*", "://0.0.0.0", StringComparison.Ordinal)
            .Replace("://+", "://0.0.0.0", StringComparison.Ordinal);
        if (Uri.TryCreate(withoutWildcard, UriKind.Absolute, out var uri)
            && uri is { Scheme: "http" or "https", PathAndQuery: "/", UserInfo: "" })
        {
            return uri;
        }

        throw new BadInputException(
            $"--http: '{url}' is not an address to listen on. Write it like http://127.0.0.1:8080.");
    }

    private static IPAddress ParseAddress(string host)
    {
        if (host == "localhost")
        {
            return IPAddress.Loopback;
        }

        if (IPAddress.TryParse(host, out var address))
        {
            return address;
        }

        throw new BadInputException(
            $"--http: '{host}' is a name. Give one of this machine's IP addresses, or 0.0.0.0 for all.");
    }

    private static HttpsConnectionAdapterOptions ReadCertificate()
    {
        string? certificatePath = HomeFolder.Expand(Environment.GetEnvironmentVariable(CertificateVariable));
        string? keyPath = HomeFolder.Expand(Environment.GetEnvironmentVariable(KeyVariable));
        if (string.IsNullOrEmpty(certificatePath))
        {
            throw new BadInputException(
                $"--http: https needs a certificate. Set {CertificateVariable} and {KeyVariable} to its PEM files.");
        }

        try
        {
            using var pem = X509Certificate2.CreateFromPemFile(certificatePath, keyPath is "" ? null : keyPath);
            var chain = new X509Certificate2Collection();
            chain.ImportFromPemFile(certificatePath);

            // Windows cannot serve with a key that was only ever in memory.
            var certificate = X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), password: null);
            return new() { ServerCertificate = certificate, ServerCertificateChain = chain };
        }
        catch (Exception error)
            when (error is CryptographicException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException($"{CertificateVariable}: {error.Message} "
                + $"It and {KeyVariable} name a certificate and its key, as PEM files.");
        }
    }
}
