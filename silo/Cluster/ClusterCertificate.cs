using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using FtlOrleans.Contracts;
using Orleans.Connections.Security;

namespace FtlOrleans.Silo;

/// <summary>
/// Mutual TLS between silos and clients, from a folder laid out as a Kubernetes TLS secret. A peer belongs to the cluster if
/// the cluster's own authority signed its certificate. Names are not compared, since silos come and go on any address.
/// </summary>
public sealed class ClusterCertificate
{
    public const string Variable = "FTL_TLS";

    private readonly X509Certificate2 own;
    private readonly X509Certificate2Collection authority;

    public ClusterCertificate(string folder)
    {
        string certificate = Path.Combine(folder, "tls.crt"), key = Path.Combine(folder, "tls.key"), ca = Path.Combine(folder, "ca.crt");
        var chain = SecretFile.ReadCertificates(Variable, certificate);
        authority = SecretFile.ReadCertificates(Variable, ca);
        try
        {
            // Windows cannot use a key for TLS until it has been through this format.
            using var pair = X509Certificate2.CreateFromPem(chain[0].ExportCertificatePem(), SecretFile.Read(Variable, key));
            own = X509CertificateLoader.LoadPkcs12(pair.Export(X509ContentType.Pkcs12), null);
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw new BadInputException($"{Variable}: {key} is not the key of {certificate}. Give it in PEM format, with no passphrase.");
        }

        // Peers would refuse it too, but could not say why.
        using var check = new X509Chain { ChainPolicy = TrustOnly(authority) };
        check.ChainPolicy.ExtraStore.AddRange(chain);
        Array.ForEach(["1.3.6.1.5.5.7.3.1", "1.3.6.1.5.5.7.3.2"], use => check.ChainPolicy.ApplicationPolicy.Add(new(use)));
        if (!check.Build(own))
        {
            throw new BadInputException($"{Variable}: {certificate} " + check.ChainStatus.FirstOrDefault().Status switch
            {
                X509ChainStatusFlags.NotTimeValid => "or its authority has expired, or is not valid yet. Issue a new one.",
                X509ChainStatusFlags.NotValidForUsage => "must allow both serverAuth and clientAuth. Issue a new one.",
                _ => $"was not signed by the authority in {ca}. Use files that belong together.",
            });
        }

        Context = SslStreamCertificateContext.Create(own, [.. chain.Skip(1)], offline: true);
    }

    /// <summary>This process's certificate, with its intermediates.</summary>
    public SslStreamCertificateContext Context { get; }

    /// <summary>Trusts these roots and none of the machine's, and fetches nothing that a peer's certificate points to.</summary>
    public static X509ChainPolicy TrustOnly(X509Certificate2Collection roots)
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

    public static bool IsTrusted(SslPolicyErrors errors) =>
        (errors & ~SslPolicyErrors.RemoteCertificateNameMismatch) == SslPolicyErrors.None;

    public void Configure(TlsOptions tls)
    {
        tls.LocalCertificate = own;
        tls.RemoteCertificateMode = tls.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        tls.RemoteCertificateValidation = (_, _, errors) => IsTrusted(errors);
        tls.OnAuthenticateAsClient = (_, client) => Configure((SslClientAuthenticationOptions)client.SslClientAuthenticationOptions);
        tls.OnAuthenticateAsServer = (_, options) =>
        {
            var server = (SslServerAuthenticationOptions)options.SslServerAuthenticationOptions;
            (server.ServerCertificateSelectionCallback, server.ServerCertificateContext, server.CertificateChainPolicy) =
                (null, Context, TrustOnly(authority));
        };
    }

    public void Configure(SslClientAuthenticationOptions client) =>
        (client.TargetHost, client.ClientCertificateContext, client.CertificateChainPolicy) =
            (ClusterAccess.Name, Context, TrustOnly(authority));
}
