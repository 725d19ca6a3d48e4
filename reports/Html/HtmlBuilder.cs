using System.Text;

namespace FtlOrleans.Reports;

/// <summary>
/// Builds the body of a page from parts that the shared stylesheet knows. Every string that it is given stays text.
/// </summary>
public sealed class HtmlBuilder
{
    private readonly StringBuilder html = new();

    /// <summary>Whether paragraphs, remarks and tables are put into <see cref="Notation"/>.</summary>
    public bool Typesets { get; init; }

    /// <summary>Adds a line of HTML, as <see cref="Markup.Of"/> makes it.</summary>
    public HtmlBuilder Add(MarkupHandler template) => Add(Markup.Of(template));

    public HtmlBuilder Add(Markup markup)
    {
        html.Append(markup.Html).Append('\n');
        return this;
    }

    public HtmlBuilder Paragraph(string text) => Add($"<p>{Shown(text)}</p>");

    /// <summary>A paragraph in grey, such as a remark on the plots beside it.</summary>
    public HtmlBuilder Remark(string text) => Add($"""<p class="muted">{Shown(text)}</p>""");

    public HtmlBuilder List(IEnumerable<string> items) =>
        Add($"<ul>{items.Select(item => Markup.Of($"<li>{item}</li>"))}</ul>");

    /// <summary>A table whose first row holds the heads. It scrolls sideways on a narrow screen.</summary>
    public HtmlBuilder Table(IEnumerable<IEnumerable<string>> rows)
    {
        Add($"""<div class="scroll" tabindex="0"><table>""");
        foreach (var (index, row) in rows.Index())
        {
            if (index == 0)
            {
                var heads = row.Select(head => Markup.Of($"<th scope=\"col\">{Shown(head)}</th>"));
                Add($"<thead><tr>{heads}</tr></thead>");
            }
            else
            {
                Add($"<tr>{row.Select(cell => Markup.Of($"<td>{Shown(cell)}</td>"))}</tr>");
            }
        }

        return Add($"</table></div>");
    }

    public HtmlBuilder Figure(Plot plot, string caption = "")
    {
        var below = caption == "" ? Markup.Empty : Markup.Of($"<figcaption>{caption}</figcaption>");
        return Add($"<figure>{plot}{below}</figure>");
    }

    /// <summary>Plots without captions side by side, as many as the screen has room for.</summary>
    public HtmlBuilder Figures(IEnumerable<Plot> plots) => Figures(plots.Select(plot => (plot, "")));

    /// <summary>Plots side by side, as many as the screen has room for.</summary>
    public HtmlBuilder Figures(params IEnumerable<(Plot Plot, string Caption)> figures)
    {
        Add($"""<div class="plots">""");
        foreach (var (plot, caption) in figures)
        {
            Figure(plot, caption);
        }

        return Add($"</div>");
    }

    public Markup ToMarkup() => Markup.Trusted(html.ToString());

    private string Shown(string text) => Typesets ? Notation.Typeset(text) : text;
}
