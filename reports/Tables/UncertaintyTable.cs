using FtlOrleans.Analysis;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>A row for each combination, time and statistic: how far it ranges over the uncertain inputs.</summary>
internal sealed class UncertaintyTable(Spec spec) : CombinationTable(spec)
{
    public const string Name = "uncertainty";

    protected override TableColumn[] OwnColumns =>
    [
        .. WithErrors(["mean"]),
        new("sd"),
        new("q05"),
        new("q50"),
        new("q95"),
        .. Spec.ChecksMesh ? [new("mean_mesh_error")] : Array.Empty<TableColumn>(),
    ];

    protected override IEnumerable<Action<TableWriter>> RowsOf(CombinationResult result, OutcomeSpread spread) =>
        [table => WriteSpread(table, spread)];

    private void WriteSpread(TableWriter table, OutcomeSpread spread)
    {
        Write(table, spread.Mean);
        table.Number(spread.Deviation);
        table.Number(spread.Quantiles.Low);
        table.Number(spread.Quantiles.Median);
        table.Number(spread.Quantiles.High);
        if (Spec.ChecksMesh)
        {
            table.Number(spread.MeshError);
        }
    }
}
