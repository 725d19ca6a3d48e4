using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.RegularExpressions;
using FtlOrleans.Contracts;
using FtlOrleans.Input;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;

namespace FtlOrleans.Silo;

/// <summary>Where the web server listens: the checked form of <c>--http</c>.</summary>
/// <param name="Address">Null for every address of the machine, in IPv4 and, where there is any, IPv6.</param>
/// <param name="Port">0 takes a free one.</param>
/// <param name="Tls">Null for plain HTTP.</param>
internal sealed partial record Listener(IPAddress? Address, int Port, HttpsConnectionAdapterOptions? Tls)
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

        var address = Wildcard().IsMatch(url) ? null : ParseAddress(uri.Host);
        return new(address, uri.Port, uri.Scheme == "https" ? ReadCertificate() : null);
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
        if (Address is null)
        {
            kestrel.ListenAnyIP(Port, UseTls);
        }
        else
        {
            kestrel.Listen(Address, Port, UseTls);
        }
    }

    /// <summary>ASP.NET's users know * and + for every interface.</summary>
    [GeneratedRegex("://[*+]")]
    private static partial Regex Wildcard();

    private static Uri ParseUrl(string url)
    {
        if (Uri.TryCreate(Wildcard().Replace(url, "://0.0.0.0"), UriKind.Absolute, out var uri)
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
            $"--http: '{host}' is a name. Give one of this machine's IP addresses, or * for all.");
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

    private void UseTls(ListenOptions listen)
    {
        if (Tls is not null)
        {
            listen.UseHttps(Tls);
        }
    }
}
