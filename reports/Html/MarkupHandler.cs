using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace FtlOrleans.Reports;

/// <summary>Turns an interpolated string into HTML, escaping its holes.</summary>
[InterpolatedStringHandler]
public readonly struct MarkupHandler(int literalLength, int formattedCount)
{
    private readonly StringBuilder html = new(literalLength + 16 * formattedCount);

    public void AppendLiteral(string literal) => html.Append(literal);

    public void AppendFormatted<T>(T value, string? format = null) => html.Append(value switch
    {
        Markup markup => markup.Html,
        IEnumerable<Markup> parts => Markup.Join(parts).Html,
        HtmlBuilder builder => builder.ToMarkup().Html,
        Plot plot => plot.ToSvg(),
        PlotGrid grid => grid.ToSvg(),
        IFormattable formattable => Markup.Text(formattable.ToString(format, CultureInfo.InvariantCulture)).Html,
        _ => Markup.Text(value?.ToString()).Html,
    });

    public override string ToString() => html.ToString();
}
