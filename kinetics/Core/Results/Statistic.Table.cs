namespace FtlOrleans.Kinetics.Core;

// The table of statistics, in the order of the tables' columns. Runs store them by position, so a new row goes at the
// end; CONTRIBUTING.md has the steps.
public sealed partial class Statistic
{
    private static readonly List<Statistic> Rows = [];

    public static IReadOnlyList<Statistic> All => Rows;

    public static Statistic Mass { get; } = Add(new()
    {
        Name = "mass",
        Meaning = "∫ρ dx, or ρ with no road",
        InUniformTraffic = traffic => traffic.Weight,
        OnRoad = road => road.TotalWeight * road.Road.Length / road.Cells.Length,
    });

    public static Statistic MeanHeadway { get; } = Add(new()
    {
        Name = "mean_headway",
        Meaning = "the mean headway of all vehicles",
        InUniformTraffic = traffic => traffic.MeanHeadway,
        OnRoad = road => road.MeanHeadway,
    });

    public static Statistic HeadwayVariance { get; } = Add(new()
    {
        Name = "headway_variance",
        Meaning = "the variance of the headway among all vehicles",
        InUniformTraffic = traffic => traffic.HeadwayVariance,
        OnRoad = road =>
        {
            double mean = road.MeanHeadway;
            return road.Mean(cell => cell.HeadwayVariance + ((cell.MeanHeadway - mean) * (cell.MeanHeadway - mean)));
        },
    });

    public static Statistic MeanSpeed { get; } = Add(new()
    {
        Name = "mean_speed",
        Meaning = "the mean speed of all vehicles",
        InUniformTraffic = traffic => traffic.MeanSpeed,
        OnRoad = road => road.MeanSpeed,
    });

    public static Statistic SpeedVariance { get; } = Add(new()
    {
        Name = "speed_variance",
        Meaning = "the variance of the speed among all vehicles",
        InUniformTraffic = traffic => traffic.SpeedVariance,
        OnRoad = road =>
        {
            double mean = road.MeanSpeed;
            double withinCells = road.Sum(cell => cell.Weight * cell.SpeedVariance);
            double betweenCells = road.Sum(cell => cell.Weight * (cell.MeanSpeed - mean) * (cell.MeanSpeed - mean));
            return (withinCells + betweenCells) / road.TotalWeight;
        },
    });

    public static Statistic LocalSpeedVariance { get; } = Add(new()
    {
        Name = "local_speed_variance",
        Meaning = "the variance inside a cell, averaged over vehicles; speed_variance with no road",
        InUniformTraffic = traffic => traffic.SpeedVariance,
        OnRoad = road => road.Mean(cell => cell.SpeedVariance),
    });

    public static Statistic Flux { get; } = Add(new()
    {
        Name = "flux",
        Meaning = "∫ρv dx over the road's length, or ρ·mean_speed with no road",
        InUniformTraffic = traffic => traffic.Weight * traffic.MeanSpeed,
        OnRoad = road => road.Sum(cell => cell.Weight * cell.MeanSpeed) / road.Cells.Length,
    });

    public static Statistic Inflow { get; } = Add(new()
    {
        Name = "inflow",
        Meaning = "the mass that has entered an open road so far",
        NeedsOpenRoad = true,
        OnRoad = road => road.Crossed.In,
    });

    public static Statistic Outflow { get; } = Add(new()
    {
        Name = "outflow",
        Meaning = "the mass that has left an open road so far",
        NeedsOpenRoad = true,
        OnRoad = road => road.Crossed.Out,
    });

    public static Statistic EquippedMeanSpeed { get; } = Add(new()
    {
        Name = "equipped_mean_speed",
        Meaning = "the mean speed of the equipped vehicles, under assist: per-vehicle",
        ShownWith = Parameter.Assist,
        OfParticles = totals => totals.Equipped.MeanOrNaN,
    });

    public static Statistic EquippedSpeedVariance { get; } = Add(new()
    {
        Name = "equipped_speed_variance",
        Meaning = "the variance of the speed among the equipped vehicles, under assist: per-vehicle",
        ShownWith = Parameter.Assist,
        OfParticles = totals => totals.Equipped.VarianceOrNaN,
    });

    public static Statistic UnequippedMeanSpeed { get; } = Add(new()
    {
        Name = "unequipped_mean_speed",
        Meaning = "the mean speed of the unequipped vehicles, under assist: per-vehicle",
        ShownWith = Parameter.Assist,
        OfParticles = totals => totals.Unequipped.MeanOrNaN,
    });

    public static Statistic UnequippedSpeedVariance { get; } = Add(new()
    {
        Name = "unequipped_speed_variance",
        Meaning = "the variance of the speed among the unequipped vehicles, under assist: per-vehicle",
        ShownWith = Parameter.Assist,
        OfParticles = totals => totals.Unequipped.VarianceOrNaN,
    });

    public static Statistic Discarded { get; } = Add(new()
    {
        Name = "discarded",
        Meaning = "the share of the interactions since t = 0 that a rule with outside: discard has discarded",
        NeedsDiscard = true,
        OfParticles = totals => totals.Interactions > 0 ? totals.Discarded / totals.Interactions : 0,
    });

    private static Statistic Add(Statistic row)
    {
        row.Index = Rows.Count;
        Rows.Add(row);
        return row;
    }
}
