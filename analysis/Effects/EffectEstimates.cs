using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Analysis;

/// <summary>Estimates an <see cref="Effect"/>, with the error that shared noise leaves.</summary>
internal static class EffectEstimates
{
    /// <summary>The effect at one time, from the replicates of a point and of its baseline.</summary>
    public static Estimate Of(this Effect effect, Sample point, Sample baseline, int time, bool exact)
    {
        var ratio = PairedRatio.Of(point, baseline, time);
        double change = effect.IsReduction ? 1 - ratio.Value : ratio.Value - 1;
        if (!double.IsFinite(change))
        {
            return Estimate.Undefined;
        }

        double error = exact || point == baseline ? 0 : ratio.Error;
        return new(change, error, Math.Min(ratio.Point.Count, ratio.Baseline.Count));
    }
}
