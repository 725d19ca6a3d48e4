using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace FtlOrleans.Reports;

/// <summary>
/// A value over a grid, in a few shades that darken as it grows, so that a fine grid reads as filled contours.
/// <c>Values[i, j]</c> belongs to the cell centred on <c>Xs[i]</c> and <c>Ys[j]</c>, which ascend.
/// NaN leaves the cell blank.
/// </summary>
internal sealed record HeatMap(
    string Title,
    PlotAxis X,
    PlotAxis Y,
    PlotAxis Value,
    IReadOnlyList<double> Xs,
    IReadOnlyList<double> Ys,
    double[,] Values) : Plot(Title, X, Y)
{
    internal static readonly OxyPalette Shades = OxyPalette.Interpolate(
        16, [.. "#fbf3b9 #a5d98f #3fb0a0 #2b78a8 #33408a #1d1140".Split(' ').Select(OxyColor.Parse)]);

    internal AxisScale XScale => LayOutCells(X, Xs).Scale;

    internal AxisScale YScale => LayOutCells(Y, Ys).Scale;

    internal override void Fill(PlotModel model)
    {
        var valueScale = AxisScale.Covering(Value, Values.Cast<double>());
        model.Axes.Add(XScale.ToAxis(AxisPosition.Bottom, grid: false));
        model.Axes.Add(YScale.ToAxis(AxisPosition.Left, grid: false));
        model.Axes.Add(valueScale.ToColourBar(Shades));
        var cells = Cells(valueScale);
        model.Series.Add(cells);
        if (cells.Items.Count == 0)
        {
            MarkAsEmpty(model);
        }
    }

    /// <summary>In order of shade, so that the rectangles of one shade become one path.</summary>
    internal RectangleSeries Cells(AxisScale valueScale)
    {
        var rectangles = Rectangles(valueScale, LayOutCells(X, Xs).Edges, LayOutCells(Y, Ys).Edges);
        var series = new RectangleSeries();
        series.Items.AddRange(rectangles.OrderBy(rectangle => rectangle.Value));
        return series;
    }

    /// <summary>The middle of the value's shade on the colour bar, from 0 to 1; NaN for a blank cell.</summary>
    private static double Shade(AxisScale scale, double value)
    {
        if (!double.IsFinite(value))
        {
            return double.NaN;
        }

        int count = Shades.Colors.Count;
        double index = Math.Clamp(Math.Floor(scale.FractionOrZero(value) * count), 0, count - 1);
        return (index + 0.5) / count;
    }

    /// <summary>The scale of one side, and the edges of the cells as fractions of it.</summary>
    private static (AxisScale Scale, double[] Edges) LayOutCells(PlotAxis axis, IReadOnlyList<double> centres)
    {
        double[] edges = axis.Log
            ? [.. AxisScale.Edges([.. centres.Select(Math.Log10)]).Select(double.Exp10)]
            : AxisScale.Edges(centres);
        var scale = AxisScale.Covering(axis, edges);
        return (scale, [.. edges.Select(scale.Fraction)]);
    }

    /// <summary>Neighbours in a row that have one shade become one rectangle.</summary>
    private IEnumerable<RectangleItem> Rectangles(AxisScale valueScale, double[] xEdges, double[] yEdges)
    {
        for (int row = 0; row < Ys.Count; row++)
        {
            int start = 0;
            while (start < Xs.Count)
            {
                double shade = Shade(valueScale, Values[start, row]);
                int end = start + 1;
                while (end < Xs.Count && Shade(valueScale, Values[end, row]) == shade)
                {
                    end++;
                }

                // The sum is NaN if any of its terms is.
                if (!double.IsNaN(shade + xEdges[start] + xEdges[end] + yEdges[row] + yEdges[row + 1]))
                {
                    yield return new(xEdges[start], xEdges[end], yEdges[row], yEdges[row + 1], shade);
                }

                start = end;
            }
        }
    }
}
