using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using FtlOrleans.Contracts;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;

namespace FtlOrleans.Silo;

/// <summary>Where the web server listens: the checked form of <c>--http</c>.</summary>
internal sealed record Listener(IPEndPoint EndPoint, HttpsConnectionAdapterOptions? Tls)
{
    public const string CertificateVariable = "FTL_HTTPS_CERTIFICATE", KeyVariable = "FTL_HTTPS_KEY";

    /// <summary>The most that a request may carry, unless it submits a spec.</summary>
    public const int LargestBody = 128 << 10;

    public static Listener Parse(string url, bool hasToken)
    {
        // ASP.NET's users know * and + for every interface.
        string plain = url.Replace("://*", "://0.0.0.0", StringComparison.Ordinal).Replace("://+", "://0.0.0.0", StringComparison.Ordinal);
        if (!Uri.TryCreate(plain, UriKind.Absolute, out var uri) || uri.Scheme is not ("http" or "https")
            || uri.PathAndQuery + uri.UserInfo != "/")
        {
            throw new BadInputException($"--http: '{url}' is not an address to listen on. Write it like http://127.0.0.1:8080.");
        }

        if (!hasToken && !IsLoopback(uri.Host))
        {
            throw new BadInputException($"--http: {url} is beyond loopback, so anyone who reaches it could run and delete sweeps. "
                + $"Set {Wire.TokenVariable} to a secret, or listen on 127.0.0.1.");
        }

        var address = uri.Host == "localhost" ? IPAddress.Loopback
            : IPAddress.TryParse(uri.Host, out var parsed) ? parsed
            : throw new BadInputException($"--http: '{uri.Host}' is a name. Give one of this machine's IP addresses, or 0.0.0.0 for all.");
        return new(new(address, uri.Port), uri.Scheme == "https" ? ReadCertificate() : null);
    }

    public static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
            || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    public void Configure(KestrelServerOptions kestrel)
    {
        // Endpoints from the environment or a settings file would get round the check above.
        kestrel.Configure();
        kestrel.AddServerHeader = false;
        kestrel.Limits.MaxRequestBodySize = LargestBody;
        kestrel.Limits.MaxConcurrentConnections = 1000;
        kestrel.Listen(EndPoint, listen => _ = Tls is null ? listen : listen.UseHttps(Tls));
    }

    private static HttpsConnectionAdapterOptions ReadCertificate()
    {
        string path = Environment.GetEnvironmentVariable(CertificateVariable) is { Length: > 0 } given ? given
            : throw new BadInputException(
                $"--http: https needs a certificate. Set {CertificateVariable} and {KeyVariable} to its PEM files.");
        try
        {
            string? key = Environment.GetEnvironmentVariable(KeyVariable);
            using var pem = X509Certificate2.CreateFromPemFile(path, key is "" ? null : key);
            var chain = new X509Certificate2Collection();
            chain.ImportFromPemFile(path);

            // Windows cannot serve with a key that was only ever in memory.
            var certificate = X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null);
            return new() { ServerCertificate = certificate, ServerCertificateChain = chain };
        }
        catch (Exception error) when (error is CryptographicException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException(
                $"{CertificateVariable}: {error.Message} It and {KeyVariable} name a certificate and its key, as PEM files.");
        }
    }
}
