using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

internal sealed class HeavyTail(Spec spec) : Warning(spec)
{
    public override bool IsRaised => IsAskedFor(Statistic.HeadwayVariance);

    /// <summary>The tail is that of the paper's equilibrium, and says nothing of another rule.</summary>
    public override bool AppliesTo(PointResult result) => result.HasValues && !result.IsExact && Spec.Rule is null;

    public override void Check(PointResult result, PointRow row)
    {
        var scenario = result.Point.Scenario;
        var variance = result[result.LastTime, Statistic.HeadwayVariance];
        bool hasTail = Spec.Times[^1] > 0 && scenario.Sigma2 > 0 && variance.Mean > 0;

        // The sample variance has a variance of its own only if the law has a fourth moment, which needs 3 + 2p > 4.
        bool lacksFourthMoment = scenario.P <= 0.5;
        if (hasTail && (lacksFourthMoment || variance.Error > 0.1 * variance.Mean))
        {
            Points.Add(result.Point);
        }
    }

    public override string Describe() =>
        $"headway_variance is unreliable{Points.Where}: a few very long headways dominate it, "
        + "and its standard error does not show how far off it is. "
        + "Speeds are bounded, and their statistics are not affected.";
}
