using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Reports;

/// <summary>The report's plots across the sweep at the last time: along each swept axis, and over pairs.</summary>
internal static class GridSections
{
    private const int MostMappedAxes = 4;
    private const int MapsOfPair = 2;

    public static void AddAxes(HtmlBuilder page, FocalPoint focus, string time)
    {
        var varied = focus.Axes.Where(axis => focus.Rows.ValuesOf(axis).Count > 1);
        foreach (var axis in varied.OrderBy(axis => axis == Parameter.P ? 0 : 1))
        {
            var (plots, note) = LinesAlong(axis, focus, time) ?? ScatterAlong(axis, focus, time);
            var errors = plots.SelectMany(plot => plot.Curves).SelectMany(curve => curve.Error ?? []);
            if (errors.Any(error => error > 0))
            {
                note += $" Bands and bars are 95% intervals{DescribeMesh(focus.Rows)}.";
            }

            page.Add($"<h2>Against {axis.Name}</h2>").Remark(note).Figures(plots);
        }
    }

    public static void AddMaps(HtmlBuilder page, FocalPoint focus, string time)
    {
        var axes = focus.Axes
            .Where(axis => focus.Row[axis].Number is not null)
            .OrderByDescending(axis => focus.Rows.ValuesOf(axis).Count)
            .Take(MostMappedAxes)
            .OrderBy(axis => axis.Index)
            .ToList();
        List<(Plot Map, string Caption)> maps = [];
        foreach (var x in axes)
        {
            foreach (var y in axes.Where(y => y.Index > x.Index))
            {
                var rows = focus.RowsAlong(x, y);
                string caption = Caption(time, focus.HeldSettings(x, y));
                var ofPair = ColumnsFor(rows).Take(MapsOfPair).Select(column => AxisPlot.Map(rows, column, x, y));
                maps.AddRange(ofPair.OfType<Plot>().Select(map => (map, caption)));
            }
        }

        if (maps.Count > 0)
        {
            page.Add($"<h2>Pairs of axes</h2>").Figures(maps);
        }
    }

    /// <summary>Null where no line runs along half of the axis, as happens with cases that lie on no grid.</summary>
    private static Section? LinesAlong(Parameter axis, FocalPoint focus, string time)
    {
        var series = focus.Axes.FirstOrDefault(other => other != axis);
        var rows = focus.RowsAlong(axis, series);
        var lines = rows.GroupBy(row => series is null ? default : row[series]);
        int longest = lines.Max(line => line.ValuesOf(axis).Count);
        if (longest < 2 || 2 * longest < focus.Rows.ValuesOf(axis).Count)
        {
            return null;
        }

        string note = Caption(time, focus.HeldSettings(axis, series));
        int seriesValues = series is null ? 0 : rows.ValuesOf(series).Count;
        if (seriesValues > AxisPlot.MostSeries)
        {
            note += $" Lines are drawn for {AxisPlot.MostSeries} of {seriesValues} values of {series!.Name}.";
        }

        return new(ColumnsFor(rows).ConvertAll(column => AxisPlot.Lines(rows, column, axis, series)), note);
    }

    private static Section ScatterAlong(Parameter axis, FocalPoint focus, string time)
    {
        var rows = focus.Rows;
        bool HasFewValues(Parameter other) => rows.ValuesOf(other).Count <= AxisPlot.MostSeries;

        var series = focus.Axes.FirstOrDefault(other => other != axis && HasFewValues(other));
        var plots = ColumnsFor(rows).ConvertAll(column => AxisPlot.Scatter(rows, column, axis, series));
        return new(plots, $"At t = {time}. The points lie on no grid, so the other axes vary too.");
    }

    private static string DescribeMesh(List<PointRow> rows)
    {
        if (rows.Exists(row => row[PointRow.Flux].Mesh is not null))
        {
            return ", with the mesh's error";
        }

        return rows.Exists(row => row.IsOnRoad) ? " of the noise alone" : "";
    }

    private static string Caption(string time, string settings) =>
        $"At t = {time}{Wording.Around(", with ", settings)}.";

    /// <summary>The effects where there are any, then the statistics behind them.</summary>
    private static List<string> ColumnsFor(List<PointRow> rows)
    {
        List<string> columns = [.. rows.EffectColumns(), PointRow.SpeedVariance, PointRow.Flux];
        if (rows.Exists(row => row.IsOnRoad))
        {
            columns.AddRange([PointRow.LocalSpeedVariance, PointRow.MeanSpeed]);
        }

        return columns;
    }

    private sealed record Section(List<LinePlot> Plots, string Note);
}
