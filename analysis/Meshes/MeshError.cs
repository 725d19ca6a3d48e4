namespace FtlOrleans.Analysis;

/// <summary>
/// A bound on a value's distance from that of an endlessly fine mesh, in the manner of Roache's grid convergence index.
/// It rests on the steps d₁ = y − y½, d₂ = y½ − y¼ and d₃ = y¼ − y⅛, where y½ has half the cells, and so on:
/// <code>bound = 1.25 · max(T·|d₁|, W·|d₂|, |d₃|/3),  T = 1/(|d₂/d₁| − 1)</code>
/// T·|d₁| is the sum of all further steps, if each is smaller by the same factor. At first order the error is also
/// |d₂|/2 and |d₃|/4, so those terms hold where the finer meshes agree by chance. The value is never extrapolated.
/// </summary>
/// <param name="Bound">In the value's own units.</param>
/// <param name="Converges">False if the finer step is no smaller than the coarser, so the bound is a guess.</param>
public readonly record struct MeshError(double Bound, bool Converges)
{
    /// <summary>Roache's factor for three meshes.</summary>
    private const double Safety = 1.25;

    /// <summary>T at first order. Shocks and a platoon's edges allow no better, whatever three meshes show.</summary>
    private const double ShortestTail = 1;

    /// <summary>With the safety factor, this T still covers an order of 1/2.</summary>
    private const double LongestTail = 2;

    /// <summary>W at first order.</summary>
    private const double CoarseWeight = 0.5;

    /// <summary>W for finite volumes, whose error jumps with a shock's place within its cell.</summary>
    private const double CoarseWeightWithoutNoise = 0.7;

    /// <summary>A little above the 1/4 of first order, since this term is there for values that turn round.</summary>
    private const double CoarsestWeight = 1.0 / 3;

    /// <summary>A step counts only for what it exceeds this many of its standard errors by, in squares.</summary>
    private const double NoiseAllowance = 1.5;

    /// <summary>Steps under this share of the value are too small for their order to matter.</summary>
    private const double Negligible = 1e-3;

    /// <summary>A value that is 0 but for rounding steps by any share of itself, though by less than this.</summary>
    private const double Rounding = 1e-12;

    /// <summary>The bound, or null if d₁, d₂ or their noise is unknown.</summary>
    /// <param name="value">y.</param>
    /// <param name="fineStep">d₁.</param>
    /// <param name="coarseStep">d₂.</param>
    /// <param name="coarsestStep">d₃, or undefined.</param>
    internal static MeshError? Of(double value, Estimate fineStep, Estimate coarseStep, Estimate coarsestStep)
    {
        double fine = BeyondNoise(fineStep);
        double coarse = BeyondNoise(coarseStep);
        if (!double.IsFinite(fine + coarse))
        {
            return null;
        }

        double shrinkage = Math.Abs(coarseStep.Mean) - fine;
        double tail = shrinkage > 0 ? Math.Clamp(fine / shrinkage, ShortestTail, LongestTail) : LongestTail;
        double weight = coarseStep.Error == 0 ? CoarseWeightWithoutNoise : CoarseWeight;
        double byThreeMeshes = Math.Max(tail * fine, weight * coarse);
        double bound = Safety * double.MaxNumber(byThreeMeshes, CoarsestWeight * BeyondNoise(coarsestStep));

        double leastFine = Math.Abs(fineStep.Mean) - fineStep.HalfWidth;
        double mostCoarse = Math.Abs(coarseStep.Mean) + coarseStep.HalfWidth;
        bool grows = leastFine >= mostCoarse && leastFine > Negligible * Math.Abs(value) && leastFine > Rounding;
        return new(bound, Converges: !grows);
    }

    private static double BeyondNoise(Estimate step)
    {
        double noise = NoiseAllowance * step.Error;
        return Math.Sqrt(Math.Max(0, (step.Mean * step.Mean) - (noise * noise)));
    }
}
