using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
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
    private readonly ClusterCertificate? certificate;
    private readonly X509Certificate2Collection? authority;
    private readonly bool namesHost;

    /// <summary>What the connection string may mean, the likelier first. The one that Redis takes is kept.</summary>
    private Login[] logins;
    private Socket? latestSocket;

    /// <param name="connection">A Redis connection string or URL.</param>
    /// <param name="certificate">The cluster's, if it has one.</param>
    /// <param name="readVariable">Reads a variable of the environment.</param>
    public RedisConnector(string connection, ClusterCertificate? certificate, Func<string, string?> readVariable)
    {
        this.certificate = certificate;
        options = RedisConnectionString.Parse(connection);
        ServerName = $"Redis at {RedisConnectionString.Hosts(options)}";
        logins = RedisConnectionString.LoneLogin(connection) is { } word
            ? MeaningsOf(word, ReadPassword(readVariable))
            : [new(options.User, options.Password ?? ReadPassword(readVariable))];
        options.ClientName ??= ClusterIdentity.Name;

        // The first connection fails at once, and later ones are tried for ever.
        options.AbortOnConnectFail = true;
        options.ConnectRetry = 1;
        options.ReconnectRetryPolicy = new LinearRetry(ReconnectMilliseconds);

        // INFO counts as an administrator's command.
        options.AllowAdmin = true;

        string? authorityPath = readVariable(AuthorityVariable);
        authority = authorityPath is null ? null : SecretFile.ReadCertificates(AuthorityVariable, authorityPath);
        namesHost = connection.Contains("sslHost=", StringComparison.OrdinalIgnoreCase);
        options.SslClientAuthenticationOptions = host => new SslClientAuthenticationOptions
        {
            TargetHost = host,
            ClientCertificateContext = certificate?.Context,
            CertificateChainPolicy = authority is null ? null : ClusterCertificate.TrustOnly(authority),
            RemoteCertificateValidationCallback = certificate is null ? null : IsTrusted,
        };
        options.BeforeSocketConnect = (_, _, socket) => latestSocket = socket;
    }

    /// <summary>Names the server in messages, without any secret.</summary>
    public string ServerName { get; }

    /// <summary>Where the first connection led, if that is an IP address.</summary>
    public IPAddress? ServerAddress { get; private set; }

    /// <param name="adjust">Changes the options for this connection alone.</param>
    /// <exception cref="InfrastructureException">Redis is not there, or does not let this process in.</exception>
    public async Task<IConnectionMultiplexer> ConnectAsync(Action<ConfigurationOptions>? adjust = null)
    {
        Exception? cause = null;
        foreach (var login in logins)
        {
            var own = options.Clone();
            own.User = login.User;
            own.Password = login.Password;
            adjust?.Invoke(own);
            try
            {
                var connection = await ConnectionMultiplexer.ConnectAsync(own);
                logins = [login];
                ServerAddress ??= PeerOf(Interlocked.Exchange(ref latestSocket, null));
                return connection;
            }
            catch (RedisException error)
            {
                cause = error.InnerException;
                if (cause is not RedisServerException)
                {
                    break;
                }
            }
        }

        throw new InfrastructureException(WhyNotConnected(cause));
    }

    private static string? ReadPassword(Func<string, string?> readVariable) =>
        readVariable(PasswordVariable) ?? (readVariable(PasswordFileVariable) is { } path
            ? SecretFile.Read(PasswordFileVariable, path).TrimEnd('\r', '\n')
            : null);

    private static Login[] MeaningsOf(string loneWord, string? password)
    {
        var asUser = new Login(loneWord, password);
        var asPassword = new Login(User: null, loneWord);
        return password is null ? [asPassword, asUser] : [asUser, asPassword];
    }

    private static IPAddress? PeerOf(Socket? socket) =>
        socket is { Connected: true, RemoteEndPoint: IPEndPoint { Address: var server } }
            ? server.IsIPv4MappedToIPv6 ? server.MapToIPv4() : server
            : null;

    /// <summary>
    /// A Redis with a certificate of the cluster's own authority is a peer like any silo, whose name is not compared.
    /// Whoever names an authority or a host still gets that checked.
    /// </summary>
    private bool IsTrusted(object sender, X509Certificate? shown, X509Chain? chain, SslPolicyErrors errors)
    {
        bool failsAuthority = authority is not null && !ClusterCertificate.IsTrusted(errors);
        bool failsName = namesHost && errors.HasFlag(SslPolicyErrors.RemoteCertificateNameMismatch);
        return errors == SslPolicyErrors.None
            || (!failsAuthority && !failsName && chain is not null && certificate?.IsOfPeer(chain) == true);
    }

    private string WhyNotConnected(Exception? cause) => cause switch
    {
        RedisServerException when cause.Message.StartsWith("NOPERM", StringComparison.Ordinal) =>
            $"{ServerName} does not allow a command that ftl needs. Add '+@connection' to its user's ACL.",
        RedisServerException when logins.Length > 1 =>
            $"{ServerName} refuses the word before the @, both as a user and as a password. "
            + $"For a user, write redis://USER@HOST and set {PasswordVariable} or {PasswordFileVariable}.",
        RedisServerException when logins[0].Password is null =>
            $"{ServerName} asks for a password. Set {PasswordVariable} or {PasswordFileVariable}.",
        RedisServerException =>
            $"{ServerName} refuses the {(logins[0].User is null ? "" : "user or the ")}password. "
            + $"Check {PasswordVariable} or {PasswordFileVariable}.",
        AuthenticationException => $"{ServerName} is not trusted: {cause.Message.TrimEnd('.')}. "
            + $"Set {AuthorityVariable} to its authority's certificate. "
            + "Use the name in its own, or add ',sslHost=' and that name.",
        _ when options.Ssl => $"Cannot connect to {ServerName}. Check that it runs there, and that it uses TLS. "
            + $"If it asks for a certificate, set {ClusterCertificate.Variable}.",
        _ => $"Cannot connect to {ServerName}. Check that it runs there, and add ',ssl=true' if it uses TLS.",
    };

    private readonly record struct Login(string? User, string? Password);
}
