using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>
/// Plots a column of the summary against one axis or two. Effects are drawn in percent, and errors as 95% intervals.
/// </summary>
public static class AxisPlot
{
    public const int MostSeries = 6;

    /// <summary>A line through more points than this has no markers.</summary>
    internal const int MostMarkersOnLine = 25;

    /// <summary>A line through fewer points says no more than the table of values.</summary>
    internal const int FewestOnLine = 3;

    private const int MostAlongLine = 120;
    private const int MostScattered = 500;
    private const int MostScatteredWithBars = 150;
    private const int MostAlongMap = 100;
    private const int MostNamedOnMap = 8;

    /// <summary>
    /// One line for each value of <paramref name="series"/>, or for a few of many. The rows should agree on all other
    /// axes.
    /// </summary>
    public static LinePlot Lines(IReadOnlyList<PointRow> rows, string column, Parameter x, Parameter? series)
    {
        var xs = rows.ValuesOf(x);
        var axis = AxisFor(x, xs);
        Curve Line(IEnumerable<PointRow> members)
        {
            var all = Marks(members, column, x, xs).DistinctBy(mark => mark.X);
            var marks = Subsample.Evenly([.. all], MostAlongLine);
            var curve = WithBars(marks, column);
            if (axis.Categories is not null)
            {
                return curve;
            }

            var style = marks.Count > MostMarkersOnLine ? CurveStyle.Line : CurveStyle.LineAndMarkers;
            return curve with { Style = style, Band = true };
        }

        return new($"{Title(column)} against {x.Name}", axis, Label(column), CurvesBy(series, rows, column, Line));
    }

    /// <summary>Unjoined markers, for rows that lie on no grid.</summary>
    public static LinePlot Scatter(IReadOnlyList<PointRow> rows, string column, Parameter x, Parameter? series)
    {
        var shown = Subsample.Evenly(rows, MostScattered);
        var xs = shown.ValuesOf(x);
        Curve Markers(IEnumerable<PointRow> members)
        {
            var curve = WithBars([.. Marks(members, column, x, xs)], column);
            return shown.Count > MostScatteredWithBars ? curve with { Style = CurveStyle.Dots, Error = null } : curve;
        }

        var curves = CurvesBy(series, shown.Where(row => row[x] != default), column, Markers);
        return new($"{Title(column)} against {x.Name}", AxisFor(x, xs), Label(column), curves);
    }

    /// <summary>Such as <c>Speed variance</c>.</summary>
    public static string Title(string column) => char.ToUpperInvariant(Words(column)[0]) + Words(column)[1..];

    /// <summary>Such as <c>flux change (%)</c>.</summary>
    public static string Label(string column) => Words(column) + (IsEffect(column) ? " (%)" : "");

    /// <summary>A map over two axes of numbers, or null if the rows fill too little of their grid.</summary>
    internal static HeatMap? Map(IReadOnlyList<PointRow> rows, string column, Parameter x, Parameter y)
    {
        var allXs = rows.ValuesOf(x);
        var allYs = rows.ValuesOf(y);
        if (allXs.Count < 2 || allYs.Count < 2 || rows.Count <= 0.5 * allXs.Count * allYs.Count)
        {
            return null;
        }

        var xs = Subsample.Evenly(allXs, MostAlongMap);
        var ys = Subsample.Evenly(allYs, MostAlongMap);
        var rowsByCell = rows.ToLookup(row => (row[x], row[y]));
        var values = new double[xs.Count, ys.Count];
        for (int i = 0; i < xs.Count; i++)
        {
            for (int j = 0; j < ys.Count; j++)
            {
                var row = rowsByCell[(xs[i], ys[j])].FirstOrDefault();
                values[i, j] = row is null ? double.NaN : Factor(column) * row[column].Mean;
            }
        }

        var (xAxis, xCentres) = MapSide(x, xs);
        var (yAxis, yCentres) = MapSide(y, ys);
        string title = $"{Title(column)} over {x.Name} and {y.Name}";
        return new(title, xAxis, yAxis, Label(column), xCentres, yCentres, values);
    }

