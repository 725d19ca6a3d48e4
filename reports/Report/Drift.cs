using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using MathNet.Numerics.Distributions;

namespace FtlOrleans.Reports;

/// <summary>A statistic that is still moving at the last time, with its relative change since an earlier one.</summary>
/// <param name="Statistic">What moves.</param>
/// <param name="Change">The change, whose 95% interval does not hold 0.</param>
/// <param name="IsCertain">Whether it stands out even among the chance findings that a sweep of this size makes.</param>
internal sealed record Drift(Statistic Statistic, double Change, bool IsCertain)
{
    /// <summary>The least change that matters, over the last quarter of a run or more.</summary>
    private const double Noticeable = 0.02;

    private static readonly Statistic[] Watched = [Statistic.SpeedVariance, Statistic.LocalSpeedVariance, Statistic.Flux];

    /// <summary>Orders drifts: the certain ones by their size, above the rest.</summary>
    public double Weight => IsCertain ? Math.Abs(Change) : 0;

    /// <summary>The weightiest change that matters, or null.</summary>
    public static Drift? Of(PointResult result, int points)
    {
        double[] times = result.Point.Scenario.Times;
        double least = Noticeable * Math.Min(1, 4 * (1 - (times[result.EarlierTime] / times[^1])));
        Drift? largest = null;
        foreach (var statistic in Watched)
        {
            var moved = result.LateChange(statistic);
            double change = moved.Mean / result[result.EarlierTime, statistic].Mean;

            // A variance that is 0 but for rounding changes by any factor.
            if (!(double.IsFinite(change) && Math.Abs(change) > least && Math.Abs(moved.Mean) > 1e-20))
            {
                continue;
            }

            // Very few replicates say little of their noise, but runs of n vehicles differ by only a few times 1/√n.
            bool plain = moved.Error == 0
                || (Math.Abs(change) > 30 / Math.Sqrt(result.Point.Scenario.Particles) && !(Math.Abs(moved.Mean) < 4 * moved.Error));
            if (plain || Math.Abs(moved.Mean) > moved.HalfWidth)
            {
                var drift = new Drift(statistic, change, plain || StandsOut(moved, points));
                largest = largest is null || drift.Weight > largest.Weight ? drift : largest;
            }
        }

        return largest;
    }

    /// <summary>Bonferroni's bound: noise alone raises the warning in at most one sweep of fifty, whatever its size.</summary>
    private static bool StandsOut(Estimate moved, int points) =>
        2 * StudentT.CDF(0, 1, moved.Count - 1, -Math.Abs(moved.Mean) / moved.Error) < 0.02 / Watched.Length / points;
}
