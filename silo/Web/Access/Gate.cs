using FtlOrleans.Contracts;
using FtlOrleans.Reports;

namespace FtlOrleans.Silo;

/// <summary>Decides who gets in. It stands before every route, the dashboard's included, so a new one is closed from the start.</summary>
internal sealed class Gate(RequestDelegate next, Token token)
{
    public Task InvokeAsync(HttpContext context)
    {
        var request = context.Request;
        context.Response.OnStarting(AddHeaders, context.Response);
        var openness = context.GetEndpoint()?.Metadata.GetMetadata<Openness>();
        if (openness == Openness.ToAll)
        {
            return next(context);
        }

        // A site can point its own name at 127.0.0.1, and the browser then takes the silo for part of that site.
        if (!token.IsSet && !Listener.IsLoopback(request.Host.Host))
        {
            return Failures.WriteAsync(context, StatusCodes.Status403Forbidden,
                $"With no token this silo answers only to localhost and loopback addresses. Use one of them, or set {Wire.TokenVariable}.");
        }

        if (IsFromAnotherSite(request) && !IsLinkToPage(request))
        {
            return Failures.WriteAsync(context, StatusCodes.Status403Forbidden, "Another site may not use this silo. Open its own pages.");
        }

        if (!token.IsSet || openness == Openness.ToSignIn || HasToken(request))
        {
            return next(context);
        }

        context.Response.Headers.WWWAuthenticate = "Bearer";
        return Failures.WantsPage(request)
            ? SignIn.Page(HttpMethods.IsGet(request.Method) ? request.Path + request.QueryString : "/", refused: false)
                .ExecuteAsync(context)
            : Failures.WriteAsync(context, StatusCodes.Status401Unauthorized, "Send this silo's token as 'Authorization: Bearer TOKEN'.");
    }

    private static Task AddHeaders(object response)
    {
        var headers = ((HttpResponse)response).Headers;
        headers[Wire.VersionHeader] = Manifest.Version;
        headers["Cross-Origin-Resource-Policy"] = "same-origin";
        headers["Referrer-Policy"] = "same-origin";
        (headers.XContentTypeOptions, headers.XFrameOptions, headers.CacheControl) = ("nosniff", "DENY", "no-store");
        return Task.CompletedTask;
    }

    /// <summary>Another port of this host is another site too. Browsers name the site only to secure hosts, and else the origin.</summary>
    private static bool IsFromAnotherSite(HttpRequest request) => request.Headers["Sec-Fetch-Site"].ToString() switch
    {
        "same-origin" or "none" => false,
        "" => request.Headers.Origin.ToString() is { Length: > 0 } origin
            && !string.Equals(origin.Split("://")[^1], request.Host.Value, StringComparison.OrdinalIgnoreCase),
        _ => true,
    };

    /// <summary>A link from elsewhere may open a page: the user sees it, and the other site does not.</summary>
    private static bool IsLinkToPage(HttpRequest request) =>
        HttpMethods.IsGet(request.Method) && request.Headers["Sec-Fetch-Dest"] == "document"
        && (request.Path.Value is "/" or WebSite.Dashboard or WebSite.Dashboard + "/" || request.Path.StartsWithSegments("/sweeps"));

    private bool HasToken(HttpRequest request) => request.Headers.Authorization.ToString() is var header
        && header.StartsWith("Bearer ", StringComparison.OrdinalIgnoreCase)
            ? token.Matches(header["Bearer ".Length..])
            : token.IsSession(request.Cookies[SignIn.CookieName(request)], DateTimeOffset.UtcNow);
}

/// <summary>Marks the few routes that answer without the token.</summary>
internal sealed class Openness
{
    public static readonly Openness ToAll = new(), ToSignIn = new();
}
