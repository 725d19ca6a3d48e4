using OxyPlot;

namespace FtlOrleans.Reports;

/// <summary>A titled plot. Every label is shown as plain text, and the same plot always gives the same bytes.</summary>
public abstract record Plot(string Title, PlotAxis X, PlotAxis Y)
{
    /// <summary>In SVG units; narrow enough that the labels can still be read on a phone.</summary>
    public const double Width = 480;

    /// <summary>The height of the framed area. The title, labels and legend add what they need.</summary>
    public double Height { get; init; } = 250;

    /// <summary>One <c>svg</c> element without ids or styles, fit for a file of its own or for any number of places in a page.</summary>
    public string ToSvg()
    {
        var panel = Panel.Draw(this);
        return SvgCanvas.Document(Title, Width, panel.Height, panel.Elements);
    }

    /// <summary>Adds the axes and what is drawn between them.</summary>
    internal abstract void Fill(PlotModel model);
}

/// <summary>An axis. Without <see cref="Min"/> and <see cref="Max"/> it covers the data.</summary>
public sealed record PlotAxis(string Label)
{
    /// <summary>A logarithmic axis leaves out values that are not above 0.</summary>
    public bool Log { get; init; }

    public double? Min { get; init; }

    public double? Max { get; init; }

    /// <summary>Names for the positions 0, 1, 2 and so on, which make the axis categorical.</summary>
    public IReadOnlyList<string>? Categories { get; init; }

    public static implicit operator PlotAxis(string label) => new(label);
}
