using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>The report's plots across the sweep, at the last time: along each swept axis, and over pairs of them.</summary>
internal static class GridSections
{
    private const int MostMappedAxes = 4;

    public static void AddAxes(HtmlBuilder page, Focus focus, string time)
    {
        foreach (var axis in focus.Axes.OrderBy(axis => axis != Parameter.P))
        {
            int values = focus.Rows.ValuesOf(axis).Count;
            if (values < 2)
            {
                continue;
            }

            var series = focus.Axes.Where(other => other != axis).FirstOrDefault();
            var rows = focus.Slice(axis, series);

            // Cases need not lie on a grid, and then no line runs along the axis.
            int longest = rows.GroupBy(row => series is { } by ? row[by] : default).Max(line => line.ValuesOf(axis).Count);
            bool joined = longest >= 2 && 2 * longest >= values;
            string note = joined
                ? $"At t = {time}{Wording.Around(", with ", focus.Held(axis, series))}."
                : $"At t = {time}. The points lie on no grid, so the other axes vary too.";
            if (!joined)
            {
                rows = focus.Rows;
                series = focus.Axes.Where(other => other != axis && rows.ValuesOf(other).Count <= AxisPlot.MostSeries)
                    .FirstOrDefault();
            }
            else if (series is { } by && rows.ValuesOf(by).Count is > AxisPlot.MostSeries and var all)
            {
                note += $" Lines are drawn for {AxisPlot.MostSeries} of {all} values of {by.Name}.";
            }

            var plots = Array.ConvertAll(ColumnsFor(rows),
                column => joined ? AxisPlot.Lines(rows, column, axis, series) : AxisPlot.Scatter(rows, column, axis, series));
            if (plots.SelectMany(plot => plot.Curves).Any(curve => curve.Error?.Any(error => error > 0) == true))
            {
                note += " Bands and bars are 95% intervals.";
            }

            page.Add($"<h2>Against {axis.Name}</h2>").Add($"""<p class="muted">{note}</p>""")
                .Figures(plots.Select(plot => ((Plot)plot, "")));
        }
    }

    public static void AddMaps(HtmlBuilder page, Focus focus, string time)
    {
        List<Parameter> axes = [.. focus.Axes.Where(axis => focus.Row[axis].Number is not null)
            .OrderByDescending(axis => focus.Rows.ValuesOf(axis).Count).Take(MostMappedAxes).OrderBy(axis => axis.Index)];
        List<(Plot, string)> maps = [];
        foreach (var x in axes)
        {
            foreach (var y in axes.Where(y => y.Index > x.Index))
            {
                var rows = focus.Slice(x, y);
                string caption = $"At t = {time}{Wording.Around(", with ", focus.Held(x, y))}.";
                maps.AddRange(ColumnsFor(rows).Take(2).Select(column => AxisPlot.Map(rows, column, x, y)).OfType<Plot>()
                    .Select(map => (map, caption)));
            }
        }

        if (maps.Count > 0)
        {
            page.Add($"<h2>Pairs of axes</h2>").Figures(maps);
        }
    }

    /// <summary>The effects where there are any, then the statistics behind them.</summary>
    private static string[] ColumnsFor(List<PointRow> rows) =>
    [
        .. Effect.All.Select(effect => effect.Column).Where(column => rows.Exists(row => row.HasEffect && row[column].IsDefined)),
        PointRow.SpeedVariance,
        PointRow.Flux,
        .. rows.Exists(row => row.IsOnRoad) ? [PointRow.LocalSpeedVariance, "mean_speed"] : Array.Empty<string>(),
    ];
}
