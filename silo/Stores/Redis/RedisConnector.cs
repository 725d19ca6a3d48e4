using System.Net.Security;
using System.Security.Authentication;
using FtlOrleans.Contracts;
using StackExchange.Redis;

namespace FtlOrleans.Silo;

/// <summary>Connects to Redis with the environment's password and certificates, or says why it cannot.</summary>
internal sealed class RedisConnector
{
    private const string PasswordVariable = "FTL_REDIS_PASSWORD";
    private const string PasswordFileVariable = "FTL_REDIS_PASSWORD_FILE";
    private const string AuthorityVariable = "FTL_REDIS_CA";
    private const int ReconnectMilliseconds = 500;

    private readonly ConfigurationOptions options;

    public RedisConnector(
        ConfigurationOptions options, ClusterCertificate? certificate, Func<string, string?> readVariable)
    {
        this.options = options;
        ServerName = $"Redis at {RedisConnectionString.Hosts(options)}";
        options.Password ??= readVariable(PasswordVariable) ?? ReadPasswordFile(readVariable(PasswordFileVariable));
        options.ClientName ??= ClusterIdentity.Name;

        // The first connection fails at once, and later ones are tried for ever.
        options.AbortOnConnectFail = true;
        options.ConnectRetry = 1;
        options.ReconnectRetryPolicy = new LinearRetry(ReconnectMilliseconds);

        // INFO counts as an administrator's command.
        options.AllowAdmin = true;

        string? authorityPath = readVariable(AuthorityVariable);
        var authority = authorityPath is null ? null : SecretFile.ReadCertificates(AuthorityVariable, authorityPath);
        options.SslClientAuthenticationOptions = host => new SslClientAuthenticationOptions
        {
            TargetHost = host,
            ClientCertificateContext = certificate?.Context,
            CertificateChainPolicy = authority is null ? null : ClusterCertificate.TrustOnly(authority),
        };
    }

    /// <summary>Names the server in messages, without any secret.</summary>
    public string ServerName { get; }

    /// <exception cref="InfrastructureException">Redis is not there, or does not let this process in.</exception>
    public async Task<IConnectionMultiplexer> ConnectAsync()
    {
        try
        {
            return await ConnectionMultiplexer.ConnectAsync(options.Clone());
        }
        catch (RedisException error)
        {
            throw new InfrastructureException(WhyNotConnected(error.InnerException));
        }
    }

    private static string? ReadPasswordFile(string? path) =>
        path is null ? null : SecretFile.Read(PasswordFileVariable, path).TrimEnd('\r', '\n');

    private string WhyNotConnected(Exception? cause) => cause switch
    {
        RedisServerException when options.Password is null =>
            $"{ServerName} asks for a password. Set {PasswordVariable} or {PasswordFileVariable}.",
        RedisServerException =>
            $"{ServerName} refuses the password. Check {PasswordVariable} or {PasswordFileVariable}.",
        AuthenticationException => $"{ServerName} is not trusted: {cause.Message.TrimEnd('.')}. "
            + $"Set {AuthorityVariable} to its authority's certificate, and use the name in its own.",
        _ when options.Ssl => $"Cannot connect to {ServerName}. Check that it runs there, and that it uses TLS. "
            + $"If it asks for a certificate, set {ClusterCertificate.Variable}.",
        _ => $"Cannot connect to {ServerName}. Check that it runs there, and add ',ssl=true' if it uses TLS.",
    };
}
