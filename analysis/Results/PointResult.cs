using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Analysis;

/// <summary>
/// What a point's finished replicates say together: means with their errors, distributions, and effects.
/// A time is given as its index among the spec's times.
/// </summary>
public sealed class PointResult
{
    /// <summary>The share of a run after which a statistic should have settled.</summary>
    private const double EarlyShare = 0.75;

    private readonly Quota quota;
    private readonly Precision? precision;
    private readonly EffectSamples? samples;
    private readonly EffectSamples? baselineSamples;
    private readonly MeshComparison? meshes;
    private TimeTotals[] totals = [];
    private RunningMean[] lateChanges = [];
    private Estimate[]? effects;

    /// <param name="point">The point.</param>
    /// <param name="quota">How many replicates will be added.</param>
    /// <param name="precision">The precision wanted of it, if any.</param>
    /// <param name="samples">Where to keep its replicates for pairing. Null if it has no baseline.</param>
    /// <param name="baselineSamples">Its baseline's, which must be whole by the time that this point is.</param>
    /// <param name="coarserMeshes">How many meshes it is compared with.</param>
    internal PointResult(
        Point point,
        Quota quota,
        Precision? precision,
        EffectSamples? samples,
        EffectSamples? baselineSamples,
        int coarserMeshes)
    {
        Point = point;
        EarlierTime = FindEarlierTime(point.Scenario.Times);
        IsExact = !point.Scenario.HasParticles;
        meshes = coarserMeshes > 0 ? new(coarserMeshes, point.Scenario.Times.Length, IsExact) : null;
        this.quota = quota;
        this.precision = precision;
        this.samples = samples;
        this.baselineSamples = baselineSamples;
    }

    public Point Point { get; }

    public PointStatus Status
    {
        get
        {
            if (Failure is not null)
            {
                return PointStatus.Failed;
            }

            bool hasAllRuns = quota.IsFinal && Replicates == quota.Count && meshes is not { IsPending: true };
            return hasAllRuns ? PointStatus.Done : PointStatus.Pending;
        }
    }

    /// <summary>The number of finished replicates.</summary>
    public int Replicates { get; private set; }

    /// <summary>The cause of its first failed run, or null.</summary>
    public string? Failure { get; private set; }

    /// <summary>
    /// Whether the wanted precision holds at every time. Null if none is wanted, if its column is undefined at this
    /// point, or if the point is not done.
    /// </summary>
    public bool? PrecisionMet { get; private set; }

    /// <summary>
    /// False for a failed point and for one with no finished run. Such a point has undefined statistics, and no
    /// profile or distribution.
    /// </summary>
    public bool HasValues => totals.Length > 0;

    /// <summary>Whether its solver is deterministic, so that its errors are 0.</summary>
    public bool IsExact { get; }

    public Bins Bins { get; private set; }

    public int Cells => HasValues ? totals[0].Profile.Length / Observation.ProfileFieldCount : 0;

    public int LastTime => Point.Scenario.Times.Length - 1;

    /// <summary>
    /// The time that <see cref="LateChange"/> looks back to: the last in the first three quarters of the run,
    /// or else the first. Time 0 is passed over where there is another choice.
    /// </summary>
    public int EarlierTime { get; }

    public Estimate this[int time, Statistic statistic] => HasValues
        ? totals[time].Statistics[statistic.Index].ToEstimate(IsExact) with { Mesh = meshes?.ErrorOf(time, statistic) }
        : Estimate.Undefined;

    public Estimate this[int time, Effect effect] =>
        effects?[EffectSamples.IndexOf(effect, time)] ?? Estimate.Undefined;

    /// <summary>A statistic or an effect, by its name in the summary.</summary>
    public Estimate this[int time, string column] =>
        Effect.Named(column) is { } effect ? this[time, effect] : this[time, Statistic.Named(column)!];

    public Estimate this[int time, int cell, ProfileField field] =>
        totals[time].Profile[(cell * Observation.ProfileFieldCount) + (int)field].ToEstimate(IsExact);

    /// <summary>The same with the mesh's error, which only plots show.</summary>
    public Estimate WithMeshError(int time, int cell, ProfileField field)
    {
        var value = this[time, cell, field];
        return value with { Mesh = meshes?.ErrorOf(time, (cell + 0.5) / Cells, field, value) };
    }

    /// <summary>
    /// The probability of each headway bin, over the vehicles of all replicates. Empty where there is no distribution.
    /// </summary>
    public double[] Headways(int time) => HasValues ? Normalised(totals[time].Headways) : [];

    /// <summary>The same for each speed bin.</summary>
    public double[] Speeds(int time) => HasValues ? Normalised(totals[time].Speeds) : [];

    /// <summary>
    /// How much a statistic moved from <see cref="EarlierTime"/> to the last time, taken within each replicate.
    /// </summary>
    public Estimate LateChange(Statistic statistic) =>
        HasValues ? lateChanges[statistic.Index].ToEstimate(IsExact) : Estimate.Undefined;

    /// <summary>Takes a run on one of the coarser meshes, before the point's own run of that replicate.</summary>
    internal void AddCoarser(int mesh, int replicate, StoredRun run)
    {
        meshes!.AddCoarser(mesh, run);
        if (run.Result is { } result)
        {
            samples?.Coarser[mesh].Add(replicate, result);
        }
    }

    /// <summary>Takes the next replicate, and says whether it was the last.</summary>
    internal bool Add(int replicate, StoredRun run)
    {
        Failure ??= run.Failure;
        if (run.Result is { } result)
        {
            AddToTotals(result);
            samples?.Add(replicate, result);
            meshes?.Add(result);
        }

        if (replicate + 1 < quota.Count)
        {
            return false;
        }

        Finish();
        return true;
    }

    private static int FindEarlierTime(double[] times)
    {
        int found = Array.BinarySearch(times, EarlyShare * times[^1]);
        int lastEarly = found >= 0 ? found : ~found - 1;
        int time = Math.Max(0, lastEarly);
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

    private void AddToTotals(RunResult run)
    {
        var observations = run.Observations;
        if (Replicates == 0)
        {
            Bins = run.Bins;
            lateChanges = new RunningMean[Statistic.All.Count];
            totals = Array.ConvertAll(observations, observation => new TimeTotals(observation.Profile.Length));
        }

        Replicates++;
        for (int time = 0; time < totals.Length; time++)
        {
            totals[time].Add(observations[time]);
        }

        foreach (var statistic in Statistic.All)
        {
            lateChanges[statistic.Index].Add(observations[^1][statistic] - observations[EarlierTime][statistic]);
        }
    }

    private void Finish()
    {
        if (Failure is not null)
        {
            totals = [];
            samples?.Discard();
            return;
        }

        if (samples is not null && baselineSamples is not null)
        {
            effects = samples.Against(baselineSamples, IsExact);
        }

        if (precision is not null && Status == PointStatus.Done)
        {
            PrecisionMet = Meets(precision);
        }
    }

    /// <summary>Whether a precision holds at every time, or null if its column is never defined.</summary>
    private bool? Meets(Precision wanted)
    {
        bool anyDefined = false;
        bool allWithin = true;
        for (int time = 0; time < totals.Length; time++)
        {
            var estimate = this[time, wanted.Column];
            anyDefined |= estimate.IsDefined;
            allWithin &= estimate.IsWithin(wanted.RelativeError);
        }

        return anyDefined ? allWithin : null;
    }
}
