using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>A row for each finished replicate and time.</summary>
internal sealed class RunsTable(Spec spec) : ResultTable(spec)
{
    public override TableColumn[] Header =>
    [
        PointColumn,
        new("replicate", ColumnKind.Whole),
        TimeColumn,
        .. Spec.Statistics.Select(statistic => new TableColumn(statistic.Name)),
    ];

    public override void Write(TableWriter table, Point point, int replicate, RunResult run)
    {
        for (int time = 0; time < Times.Length; time++)
        {
            table.Whole(point.Index);
            table.Whole(replicate);
            table.Number(Times[time]);
            foreach (var statistic in Spec.Statistics)
            {
                table.Number(run.Observations[time][statistic]);
            }

            table.EndRow();
        }
    }
}
