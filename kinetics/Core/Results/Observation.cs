namespace FtlOrleans.Kinetics.Core;

/// <summary>What one run produced: an observation for each output time.</summary>
public sealed record RunResult(Bins Bins, Observation[] Observations, long Collisions);

/// <summary>The state of a run at one time. An undefined value is NaN.</summary>
/// <param name="Statistics">By <see cref="Statistic.Index"/>. Those left off its end are undefined.</param>
/// <param name="Profile">For each cell in turn, its <see cref="ProfileField"/>s. Empty with no road.</param>
/// <param name="Headways">A weight for each headway bin. Empty where the solver has no distribution.</param>
/// <param name="Speeds">The same for each speed bin.</param>
public sealed record Observation(double[] Statistics, double[] Profile, double[] Headways, double[] Speeds)
{
    public const int ProfileFieldCount = 5;

    /// <summary>The statistics up to the last that follows from moments. Most runs store no more.</summary>
    private static readonly Statistic[] FromMoments =
        [.. Statistic.All.Take(Statistic.All.Last(statistic => statistic.OfParticles is null).Index + 1)];

    /// <summary>The name of each <see cref="ProfileField"/> in the tables.</summary>
    public static IReadOnlyList<string> ProfileColumns { get; } =
        ["density", "mean_headway", "mean_speed", "speed_variance", "flux"];

    public int Cells => Profile.Length / ProfileFieldCount;

    public double this[Statistic statistic] =>
        statistic.Index < Statistics.Length ? Statistics[statistic.Index] : double.NaN;

    public double this[int cell, ProfileField field] => Profile[(cell * ProfileFieldCount) + (int)field];

    /// <summary>The observation of a solver with no road.</summary>
    internal static Observation Uniform(Moments traffic, double[] headways, double[] speeds) =>
        new([.. FromMoments.Select(statistic => statistic.InUniformTraffic(traffic))], [], headways, speeds);

    /// <summary>The observation of a road, from cells weighted by their density.</summary>
    /// <param name="road">The road.</param>
    /// <param name="cells">The moments in each cell.</param>
    /// <param name="crossed">The mass that has entered and left so far. Only an open road reports it.</param>
    /// <param name="headways">The weights of the headway bins.</param>
    /// <param name="speeds">The weights of the speed bins.</param>
    internal static Observation OnRoad(
        Road road, ReadOnlySpan<Moments> cells, (double In, double Out) crossed, double[] headways, double[] speeds)
    {
        var moments = new RoadMoments(road, [.. cells], crossed);
        double Observe(Statistic statistic) =>
            statistic.NeedsOpenRoad && road.Boundary != Boundary.Open ? double.NaN : statistic.OnRoad(moments);

        return new([.. FromMoments.Select(Observe)], ProfileOf(cells), headways, speeds);
    }

    /// <summary>This observation with the statistics of a particle run's totals, if it keeps any.</summary>
    internal Observation With(ParticleTotals? totals)
    {
        if (totals is not { } kept)
        {
            return this;
        }

        double Observe(Statistic statistic) => statistic.OfParticles?.Invoke(kept) ?? this[statistic];
        return this with { Statistics = [.. Statistic.All.Select(Observe)] };
    }

    private static double[] ProfileOf(ReadOnlySpan<Moments> cells)
    {
        var profile = new double[cells.Length * ProfileFieldCount];
        for (int index = 0; index < cells.Length; index++)
        {
            var cell = cells[index];
            ReadOnlySpan<double> fields = cell.Weight == 0
                ? [0, double.NaN, double.NaN, double.NaN, 0]
                : [cell.Weight, cell.MeanHeadway, cell.MeanSpeed, cell.SpeedVariance, cell.Weight * cell.MeanSpeed];
            fields.CopyTo(profile.AsSpan(index * ProfileFieldCount));
        }

        return profile;
    }
}

/// <summary>What is kept of each cell of a road. Stored by position.</summary>
public enum ProfileField
{
    Density,
    MeanHeadway,
    MeanSpeed,
    SpeedVariance,
    Flux,
}
