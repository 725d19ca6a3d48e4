using System.Security.Cryptography;
using System.Text;

namespace FtlOrleans.Reports;

/// <summary>A whole page with the shared stylesheet inside it, so that it needs no network or other file.</summary>
public sealed record HtmlPage(string Title, Markup Body)
{
    private static readonly string SharedStyle = ReadStyle();

    /// <summary>Rules that follow the shared ones. Never a user's text.</summary>
    public string ExtraStyle { get; init; } = "";

    /// <summary>More for the head, such as a script element with a <c>src</c>.</summary>
    public Markup Head { get; init; }

    /// <summary>More for <see cref="Policy"/>, such as <c>script-src 'self'; connect-src 'self'</c>.</summary>
    public string ExtraDirectives { get; init; } = "";

    /// <summary>
    /// The Content-Security-Policy that the page declares. It admits this stylesheet by its hash, and no style
    /// attributes.
    /// </summary>
    public string Policy =>
        $"default-src 'none'; base-uri 'none'; img-src data:; style-src 'sha256-{StyleHash}'"
        + (ExtraDirectives == "" ? "" : $"; {ExtraDirectives}");

    // A browser hashes the text after it has made the line ends uniform.
    private string Style => (SharedStyle + ExtraStyle).ReplaceLineEndings("\n");

    private string StyleHash => Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(Style)));

    public string ToHtml() => Markup.Of($"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta http-equiv="Content-Security-Policy" content="{Policy}">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>{Title}</title>
        <link rel="icon" href="data:,">
        <style>{Markup.Trusted(Style)}</style>{Head}
        </head>
        <body>
        <main>
        {Body}</main>
        </body>
        </html>

        """).Html;

    private static string ReadStyle()
    {
        using var reader = new StreamReader(typeof(HtmlPage).Assembly.GetManifestResourceStream("page.css")!);
        return reader.ReadToEnd();
    }
}
