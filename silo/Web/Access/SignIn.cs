using FtlOrleans.Contracts;
using FtlOrleans.Reports;

namespace FtlOrleans.Silo;

/// <summary>Trades the token for a cookie, since a browser cannot send it as a header.</summary>
internal static class SignIn
{
    public static void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/sign-in", () => Results.Redirect("/"));
        routes.MapPost("/sign-in", SignInAsync).WithMetadata(Openness.ToSignIn);
        routes.MapPost("/sign-out", (HttpRequest request) =>
        {
            request.HttpContext.Response.Cookies.Delete(CookieName(request));
            return Layout.SeeOther("/");
        });
    }

    /// <summary>Browsers share cookies between the ports of a host, and two silos there must not sign each other out.</summary>
    public static string CookieName(HttpRequest request) => $"ftl-session{request.Host.Port}";

    /// <summary>Shown in place of the page that was asked for, which is <paramref name="next"/>.</summary>
    public static IResult Page(string next, bool refused) => Layout.Bare("Sign in", StatusCodes.Status401Unauthorized, Markup.Of($"""
        <form class="sign-in" method="post" action="/sign-in">
        <h1>Sign in</h1>
        <p class="muted">This silo needs the token that it was started with, in <code>{Wire.TokenVariable}</code>.</p>
        {(refused ? Markup.Of($"""<p class="warning" role="alert">That is not this silo's token.</p>""") : Markup.Empty)}
        <label>Token <input type="password" name="token" autocomplete="current-password" required autofocus></label>
        <input type="hidden" name="next" value="{next}">
        <button class="primary">Sign in</button>
        </form>
        """));

    private static async Task<IResult> SignInAsync(HttpRequest request, Token token)
    {
        var form = await ReadFormAsync(request);
        string next = form["next"].ToString() is ['/', ..] path && !path.StartsWith("//", StringComparison.Ordinal)
            && path.All(c => c is > ' ' and <= '~' and not '\\') ? path : "/";
        if (token.Matches(form["token"]))
        {
            string session = token.SessionUntil(DateTimeOffset.UtcNow + Token.SessionLength);
            request.HttpContext.Response.Cookies.Append(CookieName(request), session, new()
            {
                HttpOnly = true,
                SameSite = SameSiteMode.Lax,
                MaxAge = Token.SessionLength,

                // Behind a proxy that ends TLS, only the origin tells what the browser sees.
                Secure = request.IsHttps || request.Headers.Origin.ToString().StartsWith("https:", StringComparison.Ordinal),
            });
        }
        else if (token.IsSet)
        {
            request.HttpContext.Response.Headers.WWWAuthenticate = "Bearer";
            return Page(next, refused: true);
        }

        return Layout.SeeOther(next);
    }

    private static async Task<IFormCollection> ReadFormAsync(HttpRequest request)
    {
        try
        {
            return request.HasFormContentType ? await request.ReadFormAsync() : FormCollection.Empty;
        }
        catch (InvalidDataException)
        {
            return FormCollection.Empty;
        }
    }
}
