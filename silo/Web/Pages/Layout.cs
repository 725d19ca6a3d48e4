using FtlOrleans.Reports;

namespace FtlOrleans.Silo;

/// <summary>What all the silo's pages share.</summary>
internal static class Layout
{
    public const string ScriptPath = "/live.js";

    public static readonly string Script = ReadResource("live.js");

    private static readonly string Style = ReadResource("site.css");

    /// <summary>A page that keeps its <see cref="Part"/>s current.</summary>
    public static IResult Live(string title, AccessToken token, Markup body)
    {
        var page = Markup.Of($"""
            {Navigation(token)}
            <p id="notice" class="warning" role="status"></p>
            {body}
            """);
        var script = Markup.Of($"""<script type="module" src="{ScriptPath}"></script>""");
        return Send(new(title, page) { Head = script }, StatusCodes.Status200OK);
    }

    /// <summary>A page that stays as it was sent, such as one that is typed into.</summary>
    public static IResult Still(string title, AccessToken token, int status, Markup body) =>
        Send(new(title, Markup.Of($"{Navigation(token)}{body}")), status);

    /// <summary>A page that needs no other route, for whoever is not signed in.</summary>
    public static IResult Bare(string title, int status, Markup body) =>
        Send(new(title, Markup.Of($"""<nav><span class="brand">FtlOrleans</span></nav>{body}""")), status);

    /// <summary>A part that live.js replaces when it changes. An element in it needs an id to keep focus.</summary>
    public static Markup Part(string id, Markup content) =>
        Markup.Of($"""<div id="{id}" data-live>{content}</div>""");

    /// <summary>The answer to a form, after which a reload does not send the form again.</summary>
    public static IResult SeeOther(string path) => new Redirection(path);

    public static string ReadResource(string name)
    {
        using var reader = new StreamReader(typeof(Layout).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    private static Markup Navigation(AccessToken token)
    {
        var signOut = token.IsSet
            ? Markup.Of($"""<form method="post" action="/sign-out"><button>Sign out</button></form>""")
            : Markup.Empty;
        return Markup.Of($"""
            <nav aria-label="Silo"><span class="brand">FtlOrleans</span><a href="/">Sweeps</a>
            <a href="{NewSweepPage.Path}">New sweep</a><a href="{WebSite.Dashboard}/">Dashboard</a>{signOut}</nav>
            """);
    }

    private static IResult Send(HtmlPage page, int status)
    {
        const string AllowOwnOrigin = "script-src 'self'; connect-src 'self'; form-action 'self'";
        page = page with { Title = $"{page.Title} · ftl", ExtraStyle = Style, ExtraDirectives = AllowOwnOrigin };
        return Results.Text(page.ToHtml(), "text/html; charset=utf-8", statusCode: status);
    }

    private sealed class Redirection(string path) : IResult
    {
        public Task ExecuteAsync(HttpContext context)
        {
            context.Response.StatusCode = StatusCodes.Status303SeeOther;
            context.Response.Headers.Location = path;
            return Task.CompletedTask;
        }
    }
}
