using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>The curves of one point, cut down to what a plot can show.</summary>
internal sealed class PointDetail
{
    private const int MostTimes = 200;
    private const int MostProfiles = 5;
    private const int MostCells = 400;

    public PointDetail(PointResult result)
    {
        int last = result.LastTime;
        var cells = Subsample.Indices(result.Cells, MostCells);
        Point = result.Point;
        Variance = History(result, Statistic.LocalSpeedVariance);
        Flux = History(result, Statistic.Flux);
        Densities = Profiles(result, cells, ProfileField.Density);
        MeanSpeeds = Profiles(result, cells, ProfileField.MeanSpeed);
        MeanHeadways = [.. cells.Select(cell => result[last, cell, ProfileField.MeanHeadway].Mean)];
        SpaceTime = result.Cells > 0 && last > 0 ? new(result) : null;
        Bins = result.Bins;
        Headways = result.Headways(last);
        Speeds = result.Speeds(last);
    }

    public Point Point { get; }

    /// <summary>The local speed variance over time.</summary>
    public Curve Variance { get; }

    public Curve Flux { get; }

    /// <summary>The density along the road, at a few times that end with the last. Empty with no road.</summary>
    public List<Curve> Densities { get; }

    public List<Curve> MeanSpeeds { get; }

    /// <summary>At the last time, in the cells of <see cref="Densities"/>.</summary>
    public double[] MeanHeadways { get; }

    /// <summary>Null with no road, or with one output time.</summary>
    public SpaceTime? SpaceTime { get; }

    public Bins Bins { get; }

    /// <summary>The probability of each bin at the last time.</summary>
    public double[] Headways { get; }

    public double[] Speeds { get; }

    private static Curve History(PointResult result, Statistic statistic)
    {
        var times = Subsample.Indices(result.LastTime + 1, MostTimes);
        var xs = times.ConvertAll(time => result.Point.Scenario.Times[time]);
        return WithBand("", xs, times.ConvertAll(time => result[time, statistic]));
    }

    private static List<Curve> Profiles(PointResult result, List<int> cells, ProfileField field)
    {
        if (cells.Count == 0)
        {
            return [];
        }

        var scenario = result.Point.Scenario;
        var centres = cells.ConvertAll(cell => ProfilesTable.Centre(scenario.Road, cell, result.Cells));
        return Subsample.Indices(result.LastTime + 1, MostProfiles).ConvertAll(time =>
        {
            string name = $"t = {Wording.Number(scenario.Times[time])}";
            return WithBand(name, centres, cells.ConvertAll(cell => result.WithMeshError(time, cell, field)));
        });
    }

    private static Curve WithBand(string name, List<double> xs, List<Estimate> ys) =>
        new(name, xs, ys.ConvertAll(y => y.Mean)) { Error = ys.ConvertAll(y => y.WholeError), Band = true };
}
