using System.Net;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Text.Json;
using FtlOrleans.Input;

namespace FtlOrleans.Contracts;

/// <summary>Says in the user's terms why a request to a silo failed.</summary>
internal sealed class HttpErrors(string address, bool hasToken)
{
    private const string UsePrintedAddress = "Use the address that 'ftl silo' prints.";
    private const int LargestProblemBody = 1 << 20;

    /// <summary>Whether asking again cannot help, as when TLS is rejected. If cut off, it may be a restart.</summary>
    public static bool IsPermanent(HttpRequestException error) =>
        error.HttpRequestError is HttpRequestError.InvalidResponse or HttpRequestError.ConfigurationLimitExceeded
        || error.InnerException is AuthenticationException;

    /// <summary>Whether a status means that the silo is busy or away for now.</summary>
    public static bool IsTransient(HttpStatusCode status) =>
        status == HttpStatusCode.TooManyRequests || IsUnavailable(status);

    public InfrastructureException ForNoAnswer(Exception error) => Failure(WhyNoAnswer(error), error);

    public InfrastructureException ForUnreadableAnswer(Exception error) =>
        Failure("its answer cannot be read. Use the same version of ftl as the silo.", error);

    /// <summary>The error for an answer that is not a silo's success.</summary>
    public async Task<Exception> ForAnswerAsync(
        HttpResponseMessage response, bool fromSilo, CancellationToken cancellation)
    {
        if (!fromSilo)
        {
            return Failure(DescribeOtherServer(response));
        }

        if (response.StatusCode == HttpStatusCode.Unauthorized)
        {
            string problem = hasToken
                ? $"the silo refuses this token. Set {Wire.TokenVariable} to the one that the silo was started with."
                : $"the silo needs a token. Set {Wire.TokenVariable} to the one that it was started with.";
            return new BadInputException($"{address}: {problem}");
        }

        string detail = await ReadDetailAsync(response, cancellation).ConfigureAwait(false);
        bool isBadInput = response.StatusCode
            is HttpStatusCode.BadRequest or HttpStatusCode.NotFound or HttpStatusCode.RequestEntityTooLarge;
        return isBadInput ? new BadInputException(detail.Split('\n')) : Failure(detail);
    }

    private static bool IsUnavailable(HttpStatusCode status) =>
        status is HttpStatusCode.BadGateway or HttpStatusCode.ServiceUnavailable or HttpStatusCode.GatewayTimeout;

    private static string WhyNoAnswer(Exception error)
    {
        if (error is not HttpRequestException failed)
        {
            return "no answer came in time. Check the address, and that the silo is running.";
        }

        string cause = error.GetBaseException().Message.TrimEnd('.');
        bool blamesCertificate = cause.Contains("certificate", StringComparison.OrdinalIgnoreCase);
        return failed.HttpRequestError switch
        {
            HttpRequestError.NameResolutionError => "the host's name is not known. Check the address.",
            HttpRequestError.SecureConnectionError when blamesCertificate =>
                $"its certificate is not trusted ({cause}). Use the name on the certificate, and trust its authority: "
                + "on Linux, set SSL_CERT_FILE to the authority's PEM file.",
            HttpRequestError.SecureConnectionError =>
                $"no TLS connection could be made ({cause}). If it serves plain HTTP, use http://.",
            HttpRequestError.InvalidResponse => $"this is not an ftl silo: it does not speak HTTP. {UsePrintedAddress}",
            _ when error.InnerException is SocketException { SocketErrorCode: SocketError.ConnectionRefused } =>
                "nothing is listening there. Start a silo with 'ftl silo --http URL', or check the address.",
            _ => $"the connection failed ({cause}). Check the port, and whether it is http:// or https://.",
        };
    }

    private static string DescribeOtherServer(HttpResponseMessage response)
    {
        int status = (int)response.StatusCode;
        if (IsUnavailable(response.StatusCode))
        {
            return $"a proxy answers {status}: no silo behind it is ready.";
        }

        if (response.StatusCode == HttpStatusCode.RequestEntityTooLarge)
        {
            return "a proxy in front of the silo refuses a request of this size. Raise its limit to 16 MiB.";
        }

        return response.Headers.Location is { } target
            ? $"this is not an ftl silo: it redirects to {target}. {UsePrintedAddress}"
            : $"this is not an ftl silo: it answers {status} with no {Wire.VersionHeader} header. {UsePrintedAddress}";
    }

    /// <summary>The silo's own words, from its problem details (RFC 9457).</summary>
    private static async Task<string> ReadDetailAsync(HttpResponseMessage response, CancellationToken cancellation)
    {
        await response.Content.LoadIntoBufferAsync(LargestProblemBody, cancellation).ConfigureAwait(false);
        byte[] body = await response.Content.ReadAsByteArrayAsync(cancellation).ConfigureAwait(false);
        var problem = JsonElement.Parse(body);
        return problem.ValueKind == JsonValueKind.Object && problem.TryGetProperty("detail", out var detail)
            ? detail.ToString()
            : $"it answers {(int)response.StatusCode}.";
    }

    private InfrastructureException Failure(string problem, Exception? cause = null) =>
        new(UserText.Printable($"{address}: {problem}"), cause);
}
