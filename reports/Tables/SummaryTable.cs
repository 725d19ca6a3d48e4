using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>A row for each point and time.</summary>
internal sealed class SummaryTable(Spec spec) : ResultTable(spec)
{
    /// <summary>The word for each <see cref="PointStatus"/>.</summary>
    public static readonly string[] Statuses = ["done", "failed", "pending"];

    private static readonly TableColumn[] SampleColumns =
        [new("sample", ColumnKind.Whole), new("seed", ColumnKind.Whole)];

    public override TableColumn[] Header =>
    [
        PointColumn,
        .. Spec.WrittenAxes.Select(ColumnOf),
        TimeColumn,
        new("replicates", ColumnKind.Whole),
        new("status", ColumnKind.Word),
        .. Spec.Statistics.SelectMany(statistic => ColumnsOf(statistic.Name)),
        .. Effect.All.SelectMany(effect => ColumnsOf(effect.Column)),
        new("precision_met", ColumnKind.Flag),
        .. Spec.Sampling is null ? [] : SampleColumns,
    ];

    public override void Write(TableWriter table, PointResult result, int time)
    {
        table.Whole(result.Point.Index);
        foreach (var axis in Spec.WrittenAxes)
        {
            Write(table, axis, result.Point[axis]);
        }

        table.Number(Times[time]);
        table.Whole(result.Replicates);
        table.Word(Statuses[(int)result.Status]);
        foreach (var statistic in Spec.Statistics)
        {
            WriteColumns(table, result[time, statistic]);
        }

        foreach (var effect in Effect.All)
        {
            WriteColumns(table, result[time, effect]);
        }

        table.Flag(result.PrecisionMet);
        if (Spec.Sampling is { } sampling)
        {
            table.Whole(sampling.SampleOf(result.Point.Index));
            table.Whole(result.IsExact ? null : (int)result.Point.Scenario.Seed);
        }

        table.EndRow();
    }

    private IEnumerable<TableColumn> ColumnsOf(string name) =>
        Spec.ChecksMesh ? WithErrors([name]).Append(new($"{name}_mesh_error")) : WithErrors([name]);

    private void WriteColumns(TableWriter table, Estimate estimate)
    {
        Write(table, estimate);
        if (Spec.ChecksMesh)
        {
            table.Number(estimate.Mesh?.Bound ?? double.NaN);
        }
    }
}
