using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>A row for each finished replicate and time.</summary>
internal sealed class RunsTable(Spec spec) : ResultTable(spec)
{
    public override TableColumn[] Header =>
        [PointColumn, new("replicate", ColumnKind.Whole), TimeColumn, .. Columns.Statistics.Select(name => new TableColumn(name))];

    public override void Write(TableWriter table, Point point, int replicate, RunResult run)
    {
        for (int time = 0; time < Times.Length; time++)
        {
            table.Whole(point.Index);
            table.Whole(replicate);
            table.Number(Times[time]);
            double[] values = run.Observations[time].Statistics;
            for (int statistic = 0; statistic < Observation.StatisticCount; statistic++)
            {
                table.Number(statistic < values.Length ? values[statistic] : double.NaN);
            }

            table.EndRow();
        }
    }
}
