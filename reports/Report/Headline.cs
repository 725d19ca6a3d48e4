using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>
/// The short table of speed variance, flux and effects at the last time. It holds every point of a small sweep, and
/// evenly spaced points of a large one.
/// </summary>
internal sealed class Headline(Spec spec)
{
    private const int MostPointsShownWhole = 40;
    private const int RowsOfLargeSweep = 20;

    private readonly List<PointRow> rows = [];

    public string Caption
    {
        get
        {
            string kind = spec.ChecksMesh ? "half its 95% interval" : "standard error";
            string errors = rows.Exists(row => row[PointRow.Flux].WholeError > 0) ? $", as mean ± {kind}" : "";
            string selection = rows.Count < spec.Points
                ? $"; {rows.Count} of {Wording.Count(spec.Points, "point")}, evenly spaced. The summary holds them all"
                : "";
            return $"At t = {Wording.Number(spec.Times[^1])}{errors}{selection}.";
        }
    }

    public void Add(PointRow row)
    {
        long nextOfLargeSweep = rows.Count * (spec.Points - 1L) / (RowsOfLargeSweep - 1);
        if (spec.Points <= MostPointsShownWhole || row.Point.Index == nextOfLargeSweep)
        {
            rows.Add(row);
        }
    }

    public List<string[]> ToTable()
    {
        Column[] columns = [.. Columns()];
        string[] heads = Array.ConvertAll(columns, column => column.Head);
        return [heads, .. rows.Select(row => Array.ConvertAll(columns, column => column.Cell(row)))];
    }

    private Column Estimates(string name, bool percent) => spec.ChecksMesh
        ? new(name, row => Wording.WithWholeError(row[name], percent))
        : new(name, row => Wording.WithError(row[name], percent));

    private IEnumerable<Column> Columns()
    {
        foreach (var axis in spec.SweptAxes.DefaultIfEmpty(Parameter.P))
        {
            yield return new(axis.Name, row => Wording.Value(row[axis]));
        }

        // On a road the reduction is that of the local variance, so that one stands beside it.
        bool onRoad = rows.Exists(row => row.IsOnRoad);
        yield return Estimates(onRoad ? PointRow.LocalSpeedVariance : PointRow.SpeedVariance, percent: false);
        yield return Estimates(PointRow.Flux, percent: false);
        if (rows.Exists(row => row.HasEffect))
        {
            yield return Estimates(Effect.VarianceReduction.Column, percent: true);
            yield return Estimates(Effect.FluxChange.Column, percent: true);
        }

        bool anyUnfinished = rows.Exists(row => row.Status != PointStatus.Done);
        if (anyUnfinished || spec.Replicates.Precision is not null)
        {
            yield return new("replicates", row => Wording.Number(row.Replicates, digits: 10));
        }

        if (anyUnfinished)
        {
            yield return new("status", row => SummaryTable.Statuses[(int)row.Status]);
        }
    }

    private sealed record Column(string Head, Func<PointRow, string> Cell);
}
