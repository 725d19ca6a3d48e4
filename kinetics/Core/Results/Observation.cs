namespace FtlOrleans.Kinetics.Core;

/// <summary>What one run produced: an observation for each output time.</summary>
public sealed record RunResult(Bins Bins, Observation[] Observations, long Collisions);

/// <summary>The state of a run at one time. An undefined value is NaN.</summary>
/// <param name="Statistics">Indexed by <see cref="Statistic"/>.</param>
/// <param name="Profile">For each cell in turn, its <see cref="ProfileField"/>s. Empty with no road.</param>
/// <param name="Headways">A weight for each headway bin, to be divided by their sum. Empty where the solver has no distribution.</param>
/// <param name="Speeds">The same for each speed bin.</param>
public sealed record Observation(double[] Statistics, double[] Profile, double[] Headways, double[] Speeds)
{
    public const int StatisticCount = 9;
    public const int ProfileFieldCount = 5;

    public int Cells => Profile.Length / ProfileFieldCount;

    public double this[Statistic statistic] => Statistics[(int)statistic];

    public double this[int cell, ProfileField field] => Profile[(cell * ProfileFieldCount) + (int)field];

    /// <summary>The observation of a solver with no road.</summary>
    public static Observation Uniform(Moments traffic, double[] headways, double[] speeds) =>
        new([traffic.Weight, traffic.MeanHeadway, traffic.HeadwayVariance, traffic.MeanSpeed, traffic.SpeedVariance,
            traffic.SpeedVariance, traffic.Weight * traffic.MeanSpeed, double.NaN, double.NaN], [], headways, speeds);

    /// <summary>The observation of a road, from cells weighted by their density.</summary>
    /// <param name="road">The road.</param>
    /// <param name="cells">The moments in each cell.</param>
    /// <param name="crossed">The mass that has entered and left so far. Only an open road reports it.</param>
    /// <param name="headways">The weights of the headway bins.</param>
    /// <param name="speeds">The weights of the speed bins.</param>
    public static Observation OnRoad(
        Road road, ReadOnlySpan<Moments> cells, (double In, double Out) crossed, double[] headways, double[] speeds)
    {
        var profile = new double[cells.Length * ProfileFieldCount];
        double total = 0, headway = 0, speed = 0;
        for (int i = 0; i < cells.Length; i++)
        {
            var cell = cells[i];
            var row = profile.AsSpan(i * ProfileFieldCount, ProfileFieldCount);
            if (cell.Weight == 0)
            {
                row[1..4].Fill(double.NaN);
                continue;
            }

            ReadOnlySpan<double> fields = [cell.Weight, cell.MeanHeadway, cell.MeanSpeed, cell.SpeedVariance, cell.Weight * cell.MeanSpeed];
            fields.CopyTo(row);
            total += cell.Weight;
            headway += cell.Weight * cell.MeanHeadway;
            speed += cell.Weight * cell.MeanSpeed;
        }

        double meanHeadway = headway / total, meanSpeed = speed / total, headwaySpread = 0, within = 0, between = 0;
        foreach (var cell in cells)
        {
            if (cell.Weight != 0)
            {
                double headwayGap = cell.MeanHeadway - meanHeadway, speedGap = cell.MeanSpeed - meanSpeed;
                headwaySpread += cell.Weight * (cell.HeadwayVariance + (headwayGap * headwayGap));
                within += cell.Weight * cell.SpeedVariance;
                between += cell.Weight * speedGap * speedGap;
            }
        }

        var (entered, left) = road.Boundary == Boundary.Open ? crossed : (double.NaN, double.NaN);
        return new([total * road.Length / cells.Length, meanHeadway, headwaySpread / total, meanSpeed, (within + between) / total,
            within / total, speed / cells.Length, entered, left], profile, headways, speeds);
    }
}

/// <summary>The first two moments of headway and speed in a group of vehicles, with the group's weight: a density or a count.</summary>
public readonly record struct Moments(double Weight, double MeanHeadway, double HeadwayVariance, double MeanSpeed, double SpeedVariance);

/// <summary>Stored by position: add at the end only.</summary>
public enum Statistic
{
    Mass,
    MeanHeadway,
    HeadwayVariance,
    MeanSpeed,
    SpeedVariance,
    LocalSpeedVariance,
    Flux,
    Inflow,
    Outflow,
}

/// <summary>Stored by position.</summary>
public enum ProfileField
{
    Density,
    MeanHeadway,
    MeanSpeed,
    SpeedVariance,
    Flux,
}
