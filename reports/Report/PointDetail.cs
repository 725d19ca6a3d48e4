using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>The curves of one point, cut down to what a plot can show.</summary>
internal sealed class PointDetail
{
    private const int MostTimes = 200, MostProfiles = 5, MostCells = 400;

    public PointDetail(PointResult result)
    {
        Point = result.Point;
        var (scenario, last) = (Point.Scenario, result.LastTime);
        var times = Spread(last + 1, MostTimes);
        var cells = Spread(result.Cells, MostCells);

        Curve History(Statistic statistic) => Banded("", times, time => scenario.Times[time], time => result[time, statistic]);
        List<Curve> Profiles(ProfileField field) => Spread(cells.Length == 0 ? 0 : last + 1, MostProfiles).Select(time => Banded(
            $"t = {Wording.Number(scenario.Times[time])}", cells, cell => scenario.Road.CellCentre(cell, result.Cells),
            cell => result[time, cell, field])).ToList();

        (Variance, Flux) = (History(Statistic.LocalSpeedVariance), History(Statistic.Flux));
        (Densities, MeanSpeeds) = (Profiles(ProfileField.Density), Profiles(ProfileField.MeanSpeed));
        (Bins, Headways, Speeds) = (result.Bins, result.Headways(last), result.Speeds(last));
        MeanHeadways = Array.ConvertAll(cells, cell => result[last, cell, ProfileField.MeanHeadway].Mean);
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

    public Bins Bins { get; }

    /// <summary>The probability of each bin at the last time.</summary>
    public double[] Headways { get; }

    public double[] Speeds { get; }

    private static int[] Spread(int count, int most) => [.. Picking.Evenly([.. Enumerable.Range(0, count)], most)];

    private static Curve Banded(string name, int[] places, Func<int, double> x, Func<int, Estimate> y)
    {
        double[] xs = new double[places.Length], means = new double[places.Length], errors = new double[places.Length];
        for (int i = 0; i < places.Length; i++)
        {
            var estimate = y(places[i]);
            (xs[i], means[i], errors[i]) = (x(places[i]), estimate.Mean, estimate.HalfWidth);
        }

        return new(name, xs, means) { Error = errors, Band = true };
    }
}
