using System.Net.Security;
using System.Security.Authentication;
using FtlOrleans.Contracts;
using Orleans.Configuration;
using StackExchange.Redis;

namespace FtlOrleans.Silo;

/// <summary>What a silo or a client needs to get into a cluster: where its Redis is, the password, and the certificate.</summary>
public sealed class ClusterAccess
{
    /// <summary>Orleans' service id and cluster id, and so the start of every key in Redis.</summary>
    public const string Name = "ftl";

    public const string Password = "FTL_REDIS_PASSWORD", PasswordFile = "FTL_REDIS_PASSWORD_FILE", RedisAuthority = "FTL_REDIS_CA";

    private readonly ConfigurationOptions options;

    /// <param name="connection">What <c>--cluster</c> was given.</param>
    /// <param name="variable">Reads a variable of the environment.</param>
    public ClusterAccess(string connection, Func<string, string?> variable)
    {
        options = RedisConnectionString.Parse(connection);
        Redis = $"Redis at {RedisConnectionString.Hosts(options)}";
        Certificate = variable(ClusterCertificate.Variable) is { } folder ? new(folder) : null;
        options.Password ??= variable(Password)
            ?? (variable(PasswordFile) is { } file ? SecretFile.Read(PasswordFile, file).TrimEnd('\r', '\n') : null);

        // The first connection fails at once, and later ones are tried for ever. INFO counts as an administrator's command.
        (options.AbortOnConnectFail, options.ConnectRetry, options.ReconnectRetryPolicy, options.AllowAdmin) =
            (true, 1, new LinearRetry(500), true);
        options.ClientName ??= Name;
        var authority = variable(RedisAuthority) is { } path ? SecretFile.ReadCertificates(RedisAuthority, path) : null;
        options.SslClientAuthenticationOptions = host => new SslClientAuthenticationOptions
        {
            TargetHost = host,
            ClientCertificateContext = Certificate?.Context,
            CertificateChainPolicy = authority is null ? null : ClusterCertificate.TrustOnly(authority),
        };
    }

    /// <summary>Names the server in messages, without any secret.</summary>
    public string Redis { get; }

    public ClusterCertificate? Certificate { get; }

    public static void Identify(ClusterOptions cluster) => cluster.ServiceId = cluster.ClusterId = Name;

    /// <exception cref="InfrastructureException">Redis is not there, or does not let this process in.</exception>
    public async Task<IConnectionMultiplexer> ConnectAsync()
    {
        try
        {
            return await ConnectionMultiplexer.ConnectAsync(options.Clone());
        }
        catch (RedisException error)
        {
            throw new InfrastructureException(error.InnerException switch
            {
                RedisServerException when options.Password is null => $"{Redis} asks for a password. Set {Password} or {PasswordFile}.",
                RedisServerException => $"{Redis} refuses the password. Check {Password} or {PasswordFile}.",
                AuthenticationException tls => $"{Redis} is not trusted: {tls.Message.TrimEnd('.')}. "
                    + $"Set {RedisAuthority} to its authority's certificate, and use the name in its own.",
                _ => $"Cannot connect to {Redis}. Check that it runs there, and " + (options.Ssl
                    ? $"that it uses TLS. If it asks for a certificate, set {ClusterCertificate.Variable}."
                    : "add ',ssl=true' if it uses TLS."),
            });
        }
    }
}
