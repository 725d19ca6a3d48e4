namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// What assistance does to a statistic: its relative change from the baseline, which is the same point at p = 0.
/// </summary>
/// <param name="Column">Its column in the summary, and its name in a spec's <c>replicates</c>.</param>
/// <param name="Statistic">What changes.</param>
/// <param name="IsReduction">Whether a fall counts as positive.</param>
public sealed record Effect(string Column, Statistic Statistic, bool IsReduction)
{
    public static Effect VarianceReduction { get; } = new("variance_reduction", Statistic.LocalSpeedVariance, true);

    public static Effect FluxChange { get; } = new("flux_change", Statistic.Flux, false);

    /// <summary>In the order of the summary's columns.</summary>
    public static IReadOnlyList<Effect> All { get; } = [VarianceReduction, FluxChange];

    public static Effect? Named(string? column) => All.FirstOrDefault(effect => effect.Column == column);
}
