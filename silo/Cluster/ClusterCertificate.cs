using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using FtlOrleans.Contracts;
using FtlOrleans.Input;
using Orleans.Connections.Security;

namespace FtlOrleans.Silo;

/// <summary>
/// Mutual TLS between silos and clients, from a folder laid out as a Kubernetes TLS secret. A peer belongs to the
/// cluster if the cluster's own authority signed its certificate. Names are not compared, since silos come and go on
/// any address.
/// </summary>
public sealed class ClusterCertificate
{
    internal const string Variable = "FTL_TLS";

    private const string ServerAuthOid = "1.3.6.1.5.5.7.3.1";
    private const string ClientAuthOid = "1.3.6.1.5.5.7.3.2";

    private readonly X509Certificate2 own;
    private readonly X509Certificate2Collection authority;

    internal ClusterCertificate(string folder)
    {
        string certificatePath = Path.Combine(folder, "tls.crt");
        string authorityPath = Path.Combine(folder, "ca.crt");
        var chain = SecretFile.ReadCertificates(Variable, certificatePath);
        authority = SecretFile.ReadCertificates(Variable, authorityPath);
        own = WithKey(chain[0], certificatePath, keyPath: Path.Combine(folder, "tls.key"));

        // Peers would refuse it too, but could not say why.
        if (FindProblem(chain, authorityPath) is { } problem)
        {
            throw new BadInputException($"{Variable}: {certificatePath} {problem}");
        }

        Context = SslStreamCertificateContext.Create(own, [.. chain.Skip(1)], offline: true);
    }

    /// <summary>This process's certificate, with its intermediates.</summary>
    internal SslStreamCertificateContext Context { get; }

    public void Configure(TlsOptions tls)
    {
        tls.LocalCertificate = own;
        tls.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
        tls.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        tls.RemoteCertificateValidation = (_, _, errors) => IsTrusted(errors);
        tls.OnAuthenticateAsClient = (_, options) =>
            ConfigureClient((SslClientAuthenticationOptions)options.SslClientAuthenticationOptions);
        tls.OnAuthenticateAsServer = (_, options) =>
            ConfigureServer((SslServerAuthenticationOptions)options.SslServerAuthenticationOptions);
    }

    /// <summary>The certificate in the folder that <see cref="Variable"/> names, or null if it is not set.</summary>
    internal static ClusterCertificate? FromEnvironment(Func<string, string?> readVariable) =>
        readVariable(Variable) is { } folder ? new ClusterCertificate(HomeFolder.Expand(folder)) : null;

    /// <summary>Trusts these roots and none of the machine's, and fetches nothing that a certificate names.</summary>
    internal static X509ChainPolicy TrustOnly(X509Certificate2Collection roots)
    {
        var policy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
            DisableCertificateDownloads = true,
        };
        policy.CustomTrustStore.AddRange(roots);
        return policy;
    }

    internal static bool IsTrusted(SslPolicyErrors errors) =>
        (errors & ~SslPolicyErrors.RemoteCertificateNameMismatch) == SslPolicyErrors.None;

    /// <summary>Whether the cluster's own authority signed the certificate that a server has shown.</summary>
    internal bool IsOfPeer(X509Chain shown)
    {
        using var check = new X509Chain { ChainPolicy = TrustOnly(authority) };
        check.ChainPolicy.ExtraStore.AddRange(shown.ChainPolicy.ExtraStore);
        check.ChainPolicy.ApplicationPolicy.Add(new Oid(ServerAuthOid));
        return shown.ChainElements.Count > 0 && check.Build(shown.ChainElements[0].Certificate);
    }

    internal void ConfigureClient(SslClientAuthenticationOptions client)
    {
        client.TargetHost = ClusterIdentity.Name;
        client.ClientCertificateContext = Context;
        client.CertificateChainPolicy = TrustOnly(authority);
    }

    private static X509Certificate2 WithKey(X509Certificate2 certificate, string certificatePath, string keyPath)
    {
        try
        {
            string key = SecretFile.Read(Variable, keyPath);
            using var pair = X509Certificate2.CreateFromPem(certificate.ExportCertificatePem(), key);

            // Windows cannot use a key for TLS until it has been through this format.
            return X509CertificateLoader.LoadPkcs12(pair.Export(X509ContentType.Pkcs12), null);
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw new BadInputException($"{Variable}: {keyPath} is not the key of {certificatePath}. "
                + "Give it in PEM format, with no passphrase.");
        }
    }

    private void ConfigureServer(SslServerAuthenticationOptions server)
    {
        server.ServerCertificateSelectionCallback = null;
        server.ServerCertificateContext = Context;
        server.CertificateChainPolicy = TrustOnly(authority);
    }

    private string? FindProblem(X509Certificate2Collection chain, string authorityPath)
    {
        using var check = new X509Chain { ChainPolicy = TrustOnly(authority) };
        check.ChainPolicy.ExtraStore.AddRange(chain);
        check.ChainPolicy.ApplicationPolicy.Add(new Oid(ServerAuthOid));
        check.ChainPolicy.ApplicationPolicy.Add(new Oid(ClientAuthOid));
        if (check.Build(own))
        {
            return null;
        }

        return check.ChainStatus.FirstOrDefault().Status switch
        {
            X509ChainStatusFlags.NotTimeValid => "or its authority has expired, or is not valid yet. Issue a new one.",
            X509ChainStatusFlags.NotValidForUsage => "must allow both serverAuth and clientAuth. Issue a new one.",
            _ => $"was not signed by the authority in {authorityPath}. Use files that belong together.",
        };
    }
}
