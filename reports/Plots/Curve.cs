namespace FtlOrleans.Reports;

/// <summary>
/// One series of a <see cref="LinePlot"/>. A value that is not finite leaves a gap. A curve with an empty name has no
/// entry in the legend.
/// </summary>
public sealed record Curve(string Name, IReadOnlyList<double> X, IReadOnlyList<double> Y)
{
    public CurveStyle Style { get; init; }

    /// <summary>The half-width of the interval around each Y; NaN where there is none.</summary>
    public IReadOnlyList<double>? Error { get; init; }

    /// <summary>Shows <see cref="Error"/> as a shaded band instead of bars.</summary>
    public bool Band { get; init; }

    /// <summary>
    /// Picks the colour, dashes and marker, so that related curves can share them. The default is the curve's
    /// position in its plot.
    /// </summary>
    public int? Look { get; init; }

    /// <summary>Draws the curve in grey, as a reference or a background for the others.</summary>
    public bool Muted { get; init; }

    internal bool IsStepped => Style is CurveStyle.Steps or CurveStyle.Histogram;

    internal bool HasMarkers => Style is CurveStyle.LineAndMarkers or CurveStyle.Markers or CurveStyle.Dots;

    /// <summary>The points that the curve runs through. A stepped curve has one at each end of a bin.</summary>
    internal IEnumerable<(double X, double Y, double Error)> Vertices()
    {
        bool hasBinCentres = IsStepped && X.Count <= Y.Count;
        var xs = hasBinCentres ? AxisScale.Edges(X) : X;
        for (int i = 0; i < Math.Min(X.Count, Y.Count); i++)
        {
            double error = Error?[i] ?? double.NaN;
            yield return (xs[i], Y[i], error);
            if (IsStepped)
            {
                yield return (xs[i + 1], Y[i], error);
            }
        }
    }
}

/// <summary>How a <see cref="Curve"/> is drawn.</summary>
public enum CurveStyle
{
    Line,
    LineAndMarkers,
    Markers,

    /// <summary>Small dots, for a cloud of many points.</summary>
    Dots,

    /// <summary>Level over each bin. X holds the bins' edges, one more than there are Y, or their centres.</summary>
    Steps,

    /// <summary><see cref="Steps"/>, filled down to 0.</summary>
    Histogram,
}
