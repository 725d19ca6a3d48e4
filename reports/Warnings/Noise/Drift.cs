using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using MathNet.Numerics.Distributions;

namespace FtlOrleans.Reports;

/// <summary>A statistic that is still moving at the last time.</summary>
/// <param name="Statistic">What moves.</param>
/// <param name="Change">Its relative change since an earlier time, whose 95% interval does not hold 0.</param>
/// <param name="IsCertain">Whether it stands out even among the chance findings of a sweep of this size.</param>
internal sealed record Drift(Statistic Statistic, double Change, bool IsCertain)
{
    /// <summary>The least change that matters, over the last quarter of a run or more.</summary>
    private const double Noticeable = 0.02;

    /// <summary>The most sweeps in which noise alone may raise the warning, whatever their size.</summary>
    private const double FalseAlarmRate = 0.02;

    /// <summary>A variance that is 0 but for rounding changes by any factor, though by less than this amount.</summary>
    private const double Rounding = 1e-20;

    private static readonly Statistic[] Watched =
        [Statistic.SpeedVariance, Statistic.LocalSpeedVariance, Statistic.Flux];

    /// <summary>Orders drifts: the certain ones by their size, above the rest.</summary>
    public double Severity => IsCertain ? Math.Abs(Change) : 0;

    /// <summary>Whether a point's values can have changed since the start.</summary>
    public static bool IsPossible(PointResult result)
    {
        var scenario = result.Point.Scenario;
        return result.HasValues && scenario.Times[^1] > 0 && scenario.Solver.Evolves(scenario);
    }

    /// <summary>Whether there is an output time between the start and the last.</summary>
    public static bool CanBeJudged(PointResult result) =>
        result.EarlierTime != result.LastTime && result.Point.Scenario.Times[result.EarlierTime] > 0;

    /// <summary>The most severe drift at one of a sweep's points, or null if it has none.</summary>
    public static Drift? Of(PointResult result, int points) =>
        Watched.Select(statistic => Of(statistic, result, points)).OfType<Drift>().MaxBy(drift => drift.Severity);

    private static Drift? Of(Statistic statistic, PointResult result, int points)
    {
        var scenario = result.Point.Scenario;
        double shareOfRun = 1 - (scenario.Times[result.EarlierTime] / scenario.Times[^1]);
        double leastChange = Noticeable * Math.Min(1, 4 * shareOfRun);
        var moved = result.LateChange(statistic);
        double distance = Math.Abs(moved.Mean);
        double change = moved.Mean / result[result.EarlierTime, statistic].Mean;
        bool matters = double.IsFinite(change) && Math.Abs(change) > leastChange && distance > Rounding;
        if (!matters)
        {
            return null;
        }

        // Very few replicates say little of their noise, but runs of n vehicles differ by only a few times 1/√n.
        bool mayBeNoise = distance < 4 * moved.Error;
        bool isObvious = moved.Error == 0 || (Math.Abs(change) > 30 / Math.Sqrt(scenario.Particles) && !mayBeNoise);
        if (isObvious)
        {
            return new(statistic, change, IsCertain: true);
        }

        return distance > moved.HalfWidth ? new(statistic, change, StandsOut(moved, points)) : null;
    }

    /// <summary>A two-sided t-test, with Bonferroni's correction for every statistic at every point.</summary>
    private static bool StandsOut(Estimate moved, int points)
    {
        double pValue = 2 * StudentT.CDF(0, 1, moved.Count - 1, -Math.Abs(moved.Mean) / moved.Error);
        return pValue < FalseAlarmRate / Watched.Length / points;
    }
}
