using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using FtlOrleans.Input;

namespace FtlOrleans.Contracts;

/// <summary>Says in the user's terms why a request to a silo failed.</summary>
internal sealed class Refusals(string address, bool hasToken)
{
    private const string Use = "Use the address that 'ftl silo' prints.";

    public string Address => address;

    /// <summary>Whether asking again cannot help. A handshake that is cut off may be a restart; one that is rejected is not.</summary>
    public static bool IsLasting(HttpRequestException error) =>
        error.HttpRequestError is HttpRequestError.InvalidResponse or HttpRequestError.ConfigurationLimitExceeded
        || error.InnerException is System.Security.Authentication.AuthenticationException;

    /// <summary>For a request that got no answer.</summary>
    public InfrastructureException Of(Exception error) => Failure(error, (error as HttpRequestException)?.HttpRequestError switch
    {
        null => "no answer came in time. Check the address, and that the silo is running.",
        HttpRequestError.NameResolutionError => "the host's name is not known. Check the address.",
        HttpRequestError.SecureConnectionError when Causes(error).Contains("certificate", StringComparison.OrdinalIgnoreCase) =>
            $"its certificate is not trusted ({Causes(error)}). Use the name on the certificate, and trust its authority: "
            + "on Linux, set SSL_CERT_FILE to the authority's PEM file.",
        HttpRequestError.SecureConnectionError =>
            $"no TLS connection could be made ({Causes(error)}). If it serves plain HTTP, use http://.",
        HttpRequestError.InvalidResponse => $"this is not an ftl silo: it does not speak HTTP. {Use}",
        _ when error.InnerException is SocketException { SocketErrorCode: SocketError.ConnectionRefused } =>
            "nothing is listening there. Start a silo with 'ftl silo --http URL', or check the address.",
        _ => $"the connection failed ({Causes(error)}). Check the port, and whether it is http:// or https://.",
    });

    public InfrastructureException Unreadable(Exception error) =>
        Failure(error, "its answer cannot be read. Use the same version of ftl as the silo.");

    /// <summary>For an answer that is not a silo's success.</summary>
    public async Task<Exception> OfAsync(HttpResponseMessage response, bool fromSilo, CancellationToken cancellation)
    {
        int status = (int)response.StatusCode;
        if (!fromSilo)
        {
            return Failure(null, status switch
            {
                >= 502 and <= 504 => $"a proxy answers {status}: no silo behind it is ready.",
                413 => "a proxy in front of the silo refuses a request of this size. Raise its limit to 16 MiB.",
                _ when response.Headers.Location is { } target => $"this is not an ftl silo: it redirects to {target}. {Use}",
                _ => $"this is not an ftl silo: it answers {status} with no {Wire.VersionHeader} header. {Use}",
            });
        }

        if (response.StatusCode == HttpStatusCode.Unauthorized)
        {
            return new BadInputException(hasToken
                ? $"{address}: the silo refuses this token. Set {Wire.TokenVariable} to the one that the silo was started with."
                : $"{address}: the silo needs a token. Set {Wire.TokenVariable} to the one that it was started with.");
        }

        await response.Content.LoadIntoBufferAsync(1 << 20, cancellation).ConfigureAwait(false);
        var problem = JsonElement.Parse(await response.Content.ReadAsByteArrayAsync(cancellation).ConfigureAwait(false));
        string detail = problem.ValueKind == JsonValueKind.Object && problem.TryGetProperty("detail", out var text)
            ? text.ToString() : $"it answers {status}.";
        return status is 400 or 404 or 413 ? new BadInputException(detail.Split('\n')) : Failure(null, detail);
    }

    private static string Causes(Exception error) => error.GetBaseException().Message.TrimEnd('.');

    private InfrastructureException Failure(Exception? cause, string what) => new(UserText.Printable($"{address}: {what}"), cause);
}
