using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>A row for each point and time.</summary>
internal sealed class SummaryTable(Spec spec) : ResultTable(spec)
{
    public static readonly string[] Statuses = ["done", "failed", "pending"];

    public override TableColumn[] Header =>
    [
        PointColumn,
        .. Columns.Axes.Select((name, axis) => new TableColumn(name, KindOf((Axis)axis))),
        TimeColumn,
        new("replicates", ColumnKind.Whole),
        new("status", ColumnKind.Word),
        .. WithErrors([.. Columns.Statistics, .. Effect.All.Select(effect => effect.Column)]),
        new("precision_met", ColumnKind.Flag),
    ];

    public override void Write(TableWriter table, PointResult result, int time)
    {
        table.Whole(result.Point.Index);
        for (int axis = 0; axis < Columns.Axes.Length; axis++)
        {
            var value = result.Point.Values[axis];
            switch (KindOf((Axis)axis))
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
        for (int statistic = 0; statistic < Observation.StatisticCount; statistic++)
        {
            Write(table, result[time, (Statistic)statistic]);
        }

        foreach (var effect in Effect.All)
        {
            Write(table, result[time, effect]);
        }

        table.Flag(result.PrecisionMet);
        table.EndRow();
    }

    private static ColumnKind KindOf(Axis axis) => axis switch
    {
        Axis.Solver or Axis.Scheme or Axis.Closure => ColumnKind.Word,
        Axis.Particles or Axis.Cells => ColumnKind.Whole,
        _ => ColumnKind.Number,
    };
}
