using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>A row for each point and time.</summary>
internal sealed class SummaryTable(Spec spec) : ResultTable(spec)
{
    /// <summary>The word for each <see cref="PointStatus"/>.</summary>
    public static readonly string[] Statuses = ["done", "failed", "pending"];

    public override TableColumn[] Header =>
    [
        PointColumn,
        .. Spec.WrittenAxes.Select(axis => new TableColumn(axis.Name, KindOf(axis))),
        TimeColumn,
        new("replicates", ColumnKind.Whole),
        new("status", ColumnKind.Word),
        .. Spec.Statistics.SelectMany(statistic => ColumnsOf(statistic.Name)),
        .. Effect.All.SelectMany(effect => ColumnsOf(effect.Column)),
        new("precision_met", ColumnKind.Flag),
    ];

    public override void Write(TableWriter table, PointResult result, int time)
    {
        table.Whole(result.Point.Index);
        foreach (var axis in Spec.WrittenAxes)
        {
            var value = result.Point[axis];
            switch (KindOf(axis))
            {
                case ColumnKind.Word:
                    table.Word(value.Word);
                    break;
                case ColumnKind.Whole:
                    table.Whole((int?)value.Number);
                    break;
                default:
                    table.Number(value.Number ?? double.NaN);
                    break;
            }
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
        table.EndRow();
    }

    private static ColumnKind KindOf(Parameter axis) => axis switch
    {
        { Range: null } => ColumnKind.Word,
        { Range.IsWhole: true } => ColumnKind.Whole,
        _ => ColumnKind.Number,
    };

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
