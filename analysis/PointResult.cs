using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Analysis;

public enum PointStatus
{
    Done,
    Failed,
    Pending,
}

/// <summary>A point's finished replicates, added in their order. Times are indices into the spec's.</summary>
public sealed class PointResult
{
    private readonly Quota quota;
    private readonly Precision? precision;
    private readonly EffectSamples? own;
    private readonly EffectSamples? baseline;
    private TimeTotals[] totals = [];
    private RunningMean[] changes = [];
    private Dictionary<Effect, Estimate[]>? effects;

    internal PointResult(Point point, Quota quota, Precision? precision, EffectSamples? own, EffectSamples? baseline)
    {
        Point = point;
        EarlierTime = Earlier(point.Scenario.Times);
        IsExact = !point.Scenario.HasParticles;
        this.quota = quota;
        this.precision = precision;
        this.own = own;
        this.baseline = baseline;
    }

    public Point Point { get; }

    public PointStatus Status =>
        Failure is not null ? PointStatus.Failed : quota.IsFinal && Replicates == quota.Count ? PointStatus.Done : PointStatus.Pending;

    /// <summary>The number of finished replicates.</summary>
    public int Replicates { get; private set; }

    /// <summary>The cause of its first failed run, or null.</summary>
    public string? Failure { get; private set; }

    /// <summary>Whether the wanted precision holds at every time. Null unless one is wanted, defined here, and the point is done.</summary>
    public bool? PrecisionMet { get; private set; }

    /// <summary>False for a failed point and for one with no finished run. Its statistics are undefined, and it has nothing else.</summary>
    public bool HasValues => totals.Length > 0;

    public bool IsExact { get; }

    public Bins Bins { get; private set; }

    public int Cells => HasValues ? totals[0].Profile.Length / Observation.ProfileFieldCount : 0;

    public int LastTime => Point.Scenario.Times.Length - 1;

    /// <summary>
    /// The time that <see cref="LateChange"/> looks back to: the last in the first three quarters of the run, or else the
    /// first.
    /// </summary>
    public int EarlierTime { get; }

    public Estimate this[int time, Statistic statistic] =>
        HasValues ? totals[time].Statistics[statistic.Index].ToEstimate(IsExact) : Estimate.Undefined;

    public Estimate this[int time, Effect effect] =>
        effects?[effect][time] ?? Estimate.Undefined;

    /// <summary>A statistic or an effect, by its name in the summary.</summary>
    public Estimate this[int time, string column] =>
        Effect.Named(column) is { } effect ? this[time, effect] : this[time, Statistic.Named(column)!];

    public Estimate this[int time, int cell, ProfileField field] =>
        totals[time].Profile[(cell * Observation.ProfileFieldCount) + (int)field].ToEstimate(IsExact);

    /// <summary>The probability of each headway bin, over the vehicles of all replicates. Empty where there is no distribution.</summary>
    public double[] Headways(int time) => HasValues ? Normalised(totals[time].Headways) : [];

    /// <summary>The same for each speed bin.</summary>
    public double[] Speeds(int time) => HasValues ? Normalised(totals[time].Speeds) : [];

    /// <summary>How much a statistic moved from <see cref="EarlierTime"/> to the last time, taken within each replicate.</summary>
    public Estimate LateChange(Statistic statistic) => HasValues ? changes[statistic.Index].ToEstimate(IsExact) : Estimate.Undefined;

    /// <summary>Takes the next replicate, and says whether it was the last.</summary>
    internal bool Add(int replicate, StoredRun run)
    {
        Failure ??= run.Failure;
        if (run.Result is { } result)
        {
            Add(result);
            own?.Add(replicate, result);
        }

        if (replicate + 1 < quota.Count)
        {
            return false;
        }

        Finish();
        return true;
    }

    private static int Earlier(double[] times)
    {
        int found = Array.BinarySearch(times, 0.75 * times[^1]), time = Math.Max(0, found < 0 ? ~found - 1 : found);
        return times[time] == 0 && times.Length > 2 ? 1 : time;
    }

    private static double[] Normalised(double[] weights)
    {
        double total = 0;
        foreach (double weight in weights)
        {
            total += weight;
        }

        var shares = new double[weights.Length];
        for (int bin = 0; bin < shares.Length; bin++)
        {
            shares[bin] = weights[bin] / total;
        }

        return shares;
    }

    private void Add(RunResult run)
    {
        var observations = run.Observations;
        if (Replicates++ == 0)
        {
            (Bins, changes) = (run.Bins, new RunningMean[Statistic.All.Count]);
            totals = Array.ConvertAll(observations, observation => new TimeTotals(observation.Profile.Length));
        }

        for (int time = 0; time < totals.Length; time++)
        {
            totals[time].Add(observations[time]);
        }

        double[] earlier = observations[EarlierTime].Statistics, last = observations[^1].Statistics;
        for (int statistic = 0; statistic < last.Length; statistic++)
        {
            changes[statistic].Add(last[statistic] - earlier[statistic]);
        }
    }

    private void Finish()
    {
        if (Failure is not null)
        {
            totals = [];
            own?.Discard();
        }
        else if (own is not null && baseline is not null)
        {
            effects = own.Against(baseline, IsExact);
        }

        if (precision is not null && Status == PointStatus.Done)
        {
            Estimate[] watched = [.. Enumerable.Range(0, totals.Length).Select(time => this[time, precision.Column])];
            PrecisionMet = watched.Any(value => value.IsDefined) ? watched.All(value => value.IsWithin(precision.RelativeError)) : null;
        }
    }
}
