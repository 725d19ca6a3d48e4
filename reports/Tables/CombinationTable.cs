using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>
/// A table of a spec with distributions. Its rows open with a combination of the other axes, a time and a statistic,
/// and end with the number of samples behind them.
/// </summary>
internal abstract class CombinationTable(Spec spec) : ResultTable(spec)
{
    private readonly Parameter[] axes = [.. spec.WrittenAxes.Where(axis => !spec.IsUncertain(axis))];

    public sealed override TableColumn[] Header =>
    [
        .. axes.Select(ColumnOf),
        TimeColumn,
        new("statistic", ColumnKind.Word),
        .. OwnColumns,
        new("samples", ColumnKind.Whole),
    ];

    protected abstract TableColumn[] OwnColumns { get; }

    public sealed override void Write(TableWriter table, CombinationResult result, int time)
    {
        AxisValue ValueOf(Parameter axis) =>
            Spec.Sampling!.Varies(result.Index, axis) ? default : result.FirstPoint[axis];

        var values = Array.ConvertAll(axes, ValueOf);
        foreach (var outcome in result.Outcomes)
        {
            var spread = outcome.ByTime[time];
            foreach (var writeOwnColumns in RowsOf(result, spread))
            {
                foreach (var (axis, value) in axes.Zip(values))
                {
                    Write(table, axis, value);
                }

                table.Number(Times[time]);
                table.Word(outcome.Column);
                writeOwnColumns(table);
                table.Whole(spread.Samples);
                table.EndRow();
            }
        }
    }

    /// <summary>For each row of one outcome at one time, what writes its <see cref="OwnColumns"/>.</summary>
    protected abstract IEnumerable<Action<TableWriter>> RowsOf(CombinationResult result, OutcomeSpread spread);
}
