using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using FtlOrleans.Contracts;

namespace FtlOrleans.Silo;

/// <summary>
/// Tries TLS with running silos, to tell a newcomer why it does not fit. The silos would refuse it anyway,
/// but Orleans would go on knocking for minutes, and report only a closed connection.
/// </summary>
public static class Handshake
{
    private const string Variable = ClusterCertificate.Variable;

    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(2);

    private enum Answer
    {
        None,
        Plain,
        Untrusted,
        Trusted,
    }

    /// <exception cref="InfrastructureException">The silos that answer all disagree with this process about TLS.</exception>
    public static async Task CheckAsync(MembershipTableData members, ClusterCertificate? own, CancellationToken cancellation)
    {
        string? problem = null;
        await foreach (var answer in Task.WhenEach(Membership.Gateways(members).Take(3).Select(silo => AskAsync(silo, own, cancellation))))
        {
            switch (await answer, own)
            {
                case (Answer.Trusted, not null) or (Answer.Plain, null):
                    return;
                case (Answer.Plain, _):
                    problem = $"The cluster's silos do not use TLS, and {Variable} is set here. Set it everywhere or nowhere.";
                    break;
                case (not Answer.None, null):
                    problem = $"The cluster asks for its certificate. Set {Variable} to a folder with tls.crt, tls.key and ca.crt.";
                    break;
                case (Answer.Untrusted, _):
                    problem =
                        $"The silos' certificate has expired, or the ca.crt in {Variable} did not sign it. Use the cluster's own files.";
                    break;
            }
        }

        if (problem is not null)
        {
            throw new InfrastructureException(problem);
        }
    }

    private static async Task<Answer> AskAsync(IPEndPoint silo, ClusterCertificate? own, CancellationToken cancellation)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(Limit);
        using var connection = new TcpClient(silo.AddressFamily);
        var answer = Answer.None;
        var options = new SslClientAuthenticationOptions
        {
            TargetHost = ClusterAccess.Name,
            CertificateChainPolicy = ClusterCertificate.TrustOnly([]),
            RemoteCertificateValidationCallback = (_, _, _, errors) =>
                (answer = ClusterCertificate.IsTrusted(errors) ? Answer.Trusted : Answer.Untrusted) == Answer.Trusted,
        };
        own?.Configure(options);
        try
        {
            await connection.ConnectAsync(silo, limit.Token);
            await using var stream = new SslStream(connection.GetStream());
            await stream.AuthenticateAsClientAsync(options, limit.Token);
        }
        catch (Exception error) when (error is AuthenticationException or IOException or SocketException or OperationCanceledException)
        {
            // A silo without TLS hangs up on the greeting, and shows no certificate.
            return answer == Answer.None && error is (AuthenticationException or IOException) ? Answer.Plain : answer;
        }

        return answer;
    }
}
