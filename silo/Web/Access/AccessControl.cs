using FtlOrleans.Contracts;
using FtlOrleans.Reports;

namespace FtlOrleans.Silo;

/// <summary>
/// The middleware that decides who gets in. It stands before every route, the dashboard's included, so a new one is
/// closed from the start.
/// </summary>
internal sealed class AccessControl(RequestDelegate next, AccessToken token)
{
    private const string BearerPrefix = "Bearer ";

    public Task InvokeAsync(HttpContext context)
    {
        var request = context.Request;
        context.Response.OnStarting(AddHeaders, context.Response);
        var access = context.GetEndpoint()?.Metadata.GetMetadata<RouteAccess>();
        if (access == RouteAccess.Unchecked)
        {
            return next(context);
        }

        // A site can point its own name at 127.0.0.1, and the browser then takes the silo for part of that site.
        if (!token.IsSet && !Listener.IsLoopback(request.Host.Host))
        {
            return ForbidAsync(context, "With no token this silo answers only to localhost and loopback addresses. "
                + $"Use one of them, or set {Wire.TokenVariable}.");
        }

        if (IsFromAnotherSite(request) && !IsLinkToPage(request))
        {
            return ForbidAsync(context, "Another site may not use this silo. Open its own pages.");
        }

        bool needsToken = token.IsSet && access != RouteAccess.WithoutToken;
        return needsToken && !IsAuthenticated(request) ? AskForTokenAsync(context) : next(context);
    }

    private static Task ForbidAsync(HttpContext context, string reason) =>
        ErrorResponses.WriteAsync(context, StatusCodes.Status403Forbidden, reason);

    private static Task AskForTokenAsync(HttpContext context)
    {
        var request = context.Request;
        context.Response.Headers.WWWAuthenticate = "Bearer";
        if (ErrorResponses.WantsPage(request))
        {
            string returnPath = HttpMethods.IsGet(request.Method) ? request.Path + request.QueryString : "/";
            return SignIn.Page(returnPath, refused: false).ExecuteAsync(context);
        }

        return ErrorResponses.WriteAsync(
            context, StatusCodes.Status401Unauthorized, "Send this silo's token as 'Authorization: Bearer TOKEN'.");
    }

    private static Task AddHeaders(object response)
    {
        var headers = ((HttpResponse)response).Headers;
        headers[Wire.VersionHeader] = Manifest.Version;
        headers["Cross-Origin-Resource-Policy"] = "same-origin";
        headers["Referrer-Policy"] = "same-origin";
        headers.XContentTypeOptions = "nosniff";
        headers.XFrameOptions = "DENY";
        headers.CacheControl = "no-store";
        return Task.CompletedTask;
    }

    /// <summary>Whether a page of another site made the request. Another port of this host is another site.</summary>
    private static bool IsFromAnotherSite(HttpRequest request)
    {
        string site = request.Headers["Sec-Fetch-Site"].ToString();
        if (site != "")
        {
            return site is not ("same-origin" or "none");
        }

        // Browsers send that header only to secure hosts. To others they send the origin.
        string origin = request.Headers.Origin.ToString();
        string originHost = origin.Split("://")[^1];
        return origin != "" && !string.Equals(originHost, request.Host.Value, StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>A link from elsewhere may open a page: the user sees it, and the other site does not.</summary>
    private static bool IsLinkToPage(HttpRequest request)
    {
        bool isNavigation = HttpMethods.IsGet(request.Method) && request.Headers["Sec-Fetch-Dest"] == "document";
        bool isPage = request.Path.Value is "/" or NewSweepPage.Path or WebSite.Dashboard or WebSite.Dashboard + "/"
            || request.Path.StartsWithSegments("/sweeps");
        return isNavigation && isPage;
    }

    private bool IsAuthenticated(HttpRequest request)
    {
        string authorization = request.Headers.Authorization.ToString();
        if (authorization.StartsWith(BearerPrefix, StringComparison.OrdinalIgnoreCase))
        {
            return token.Matches(authorization[BearerPrefix.Length..]);
        }

        return token.IsSession(request.Cookies[SignIn.CookieName(request)], DateTimeOffset.UtcNow);
    }
}
