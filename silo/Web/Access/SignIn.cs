using FtlOrleans.Contracts;
using FtlOrleans.Reports;

namespace FtlOrleans.Silo;

/// <summary>Trades the token for a cookie, since a browser cannot send it as a header.</summary>
internal static class SignIn
{
    public static void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/sign-in", () => Results.Redirect("/"));
        routes.MapPost("/sign-in", SignInAsync).WithMetadata(RouteAccess.WithoutToken);
        routes.MapPost("/sign-out", (HttpRequest request) =>
        {
            request.HttpContext.Response.Cookies.Delete(CookieName(request));
            return Layout.SeeOther("/");
        });
    }

    /// <summary>
    /// Holds the port, because browsers share cookies between the ports of a host, and two silos there must not sign
    /// each other out.
    /// </summary>
    public static string CookieName(HttpRequest request) => $"ftl-session{request.Host.Port}";

    /// <summary>The form, shown in place of the page at <paramref name="returnPath"/>.</summary>
    public static IResult Page(string returnPath, bool refused)
    {
        var refusal = refused
            ? Markup.Of($"""<p class="warning" role="alert">That is not this silo's token.</p>""")
            : Markup.Empty;
        var variable = Markup.Of($"<code>{Wire.TokenVariable}</code>");
        return Layout.Bare("Sign in", StatusCodes.Status401Unauthorized, Markup.Of($"""
            <form class="sign-in" method="post" action="/sign-in">
            <h1>Sign in</h1>
            <p class="muted">This silo needs the token that it was started with, in {variable}.</p>
            {refusal}
            <label>Token <input type="password" name="token" autocomplete="current-password" required autofocus></label>
            <input type="hidden" name="next" value="{returnPath}">
            <button class="primary">Sign in</button>
            </form>
            """));
    }

    private static async Task<IResult> SignInAsync(HttpRequest request, AccessToken token)
    {
        var form = await Forms.ReadAsync(request);
        string wantedPath = form["next"].ToString();
        string returnPath = IsLocalPath(wantedPath) ? wantedPath : "/";
        if (token.Matches(form["token"]))
        {
            StartSession(request, token);
        }
        else if (token.IsSet)
        {
            request.HttpContext.Response.Headers.WWWAuthenticate = "Bearer";
            return Page(returnPath, refused: true);
        }

        return Layout.SeeOther(returnPath);
    }

    /// <summary>Whether a redirection there stays on this silo. Browsers take //x and /\x for another host.</summary>
    private static bool IsLocalPath(string path) =>
        path.StartsWith('/')
        && !path.StartsWith("//", StringComparison.Ordinal)
        && path.All(character => character is > ' ' and <= '~' and not '\\');

    private static void StartSession(HttpRequest request, AccessToken token)
    {
        // Behind a proxy that ends TLS, only the origin tells what the browser sees.
        bool isOriginSecure = request.Headers.Origin.ToString().StartsWith("https:", StringComparison.Ordinal);
        string session = token.SessionUntil(DateTimeOffset.UtcNow + AccessToken.SessionLength);
        request.HttpContext.Response.Cookies.Append(CookieName(request), session, new()
        {
            HttpOnly = true,
            SameSite = SameSiteMode.Lax,
            MaxAge = AccessToken.SessionLength,
            Secure = request.IsHttps || isOriginSecure,
        });
    }
}
