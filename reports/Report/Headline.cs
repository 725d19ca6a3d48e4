using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>The short table of speed variance, flux and effects at the last time: every point, or of many an even selection.</summary>
internal sealed class Headline(Spec spec)
{
    private const int MostRows = 40, RowsOfMany = 20;

    private readonly List<PointRow> rows = [];

    public string Caption =>
        $"At t = {Wording.Number(spec.Times[^1])}"
        + (rows.Exists(row => row[PointRow.Flux].Error > 0) ? ", as mean ± standard error" : "")
        + (rows.Count < spec.Points
            ? $"; {rows.Count} of {Wording.Count(spec.Points, "point")}, evenly spaced. The summary holds them all." : ".");

    public void Add(PointRow row)
    {
        if (spec.Points <= MostRows || row.Point.Index == rows.Count * (spec.Points - 1L) / (RowsOfMany - 1))
        {
            rows.Add(row);
        }
    }

    public List<string[]> ToTable()
    {
        List<string> heads = [];
        List<Func<PointRow, string>> cells = [];
        void Column(string head, Func<PointRow, string> cell)
        {
            heads.Add(head);
            cells.Add(cell);
        }

        foreach (var axis in spec.SweptAxes.Count > 0 ? spec.SweptAxes : [Parameter.P])
        {
            Column(axis.Name, row => Wording.Value(row[axis]));
        }

        // The variance shown is the one that the reduction beside it is of.
        string variance = rows.Exists(row => row.IsOnRoad) ? PointRow.LocalSpeedVariance : PointRow.SpeedVariance;
        foreach (string column in (string[])[variance, PointRow.Flux, Effect.VarianceReduction.Column, Effect.FluxChange.Column])
        {
            bool isEffect = Effect.Named(column) is not null;
            if (!isEffect || rows.Exists(row => row.HasEffect))
            {
                Column(column, row => Wording.WithError(row[column], percent: isEffect));
            }
        }

        bool unfinished = rows.Exists(row => row.Status != PointStatus.Done);
        if (unfinished || spec.Replicates.Precision is not null)
        {
            Column("replicates", row => Wording.Number(row.Replicates, 10));
        }

        if (unfinished)
        {
            Column("status", row => SummaryTable.Statuses[(int)row.Status]);
        }

        return [[.. heads], .. rows.Select(row => cells.Select(cell => cell(row)).ToArray())];
    }
}
