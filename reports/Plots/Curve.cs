namespace FtlOrleans.Reports;

/// <summary>
/// One series of a <see cref="LinePlot"/>. A value that is not finite leaves a gap; an empty name, no entry in the legend.
/// </summary>
public sealed record Curve(string Name, IReadOnlyList<double> X, IReadOnlyList<double> Y)
{
    public CurveStyle Style { get; init; }

    /// <summary>The half-width of the interval around each Y; NaN where there is none.</summary>
    public IReadOnlyList<double>? Error { get; init; }

    /// <summary>Shows <see cref="Error"/> as a shaded band instead of bars.</summary>
    public bool Band { get; init; }

    /// <summary>
    /// Picks the colour, dashes and marker, so that related curves can share them. The default is the curve's place in its plot.
    /// </summary>
    public int? Look { get; init; }

    /// <summary>Draws the curve in grey, as a reference or a background for the others.</summary>
    public bool Muted { get; init; }
}

public enum CurveStyle
{
    Line,
    LineAndMarkers,
    Markers,

    /// <summary>Small dots, for a cloud of many points.</summary>
    Dots,

    /// <summary>Level over each bin. X holds the edges of the bins, one more than there are Y, or else their centres.</summary>
    Steps,

    /// <summary><see cref="Steps"/>, filled down to 0.</summary>
    Histogram,
}
