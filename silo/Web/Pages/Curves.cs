using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Reports;
using FtlOrleans.Specs;

namespace FtlOrleans.Silo;

/// <summary>Draws a view: speed variance and flux, and their changes from p = 0 where the sweep holds that.</summary>
internal static class Curves
{
    /// <param name="spec">With as many replicates as were read.</param>
    /// <param name="view">What to draw.</param>
    /// <param name="slice">How the points were picked.</param>
    /// <param name="rows">One for each point that has been read, or for each time of the only point.</param>
    /// <param name="mostReplicates">How many the sweep itself may have.</param>
    public static Drawing Draw(Spec spec, View view, Slice slice, List<PointRow> rows, int mostReplicates)
    {
        var shown = rows.FindAll(row => row.HasValues);
        if (shown.Count == 0)
        {
            var nothing = Markup.Of($"""<p class="muted">No run is finished here yet.</p>""");
            return new(nothing, nothing, rows);
        }

        string[] columns = [PointRow.SpeedVariance, PointRow.Flux, .. Effect.All.Select(effect => effect.Column)
            .Where(column => shown.Exists(row => row.HasEffect && row[column].IsDefined))];
        double[] times = [.. view.Times.Select(time => spec.Times[time])];
        List<string> notes = ["Bars are 95% intervals over the finished replicates."];
        if (columns.Contains(Effect.VarianceReduction.Column))
        {
            bool onRoad = shown.Exists(row => row.IsOnRoad);
            notes.Add($"Changes are from p = 0{(onRoad ? ", and the reduction is that of the variance within a cell" : "")}.");
        }

        if (slice.Points.Length < slice.Of)
        {
            notes.Add($"{slice.Points.Length} of {Wording.Count(slice.Of, "point")} are drawn; the downloads hold all.");
        }

        if (spec.Replicates.Max < mostReplicates && shown.Exists(row => row.Replicates == spec.Replicates.Max))
        {
            notes.Add($"Only the first {spec.Replicates.Max} replicates of a point are read; the downloads use all.");
        }

        if (!slice.Joined)
        {
            notes.Add("No line of points runs along this axis, so the other axes vary too.");
        }

        var plots = new HtmlBuilder().Figures(columns.Select(column => ((Plot)WithBars(view.X is { } x
            ? slice.Joined ? AxisPlot.Lines(rows, column, x, view.Series) : AxisPlot.Scatter(rows, column, x, SeriesIfFew(rows, view))
            : OverTime(times, rows, column)), ""))).Add($"""<p class="muted">{string.Join(' ', notes)}</p>""");
        return new(plots.ToMarkup(), Table(spec, shown, columns, times), rows);
    }

    private static Parameter? SeriesIfFew(List<PointRow> rows, View view) =>
        view.Series is { } by && rows.ValuesOf(by).Count <= AxisPlot.MostSeries ? by : null;

    private static LinePlot WithBars(LinePlot plot) =>
        plot with { Curves = [.. plot.Curves.Select(curve => curve with { Band = false })], Height = 210 };

    private static LinePlot OverTime(double[] times, List<PointRow> rows, string column) => new(
        $"{AxisPlot.Title(column)} against t", "t", AxisPlot.Label(column),
        [
            new("", times, rows.ConvertAll(row => row[column].Mean))
            {
                Error = rows.ConvertAll(row => row[column].HalfWidth),
                Style = CurveStyle.LineAndMarkers,
            },
        ]);

    private static Markup Table(Spec spec, List<PointRow> rows, string[] columns, double[] times)
    {
        string[] heads =
            [.. spec.SweptAxes.Select(axis => axis.Name), "t", "replicates", .. columns.Select(column => column.Replace('_', ' '))];
        var cells = rows.Select((row, place) => (string[])
        [
            .. spec.SweptAxes.Select(axis => Wording.Value(row[axis])),
            Wording.Number(times[place % times.Length]),
            Wording.Number(row.Replicates),
            .. columns.Select(column => Wording.WithError(row[column], percent: Effect.Named(column) is not null)),
        ]);
        return new HtmlBuilder().Table(cells.Prepend(heads)).ToMarkup();
    }
}
