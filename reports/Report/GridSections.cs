using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Reports;

/// <summary>The report's plots across the sweep at the last time: along each swept axis, and over pairs.</summary>
internal sealed class GridSections(FocalPoint focus, string time)
{
    private const int MostPlottedAxes = 8;
    private const int MostMappedAxes = 3;

    /// <summary>A map with fewer values along a side shows less than the lines do.</summary>
    private const int FewestAlongMap = 4;

    /// <summary>The axes that vary. The first is p if a line can run along it, and the longest otherwise.</summary>
    private readonly List<Parameter> axes =
    [
        .. focus.Axes.Select(axis => (Axis: axis, Values: focus.Rows.ValuesOf(axis).Count))
            .Where(axis => axis.Values > 1)
            .OrderByDescending(axis => (axis.Axis == Parameter.P && axis.Values >= AxisPlot.FewestOnLine, axis.Values))
            .Take(MostPlottedAxes)
            .Select(axis => axis.Axis),
    ];

    /// <summary>The plots along the first axis, which answer the sweep's question.</summary>
    public IEnumerable<FigureGroup> AlongFirstAxis() =>
        axes is [var first, ..] && IsLong(first) ? Along(first, SeriesFor(first), withDetails: true) : [];

    /// <summary>An axis of two values gets a line for each along the first axis, and no line through the two.</summary>
    public IEnumerable<FigureGroup> AlongOtherAxes()
    {
        if (axes is not [var first, ..] || !IsLong(first))
        {
            return [];
        }

        var others = axes.Skip(1).SelectMany(axis => IsLong(axis) ? Along(axis, first, withDetails: false)
            : axis == SeriesFor(first) || LinesAlong(first, axis) is null ? []
            : Along(first, axis, withDetails: false));
        return others.Concat(Maps());
    }

    private static string DescribeErrors(List<LinePlot> plots, List<PointRow> rows)
    {
        if (!plots.SelectMany(plot => plot.Curves).SelectMany(curve => curve.Error ?? []).Any(error => error > 0))
        {
            return "";
        }

        string scope = rows.Exists(row => row[PointRow.Flux].Mesh is not null) ? ", with the mesh's error"
            : rows.Exists(row => row.IsOnRoad) ? " of the noise alone"
            : "";
        return $" Bands and bars are 95% intervals{scope}.";
    }

    private static List<string> Levels(List<PointRow> rows) =>
        [rows.Exists(row => row.IsOnRoad) ? PointRow.LocalSpeedVariance : PointRow.SpeedVariance, PointRow.Flux];

    /// <summary>The effects where there are any, or else the statistics behind them.</summary>
    private static List<string> Answers(List<PointRow> rows) =>
        rows.EffectColumns().ToList() is [_, ..] effects ? effects : Levels(rows);

    private bool IsLong(Parameter axis) => focus.Rows.ValuesOf(axis).Count >= AxisPlot.FewestOnLine;

    /// <summary>An effect is 0 at p = 0, so the two values of p would make just one line.</summary>
    private Parameter? SeriesFor(Parameter axis) =>
        axes.Where(other => other != axis).OrderBy(other => other == Parameter.P).FirstOrDefault();

    private string Caption(params Parameter?[] free) =>
        $"At t = {time}{Wording.Around(", with ", focus.HeldSettings(free))}.";

    private IEnumerable<FigureGroup> Along(Parameter axis, Parameter? series, bool withDetails)
    {
        var cut = LinesAlong(axis, series) ?? ScatterAlong(axis);
        FigureGroup Group(string heading, FigureWeight weight, IEnumerable<string> columns)
        {
            var plots = columns.Select(cut.Draw).ToList();
            string by = cut.Series is null ? "" : $"by {cut.Series.Name}";
            string note = cut.Note + DescribeErrors(plots, cut.Rows);
            return new(heading + Wording.Around(", ", by), note, weight, plots) { NameSuffix = by };
        }

        var answers = Answers(cut.Rows);
        yield return Group($"Against {axis.Name}", FigureWeight.Main, answers);

        // Along p, a lone line of levels is that of the effect on another scale.
        bool levelsRepeat = axis == Parameter.P && cut.Series is null;
        bool levelsMatter = withDetails || axis != Parameter.P;
        var details = levelsMatter && !levelsRepeat ? Levels(cut.Rows) : [];
        if (withDetails && cut.Rows.Exists(row => row.IsOnRoad))
        {
            details.Add(PointRow.SpeedVariance);
        }

        yield return Group($"Levels against {axis.Name}", FigureWeight.Detail, details.Except(answers));
    }

    /// <summary>Null where no line runs along half of the axis, as happens with cases that lie on no grid.</summary>
    private Cut? LinesAlong(Parameter axis, Parameter? series)
    {
        var rows = focus.RowsAlong(axis, series);
        var lines = rows.GroupBy(row => series is null ? default : row[series]);
        int longest = lines.Max(line => line.ValuesOf(axis).Count);
        if (longest < 2 || 2 * longest < focus.Rows.ValuesOf(axis).Count)
        {
            return null;
        }

        string note = Caption(axis, series);
        int seriesValues = series is null ? 0 : rows.ValuesOf(series).Count;
        if (seriesValues > AxisPlot.MostSeries)
        {
            note += $" Lines are drawn for {AxisPlot.MostSeries} of {seriesValues} values of {series!.Name}.";
        }

        return new(rows, series, note, column => AxisPlot.Lines(rows, column, axis, series));
    }

    private Cut ScatterAlong(Parameter axis)
    {
        var rows = focus.Rows;
        var series = axes.FindLast(other => other != axis && rows.ValuesOf(other).Count <= AxisPlot.MostSeries);
        string note = $"At t = {time}. The points lie on no grid, so the other axes vary too.";
        return new(rows, series, note, column => AxisPlot.Scatter(rows, column, axis, series));
    }

    private IEnumerable<FigureGroup> Maps()
    {
        var mapped = axes
            .Where(axis => focus.Row[axis].Number is not null && focus.Rows.ValuesOf(axis).Count >= FewestAlongMap)
            .Take(MostMappedAxes)
            .ToList();
        return mapped.SelectMany(x => mapped.Where(y => y.Index > x.Index), MapsOver);
    }

    /// <summary>They are worth a place before the fold only if the lines had to leave values out.</summary>
    private FigureGroup MapsOver(Parameter x, Parameter y)
    {
        var rows = focus.RowsAlong(x, y);
        int shorterSide = Math.Min(rows.ValuesOf(x).Count, rows.ValuesOf(y).Count);
        var weight = shorterSide > AxisPlot.MostSeries ? FigureWeight.Main : FigureWeight.Detail;
        var columns = shorterSide < FewestAlongMap ? [] : Answers(rows);
        var maps = columns.Select(column => AxisPlot.Map(rows, column, x, y)).OfType<Plot>();
        return new($"Over {x.Name} and {y.Name}", Caption(x, y), weight, [.. maps]);
    }

    /// <summary>The rows that the plots along one axis are made of, and how to plot a column of them.</summary>
    private sealed record Cut(List<PointRow> Rows, Parameter? Series, string Note, Func<string, LinePlot> Draw);
}
