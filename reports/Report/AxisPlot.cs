using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>A column of the summary against one axis or two. Effects are drawn in percent, and errors as 95% intervals.</summary>
public static class AxisPlot
{
    public const int MostSeries = 6;
    private const int MostAlongLine = 120, MostScattered = 500, MostWithBars = 150, MostAlongMap = 100, MostNamed = 8;

    /// <summary>
    /// One line for each value of <paramref name="series"/>, or for a few of many. The rows should agree on all other axes.
    /// </summary>
    public static LinePlot Lines(IReadOnlyList<PointRow> rows, string column, Parameter x, Parameter? series) => Draw(rows, column, x, series, true);

    /// <summary>Unjoined markers, for rows that lie on no grid.</summary>
    public static LinePlot Scatter(IReadOnlyList<PointRow> rows, string column, Parameter x, Parameter? series) =>
        Draw(Picking.Evenly(rows, MostScattered), column, x, series, false);

    /// <summary>A map over two axes of numbers, or null if the rows fill too little of their grid to make one.</summary>
    internal static HeatMap? Map(IReadOnlyList<PointRow> rows, string column, Parameter x, Parameter y)
    {
        List<AxisValue> xs = rows.ValuesOf(x), ys = rows.ValuesOf(y);
        if (xs.Count < 2 || ys.Count < 2 || rows.Count <= 0.5 * xs.Count * ys.Count)
        {
            return null;
        }

        (xs, ys) = (Picking.Evenly(xs, MostAlongMap), Picking.Evenly(ys, MostAlongMap));
        var cells = rows.ToLookup(row => (row[x], row[y]));
        var values = new double[xs.Count, ys.Count];
        for (int i = 0; i < xs.Count; i++)
        {
            for (int j = 0; j < ys.Count; j++)
            {
                values[i, j] = Unit(column) * (cells[(xs[i], ys[j])].FirstOrDefault()?[column].Mean ?? double.NaN);
            }
        }

        var ((across, columns), (up, levels)) = (Side(x, xs), Side(y, ys));
        return new($"{Title(column)} over {across.Label} and {up.Label}", across, up, Label(column), columns, levels, values);
    }

    /// <summary>Such as <c>Speed variance</c>.</summary>
    public static string Title(string column) => char.ToUpperInvariant(Words(column)[0]) + Words(column)[1..];

    public static string Label(string column) => Words(column) + (Unit(column) == 1 ? "" : " (%)");

    private static string Words(string column) => Statistic.Named(column)?.Label ?? column.Replace('_', ' ');

    private static double Unit(string column) => Effect.Named(column) is null ? 1 : 100;

    private static LinePlot Draw(IReadOnlyList<PointRow> rows, string column, Parameter x, Parameter? series, bool joined)
    {
        var xs = rows.ValuesOf(x);
        var axis = Along(x, xs);
        var groups = rows.Where(row => row[column].IsDefined && (joined || row[x] != default))
            .GroupBy(row => series is { } by ? row[by] : default).OrderBy(group => group.Key.Number).ToList();
        List<Curve> curves = [];
        foreach (var (look, group) in Picking.Evenly(groups, MostSeries).Index())
        {
            // At p = 0 an effect is 0 by definition. The other curves keep their looks without it.
            if (series == Parameter.P && group.Key.Number == 0 && Effect.Named(column) is not null && groups.Count > 1)
            {
                continue;
            }

            // A solver that does not use the axis is drawn level along it.
            var marks = group.SelectMany(row => (row[x] == default ? xs : [row[x]])
                .Select(value => new Mark(value.Number ?? xs.IndexOf(value), row[column]))).OrderBy(mark => mark.X).ToList();
            marks = joined ? Picking.Evenly([.. marks.DistinctBy(mark => mark.X)], MostAlongLine) : marks;
            bool line = joined && axis.Categories is null, crowded = !joined && rows.Count > MostWithBars;
            curves.Add(new(series is { } by ? Name(by, group.Key) : "", marks.ConvertAll(mark => mark.X),
                marks.ConvertAll(mark => Unit(column) * mark.Y.Mean))
            {
                Error = crowded ? null : marks.ConvertAll(mark => Unit(column) * mark.Y.HalfWidth),
                Band = line,
                Style = crowded ? CurveStyle.Dots : !line ? CurveStyle.Markers : marks.Count > 25
                    ? CurveStyle.Line : CurveStyle.LineAndMarkers,
                Look = look,
            });
        }

        return new($"{Title(column)} against {x.Name}", axis, Label(column), curves);
    }

    /// <summary>
    /// The side of a map. A few values get equal cells with their names, so that none suggests values that were not swept.
    /// </summary>
    private static (PlotAxis Parameter, double[] Centres) Side(Parameter axis, List<AxisValue> values) => values.Count <= MostNamed
        ? (new(axis.Name) { Categories = values.ConvertAll(Wording.Value) }, [.. values.Select((_, place) => (double)place)])
        : (Along(axis, values), [.. values.Select(value => value.Number!.Value)]);

    private static string Name(Parameter axis, AxisValue value) => value.Word ?? Wording.Setting(axis, value);

    /// <summary>An axis of words is categorical. One of numbers is logarithmic if its values are spaced more evenly that way.</summary>
    private static PlotAxis Along(Parameter axis, List<AxisValue> values)
    {
        var plain = new PlotAxis(axis.Name);
        if (values.Count == 0 || values[0].Word is not null)
        {
            return plain with { Categories = values.ConvertAll(Wording.Value) };
        }

        double first = values[0].Number!.Value, last = values[^1].Number!.Value;
        double middle = Math.Sqrt(values[(values.Count - 1) / 2].Number!.Value * values[values.Count / 2].Number!.Value);
        bool crowdedLow = values.Count > 2 ? middle - first < 0.3 * (last - first) : axis.Range!.Max > 1;
        return plain with { Log = first > 0 && last >= 9 * first && crowdedLow };
    }

    private sealed record Mark(double X, Estimate Y);
}
