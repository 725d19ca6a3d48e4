using static System.FormattableString;

namespace FtlOrleans.Reports;

/// <summary>One plot of the report: in the page, as a figure for a journal's column, and as its values.</summary>
internal sealed class FigureFile(string name, Plot plot, string note)
{
    public const string Folder = "figures";

    /// <summary>At this width the letters are 7 pt high.</summary>
    private const double ColumnMillimetres = 90;

    private readonly Plot typeset = plot.Typeset();

    public string SvgPath => $"{Folder}/{name}.svg";

    public string CsvPath => $"{Folder}/{name}.csv";

    public Markup InPage => Markup.Trusted(Rendered.WithTitle(typeset.Title));

    /// <summary>The path of each of its two files, and what makes its text.</summary>
    public (string Path, Func<string> Text)[] Files => [(SvgPath, ToSvg), (CsvPath, () => Csv)];

    private RenderedPlot Rendered => field ??= RenderedPlot.Of(typeset);

    private string Csv => field ??= FigureValues.Of(plot);

    /// <summary>A journal sets its own caption, so no title is drawn.</summary>
    private string ToSvg()
    {
        double height = Rendered.Height - Rendered.FrameTop;
        string size = Invariant(
            $"width=\"{ColumnMillimetres}mm\" height=\"{ColumnMillimetres * height / Plot.Width:0.##}mm\"");
        string elements = $"<desc>{SvgText.Escape(Notation.Typeset(note))}</desc>"
            + SvgCanvas.Moved(Rendered.Frame, 0, -Rendered.FrameTop);
        string svg = SvgCanvas.Document(typeset.Title, Plot.Width, height, elements, size);
        return FigureSeal.Sealed(name, svg, Csv);
    }
}
