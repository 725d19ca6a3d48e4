using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace FtlOrleans.Reports;

/// <summary>
/// A value over a grid, in a few shades that darken as it grows, so that a fine grid reads as filled contours.
/// <c>Values[i, j]</c> belongs to the cell centred on <c>Xs[i]</c> and <c>Ys[j]</c>, which ascend; NaN leaves the cell blank.
/// </summary>
public sealed record HeatMap(
    string Title, PlotAxis X, PlotAxis Y, PlotAxis Value, IReadOnlyList<double> Xs, IReadOnlyList<double> Ys, double[,] Values)
    : Plot(Title, X, Y)
{
    internal static readonly OxyPalette Shades = OxyPalette.Interpolate(
        16, [.. "#fbf3b9 #a5d98f #3fb0a0 #2b78a8 #33408a #1d1140".Split(' ').Select(OxyColor.Parse)]);

    internal override void Fill(PlotModel model)
    {
        var (x, columns) = Cells(X, Xs);
        var (y, rows) = Cells(Y, Ys);
        var value = Scale.Covering(Value, Values.Cast<double>(), margin: 0);
        model.Axes.Add(x.ToAxis(AxisPosition.Bottom, grid: false));
        model.Axes.Add(y.ToAxis(AxisPosition.Left, grid: false));
        model.Axes.Add(value.ToColourBar(Shades));

        // Neighbours of one shade become one rectangle, and the rectangles of one shade become one path.
        var patches = new List<RectangleItem>();
        for (int j = 0; j < Ys.Count; j++)
        {
            for (int i = 0, end; i < Xs.Count; i = end)
            {
                double shade = Shade(value, Values[i, j]);
                for (end = i + 1; end < Xs.Count && Shade(value, Values[end, j]) == shade;)
                {
                    end++;
                }

                if (!double.IsNaN(shade + columns[i] + columns[end] + rows[j] + rows[j + 1]))
                {
                    patches.Add(new(columns[i], columns[end], rows[j], rows[j + 1], shade));
                }
            }
        }

        var series = new RectangleSeries();
        series.Items.AddRange(patches.OrderBy(patch => patch.Value));
        model.Series.Add(series);
        if (patches.Count == 0)
        {
            Panel.SayEmpty(model);
        }
    }

    private static double Shade(Scale scale, double value)
    {
        int count = Shades.Colors.Count;
        return double.IsFinite(value)
            ? (Math.Clamp(Math.Floor(scale.PlaceOrFloor(value) * count), 0, count - 1) + 0.5) / count
            : double.NaN;
    }

    private static (Scale Scale, double[] Edges) Cells(PlotAxis axis, IReadOnlyList<double> centres)
    {
        double[] edges = axis.Log ? [.. Scale.Edges([.. centres.Select(Math.Log10)]).Select(double.Exp10)] : Scale.Edges(centres);
        var scale = Scale.Covering(axis, edges, margin: 0);
        return (scale, [.. edges.Select(scale.Place)]);
    }
}
