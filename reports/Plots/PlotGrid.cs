using System.Text;

namespace FtlOrleans.Reports;

/// <summary>Several plots in one SVG, row by row under a common title.</summary>
internal sealed record PlotGrid(string Title, IReadOnlyList<Plot> Panels, int Columns = 2)
{
    private const double GapUnderTitle = 4;

    public string ToSvg()
    {
        double width = Math.Clamp(Panels.Count, 1, Columns) * Plot.Width;
        var heading = new SvgCanvas();
        double top = heading.DrawHeading(Title, width, size: 16) + GapUnderTitle;
        var elements = new StringBuilder(heading.Finish());
        foreach (var row in Panels.Select(RenderedPlot.Of).Chunk(Columns))
        {
            // The frames of a row line up even where one title takes more lines.
            double frameTop = row.Max(panel => panel.FrameTop);
            foreach (var (column, panel) in row.Index())
            {
                elements.Append(SvgCanvas.Moved(panel.Elements, column * Plot.Width, top + frameTop - panel.FrameTop));
            }

            top += frameTop + row.Max(panel => panel.Height - panel.FrameTop);
        }

        return SvgCanvas.Document(Title, width, top, elements.ToString());
    }
}
