using FtlOrleans.Analysis;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>A row for each combination, time, statistic and input, the noise included: its Sobol' indices.</summary>
internal sealed class SensitivityTable(Spec spec) : CombinationTable(spec)
{
    public const string Name = "sensitivity";

    protected override TableColumn[] OwnColumns =>
        [new("input", ColumnKind.Word), .. WithErrors(["first_order", "total"])];

    protected override IEnumerable<Action<TableWriter>> RowsOf(CombinationResult result, OutcomeSpread spread) =>
        InputIndices.Of(Spec, result, spread).ConvertAll<Action<TableWriter>>(input => table => Write(table, input));

    private static void Write(TableWriter table, InputIndices input)
    {
        table.Word(input.Name);
        Write(table, input.FirstOrder);
        Write(table, input.Total);
    }
}
