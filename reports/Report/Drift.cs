using FtlOrleans.Contracts;
using FtlOrleans.Kinetics;
using MathNet.Numerics.Distributions;

namespace FtlOrleans.Reports;

/// <summary>A statistic that is still moving at the last time, with its relative change since an earlier one.</summary>
internal sealed record Drift(Statistic Statistic, double Change)
{
    /// <summary>The least change that matters, over the last quarter of a run or more.</summary>
    private const double Noticeable = 0.02;

    private static readonly Statistic[] Watched = [Statistic.SpeedVariance, Statistic.LocalSpeedVariance, Statistic.Flux];

    /// <summary>The largest change that both matters and stands out from the noise of a sweep of this many points, or null.</summary>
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
            if (double.IsFinite(change) && Math.Abs(moved.Mean) > 1e-20 && Math.Abs(change) > Math.Abs(largest?.Change ?? least)
                && (moved.Error == 0 || StandsOut(moved, change, result.Point.Scenario.Particles, points)))
            {
                largest = new(statistic, change);
            }
        }

        return largest;
    }

    /// <summary>Bonferroni's bound: noise alone raises the warning in about one sweep of a hundred, whatever its size.</summary>
    private static bool StandsOut(Estimate moved, double change, int particles, int points)
    {
        // Very few replicates say little of their noise, but runs of n vehicles differ by only a few times 1/√n.
        if (Math.Abs(change) > 30 / Math.Sqrt(particles) && !(Math.Abs(moved.Mean) < 4 * moved.Error))
        {
            return true;
        }

        return Math.Abs(moved.Mean) > moved.HalfWidth
            && 2 * StudentT.CDF(0, 1, moved.Count - 1, -Math.Abs(moved.Mean) / moved.Error) < 0.02 / Watched.Length / points;
    }
}