    private static string Words(string column) => Statistic.Named(column)?.Label ?? column.Replace('_', ' ');

    private static bool IsEffect(string column) => Effect.Named(column) is not null;

    private static double Factor(string column) => IsEffect(column) ? 100 : 1;

    /// <summary>Groups the rows by their value of the series' axis, and draws a few of the groups.</summary>
    private static List<Curve> CurvesBy(
        Parameter? series, IEnumerable<PointRow> rows, string column, Func<IEnumerable<PointRow>, Curve> draw)
    {
        var groups = rows
            .Where(row => row[column].IsDefined)
            .GroupBy(row => series is null ? default : row[series])
            .OrderBy(group => group.Key.Number)
            .ToList();
        List<Curve> curves = [];
        foreach (var (look, group) in Subsample.Evenly(groups, MostSeries).Index())
        {
            // At p = 0 an effect is 0 by definition. The other curves keep their looks without it.
            if (series == Parameter.P && group.Key.Number == 0 && IsEffect(column) && groups.Count > 1)
            {
                continue;
            }

            string name = series is null ? "" : group.Key.Word ?? Wording.Setting(series, group.Key);
            curves.Add(draw(group) with { Name = name, Look = look });
        }

        return curves;
    }

    /// <summary>The rows' values from left to right. A solver that does not use the axis is level along it.</summary>
    private static IEnumerable<Mark> Marks(IEnumerable<PointRow> rows, string column, Parameter x, List<AxisValue> xs)
    {
        IEnumerable<Mark> MarksOf(PointRow row)
        {
            var values = row[x] == default ? xs : [row[x]];
            return values.Select(value => new Mark(value.Number ?? xs.IndexOf(value), row[column]));
        }

        return rows.SelectMany(MarksOf).OrderBy(mark => mark.X);
    }

    private static Curve WithBars(List<Mark> marks, string column)
    {
        double factor = Factor(column);
        return new("", marks.ConvertAll(mark => mark.X), marks.ConvertAll(mark => factor * mark.Y.Mean))
        {
            Error = marks.ConvertAll(mark => factor * mark.Y.WholeError),
            Style = CurveStyle.Markers,
        };
    }

    /// <summary>A few values get equal cells with their names, so that no cell suggests values not swept.</summary>
    private static (PlotAxis Axis, double[] Centres) MapSide(Parameter axis, List<AxisValue> values)
    {
        if (values.Count > MostNamedOnMap)
        {
            return (AxisFor(axis, values), [.. values.Select(value => value.Number!.Value)]);
        }

        return (Categorical(axis, values), [.. values.Select((_, index) => (double)index)]);
    }

    private static PlotAxis Categorical(Parameter axis, List<AxisValue> values) =>
        new(axis.Name) { Categories = values.ConvertAll(Wording.Value) };

    /// <summary>An axis of words is categorical. One of numbers is logarithmic if that spaces them better.</summary>
    private static PlotAxis AxisFor(Parameter axis, List<AxisValue> values)
    {
        if (values.Count == 0 || values[0].Word is not null)
        {
            return Categorical(axis, values);
        }

        var numbers = values.ConvertAll(value => value.Number!.Value);
        double first = numbers[0];
        double last = numbers[^1];
        double median = Math.Sqrt(numbers[(numbers.Count - 1) / 2] * numbers[numbers.Count / 2]);

        // Two values say nothing of their spacing. They stay linear if they are shares, such as p.
        bool crowdAtLowEnd = numbers.Count > 2 ? median - first < 0.3 * (last - first) : axis.Range!.Max > 1;
        return new(axis.Name) { Log = first > 0 && last >= 9 * first && crowdAtLowEnd };
    }

    private sealed record Mark(double X, Estimate Y);
}
