using FtlOrleans.Contracts;
using FtlOrleans.Reports;

namespace FtlOrleans.Silo;

/// <summary>A <see cref="Preview"/> as it was last drawn.</summary>
/// <param name="Plots">With a note on what they show.</param>
/// <param name="Table">The same values as text.</param>
/// <param name="Rows">The points behind them.</param>
internal sealed record PreviewContent(Markup Plots, Markup Table, List<PointRow> Rows)
{
    /// <summary>The sweep's state when its runs were read.</summary>
    public SweepState State { get; init; }
}
