using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;

namespace FtlOrleans.Reports;

/// <summary>Curves over shared axes, with a legend below. Colour is never all that tells two curves apart.</summary>
public sealed record LinePlot(string Title, PlotAxis X, PlotAxis Y, IReadOnlyList<Curve> Curves) : Plot(Title, X, Y)
{
    public override Plot Typeset() => (LinePlot)base.Typeset() with
    {
        Curves = [.. Curves.Select(curve => curve with { Name = Notation.Typeset(curve.Name) })],
    };

    internal override void Fill(PlotModel model)
    {
        double roomForMarkers = Curves.Any(curve => curve.HasMarkers) ? 0.04 : 0;
        var xScale = AxisScale.Covering(X, Curves.SelectMany(XValues), roomForMarkers);
        var yScale = AxisScale.Covering(Y, Curves.SelectMany(YValues), margin: 0.05, restsOnZero: true);
        model.Axes.Add(xScale.ToAxis(AxisPosition.Bottom));
        model.Axes.Add(yScale.ToAxis(AxisPosition.Left));
        model.Legends.Add(LegendBelow());

        // The errors go first, so that they lie under every curve.
        var painters = Curves
            .Select((curve, index) => new CurvePainter(curve, index, Shift(curve, index), xScale, yScale))
            .ToList();
        var errors = painters.SelectMany(painter => painter.ErrorSeries(Curves.Count));
        var lines = painters.ConvertAll(painter => painter.MainSeries());
        foreach (var series in errors.Concat(lines))
        {
            model.Series.Add(series);
        }

        if (!lines.Any(line => line.Points.Any(point => point.IsDefined())))
        {
            MarkAsEmpty(model);
        }
    }

    private static Legend LegendBelow() => new()
    {
        LegendPlacement = LegendPlacement.Outside,
        LegendPosition = LegendPosition.BottomLeft,
        LegendOrientation = LegendOrientation.Horizontal,
        LegendSymbolLength = 28,
        LegendItemSpacing = 14,
        LegendLineSpacing = 3,
        LegendMargin = 2,
        LegendPadding = 2,
    };

    private static IEnumerable<double> XValues(Curve curve) => curve.Vertices().Select(vertex => vertex.X);

    /// <summary>All that the vertical axis must show: values, their intervals, and a histogram's base.</summary>
    private static IEnumerable<double> YValues(Curve curve)
    {
        var values = curve.Vertices()
            .SelectMany(vertex => new[] { vertex.Y, vertex.Y - vertex.Error, vertex.Y + vertex.Error });
        return curve.Style == CurveStyle.Histogram ? values.Append(0) : values;
    }

    /// <summary>Sets curves side by side within a category, so that their error bars do not hide each other.</summary>
    private double Shift(Curve curve, int index)
    {
        if (X.Categories is null || curve.IsStepped)
        {
            return 0;
        }

        double spacing = Math.Min(0.1, 0.6 / Curves.Count);
        return (index - (Curves.Count - 1) / 2.0) * spacing;
    }
}
