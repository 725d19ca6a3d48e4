using System.Text;
using FtlOrleans.Input;

namespace FtlOrleans.Reports;

/// <summary>
/// HTML that is safe to put in a page. A string becomes markup only by being escaped, or through <see cref="Trusted"/>.
/// </summary>
public readonly struct Markup
{
    private readonly string? html;

    private Markup(string html) => this.html = html;

    public static Markup Empty => default;

    public string Html => html ?? "";

    /// <summary>
    /// The literal parts are HTML; each hole is escaped unless it is markup or a plot. Quote attributes, and URL-encode
    /// within links.
    /// </summary>
    public static Markup Of(MarkupHandler template) => new(template.ToString());

    /// <summary>Only for HTML that holds nothing a user wrote.</summary>
    public static Markup Trusted(string html) => new(html);

    public static Markup Join(IEnumerable<Markup> parts) => new(string.Concat(parts.Select(part => part.Html)));

    /// <summary>Text for an element or a quoted attribute, in HTML or XML.</summary>
    public static Markup Text(string? text)
    {
        var escaped = new StringBuilder();
        foreach (var rune in (text ?? "").EnumerateRunes())
        {
            escaped.Append(rune.Value switch
            {
                '<' => "&lt;",
                '>' => "&gt;",
                '&' => "&amp;",
                '"' => "&quot;",
                '\'' => "&#39;",
                0xfffe or 0xffff => "\ufffd", // XML forbids these two.
                '\n' or '\t' => rune.ToString(),
                _ => UserText.Printable(rune.ToString()),
            });
        }

        return new(escaped.ToString());
    }

    public override string ToString() => Html;
}
