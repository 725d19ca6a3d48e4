using FtlOrleans.Kinetics.Core;
using FtlOrleans.Reports;
using FtlOrleans.Specs;

namespace FtlOrleans.Silo;

/// <summary>Plots speed variance and flux for a sweep's page, and their changes from p = 0 if it holds that.</summary>
/// <param name="spec">With as many replicates as are read.</param>
/// <param name="selection">What to draw.</param>
/// <param name="plotted">How the points were picked.</param>
/// <param name="whole">The sweep itself, with all its replicates.</param>
internal sealed class PreviewPlots(Spec spec, PlotSelection selection, PlottedPoints plotted, Spec whole)
{
    private const double PlotHeight = 210;

    private readonly double[] times = [.. selection.Times.Select(time => spec.Times[time])];

    /// <param name="rows">One for each point that has been read, or for each time of the only point.</param>
    public PreviewContent Draw(List<PointRow> rows)
    {
        var shown = rows.FindAll(row => row.HasValues);
        if (shown.Count == 0)
        {
            var nothing = Markup.Of($"""<p class="muted">No run is finished here yet.</p>""");
            return new(nothing, nothing, rows);
        }

        string[] columns = [PointRow.SpeedVariance, PointRow.Flux, .. shown.EffectColumns()];
        var plots = new HtmlBuilder()
            .Figures(columns.Select(column => WithBars(Plot(rows, column)).Typeset()))
            .Remark(string.Join(' ', Notes(shown, columns)));
        AddMeshNotes(plots, shown);
        return new(plots.ToMarkup(), Table(shown, columns), rows);
    }

    private static LinePlot WithBars(LinePlot plot) =>
        plot with { Curves = [.. plot.Curves.Select(curve => curve with { Band = false })], Height = PlotHeight };

    private LinePlot Plot(List<PointRow> rows, string column)
    {
        if (selection.X is not { } x)
        {
            return OverTime(rows, column);
        }

        var series = selection.Series;
        if (plotted.Joined)
        {
            return AxisPlot.Lines(rows, column, x, series);
        }

        bool hasFewSeries = series is not null && rows.ValuesOf(series).Count <= AxisPlot.MostSeries;
        return AxisPlot.Scatter(rows, column, x, hasFewSeries ? series : null);
    }

    private LinePlot OverTime(List<PointRow> rows, string column)
    {
        var curve = new Curve("", times, rows.ConvertAll(row => row[column].Mean))
        {
            Error = rows.ConvertAll(row => row[column].WholeError),
            Style = CurveStyle.LineAndMarkers,
        };
        return new($"{AxisPlot.Title(column)} against t", "t", AxisPlot.Label(column), [curve]);
    }

    private IEnumerable<string> Notes(List<PointRow> shown, string[] columns)
    {
        yield return "Bars are 95% intervals over the finished replicates.";
        if (columns.Contains(Effect.VarianceReduction.Column))
        {
            yield return shown.Exists(row => row.IsOnRoad)
                ? "Changes are from p = 0, and the reduction is that of the variance within a cell."
                : "Changes are from p = 0.";
        }

        if (plotted.Indices.Length < plotted.Candidates)
        {
            yield return $"{plotted.Indices.Length} of {Wording.Count(plotted.Candidates, "point")} are drawn; "
                + "the downloads hold all.";
        }

        int mostRead = spec.Replicates.Max;
        if (mostRead < whole.Replicates.Max && shown.Exists(row => row.Replicates == mostRead))
        {
            yield return $"Only the first {mostRead} replicates of a point are read; the downloads use all.";
        }

        if (spec.Sampling is not null)
        {
            yield return "Each mark is one sample of the uncertain inputs. The report has the ranges and the indices.";
        }
        else if (!plotted.Joined)
        {
            yield return "No line of points runs along this axis, so the other axes vary too.";
        }
    }

    private void AddMeshNotes(HtmlBuilder page, List<PointRow> shown)
    {
        // A sweep of one point has a row for each time, and the last one speaks for it.
        var rows = selection.X is null ? shown[^1..] : shown;
        var notes = new MeshNotes(spec);
        rows.ForEach(notes.Add);
        if (notes.Scope == "")
        {
            return;
        }

        // Of a point that is read in part, the noise here is not the sweep's.
        bool IsWhole(PointRow row) =>
            row.Replicates < spec.Replicates.Max || spec.Replicates.Max == whole.Replicates.Max;

        var advised = rows.Where(row => row.IsOnRoad && IsWhole(row)).OrderBy(row => row.Point.Scenario.P);
        string advice = advised.LastOrDefault() is { } last ? ErrorAdvice.For(whole, last) : "";
        page.Remark(notes.Scope + Wording.Around(" ", advice));
        foreach (string warning in notes.Warnings())
        {
            page.Add($"""<p class="warning">{warning}</p>""");
        }
    }

    private string Cell(PointRow row, string column)
    {
        bool percent = Effect.Named(column) is not null;
        return spec.ChecksMesh ? Wording.WithWholeError(row[column], percent) : Wording.WithError(row[column], percent);
    }

    private Markup Table(List<PointRow> rows, string[] columns)
    {
        string[] heads =
        [
            .. spec.SweptAxes.Select(axis => axis.Name),
            "t",
            "replicates",
            .. columns.Select(column => column.Replace('_', ' ')),
        ];
        string[] Cells(PointRow row, int index) =>
        [
            .. spec.SweptAxes.Select(axis => Wording.Value(row[axis])),
            Wording.Number(times[index % times.Length]),
            Wording.Number(row.Replicates),
            .. columns.Select(column => Cell(row, column)),
        ];

        return new HtmlBuilder().Table(rows.Select(Cells).Prepend(heads)).ToMarkup();
    }
}
