using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Analysis;

/// <summary>What assistance does to a statistic: its relative change from the same point at p = 0, the baseline.</summary>
public sealed record Effect(string Column, Statistic Statistic, int Sign)
{
    public static readonly Effect VarianceReduction = new(Columns.VarianceReduction, Statistic.LocalSpeedVariance, -1);
    public static readonly Effect FluxChange = new(Columns.FluxChange, Statistic.Flux, 1);

    /// <summary>In the order of the summary's columns.</summary>
    public static readonly Effect[] All = [VarianceReduction, FluxChange];

    public static Effect? Named(string? column) => Array.Find(All, effect => effect.Column == column);

    /// <summary>The effect at one time, from the replicates of a point and of its baseline.</summary>
    public Estimate Of(Sample point, Sample baseline, int time, bool exact)
    {
        var ratio = PairedRatio.Of(point, baseline, time);
        double change = Sign < 0 ? 1 - ratio.Value : ratio.Value - 1;
        return !double.IsFinite(change) ? Estimate.Undefined
            : new(change, exact || point == baseline ? 0 : ratio.Error, Math.Min(ratio.Point.Count, ratio.Baseline.Count));
    }
}
