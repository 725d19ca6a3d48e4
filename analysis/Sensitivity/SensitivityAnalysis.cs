using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Analysis;

/// <summary>Turns the points of a sampled spec into a result for each combination of its other axes.</summary>
public sealed class SensitivityAnalysis(Spec spec) : IDisposable
{
    private CombinationValues? current;
    private SobolEstimator? estimator;

    /// <summary>Takes every point in grid order, and returns a result at the last point of each combination.</summary>
    public CombinationResult? Add(PointResult result)
    {
        current ??= new(spec, result.Point);
        current.Add(result);
        if (!current.IsFull)
        {
            return null;
        }

        using var full = current;
        current = null;
        return full.Analyse(EstimatorFor(full.Layout));
    }

    public void Dispose() => current?.Dispose();

    /// <summary>Most of a fit depends on the factors alone, which neighbouring combinations mostly share.</summary>
    private SobolEstimator EstimatorFor(SampleLayout layout)
    {
        if (estimator?.Layout.HasNoise != layout.HasNoise || !estimator.Layout.Inputs.SequenceEqual(layout.Inputs))
        {
            estimator = new(spec.Sampling!.Draws, layout);
        }

        return estimator;
    }
}
