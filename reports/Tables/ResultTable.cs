using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>One of a sweep's tables: its columns, and the rows that it makes of runs and points.</summary>
internal abstract class ResultTable(Spec spec)
{
    protected static readonly TableColumn PointColumn = new("point", ColumnKind.Whole);
    protected static readonly TableColumn TimeColumn = new("t");

    public abstract TableColumn[] Header { get; }

    protected Spec Spec { get; } = spec;

    protected RepeatedNumber[] Times { get; } = Array.ConvertAll(spec.Times, time => new RepeatedNumber(time));

    /// <summary>Writes the rows of a point at one time.</summary>
    public virtual void Write(TableWriter table, PointResult result, int time)
    {
    }

    /// <summary>Writes the rows of one finished run.</summary>
    public virtual void Write(TableWriter table, Point point, int replicate, RunResult run)
    {
    }

    /// <summary>Writes the rows at one time of all the samples that share their other axes.</summary>
    public virtual void Write(TableWriter table, CombinationResult result, int time)
    {
    }

    /// <summary>Writes the rows that belong to no run or point, after all others.</summary>
    public virtual ValueTask WriteOwnRowsAsync(TableWriter table, CancellationToken cancellation) =>
        ValueTask.CompletedTask;

    protected static IEnumerable<TableColumn> WithErrors(IEnumerable<string> names) =>
        names.SelectMany(name => new TableColumn[] { new(name), new($"{name}_se") });

    protected static TableColumn ColumnOf(Parameter axis) => new(axis.Name, KindOf(axis));

    protected static void Write(TableWriter table, Parameter axis, AxisValue value)
    {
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

    protected static void Write(TableWriter table, Estimate estimate)
    {
        table.Number(estimate.Mean);
        table.Number(estimate.Error);
    }

    private static ColumnKind KindOf(Parameter axis) => axis switch
    {
        { Range: null } => ColumnKind.Word,
        { Range.IsWhole: true } => ColumnKind.Whole,
        _ => ColumnKind.Number,
    };
}
