using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using FtlOrleans.Contracts;

namespace FtlOrleans.Silo;

/// <summary>
/// Tries TLS with running silos, to tell a newcomer why it does not fit. The silos would refuse it anyway,
/// but Orleans would go on trying for minutes, and report only a closed connection.
/// </summary>
public static class TlsProbe
{
    private const string Variable = ClusterCertificate.Variable;
    private const int MostSilosProbed = 3;

    private static readonly TimeSpan TimeLimit = TimeSpan.FromSeconds(2);

    private enum Answer
    {
        None,
        WithoutTls,
        Untrusted,
        Trusted,
    }

    /// <exception cref="InfrastructureException">All silos that answer disagree with us about TLS.</exception>
    public static async Task CheckAsync(
        MembershipTableData members, ClusterCertificate? certificate, CancellationToken cancellation)
    {
        var probes = Membership.Gateways(members)
            .Take(MostSilosProbed)
            .Select(silo => ProbeAsync(silo, certificate, cancellation));
        string? problem = null;
        await foreach (var probe in Task.WhenEach(probes))
        {
            var answer = await probe;
            if (answer == Answer.None)
            {
                continue;
            }

            problem = FindMismatch(answer, hasCertificate: certificate is not null);
            if (problem is null)
            {
                return;
            }
        }

        if (problem is not null)
        {
            throw new InfrastructureException(problem);
        }
    }

    private static string? FindMismatch(Answer answer, bool hasCertificate)
    {
        if (!hasCertificate)
        {
            return answer == Answer.WithoutTls
                ? null
                : $"The cluster asks for its certificate. Set {Variable} to a folder with tls.crt, tls.key and ca.crt.";
        }

        return answer switch
        {
            Answer.WithoutTls =>
                $"The cluster's silos do not use TLS, and {Variable} is set here. Set it everywhere or nowhere.",
            Answer.Untrusted => $"The silos' certificate has expired, or the ca.crt in {Variable} did not sign it. "
                + "Use the cluster's own files.",
            _ => null,
        };
    }

    private static async Task<Answer> ProbeAsync(
        IPEndPoint silo, ClusterCertificate? certificate, CancellationToken cancellation)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(TimeLimit);
        using var connection = new TcpClient(silo.AddressFamily);
        var answer = Answer.None;
        var options = new SslClientAuthenticationOptions
        {
            TargetHost = ClusterIdentity.Name,
            CertificateChainPolicy = ClusterCertificate.TrustOnly([]),
            RemoteCertificateValidationCallback = (_, _, _, errors) =>
            {
                answer = ClusterCertificate.IsTrusted(errors) ? Answer.Trusted : Answer.Untrusted;
                return answer == Answer.Trusted;
            },
        };
        certificate?.ConfigureClient(options);
        try
        {
            await connection.ConnectAsync(silo, limit.Token);
            await using var stream = new SslStream(connection.GetStream());
            await stream.AuthenticateAsClientAsync(options, limit.Token);
            return answer;
        }
        catch (Exception error) when (error is AuthenticationException or IOException)
        {
            // A silo without TLS hangs up on the greeting, and shows no certificate.
            return answer == Answer.None ? Answer.WithoutTls : answer;
        }
        catch (Exception error) when (error is SocketException or OperationCanceledException)
        {
            return answer;
        }
    }
}
