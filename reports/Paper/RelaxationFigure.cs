using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using static FtlOrleans.Reports.Phrases;

namespace FtlOrleans.Reports;

/// <summary>Figure 6: how μ sets the pace toward equilibrium.</summary>
internal static class RelaxationFigure
{
    /// <summary>The time at which the paper finds its faster case settled.</summary>
    private const double PapersTime = 10;

    /// <summary>The mean headway has settled once at most this share of its gap to s_d is left.</summary>
    private const double SettledGap = 0.1;

    public static PaperFigure Of(PaperSweep sweep)
    {
        var figure = new PaperFigure(6, "The headway distribution over time",
            "The weight mu does not change the equilibrium, only how soon it comes: by about t = 10 for mu = 1, "
                + "and not yet at t = 50 for mu = 0.1.")
        { Sweeps = [sweep] };
        var uniform = sweep.Points.Where(point => point.Cells == 0).ToList();
        var maps = uniform.Where(point => !point.IsExact).Select(point => Contours(sweep, point)).ToList();
        double highest = maps.SelectMany(map => map.Values.Cast<double>()).DefaultIfEmpty(1).Max();
        foreach (var map in maps)
        {
            figure.Add(map with { Value = map.Value with { Min = 0, Max = highest } });
        }

        Curve[] means = sweep.OverTime(uniform, (point, time) => point[time, Statistic.MeanHeadway]);
        figure.Add(new LinePlot("Added: the mean headway", "time t", "mean headway h", means));
        foreach (var point in uniform)
        {
            DescribePace(figure, sweep, point);
        }

        figure.Choices.Add($"{sweep.Values(Parameter.Epsilon)}, and headways that start {StartingHeadways(sweep)}. "
            + "The last panel is not in the paper.");
        return figure;
    }

    private static void DescribePace(PaperFigure figure, PaperSweep sweep, PointResult point)
    {
        var scenario = point.Point.Scenario;
        double desired = scenario.DesiredHeadwayAt(scenario.Density);
        double firstGap = scenario.Headways.Mean(scenario.Density, scenario) - desired;
        double GapLeft(int time) => Math.Round((point[time, Statistic.MeanHeadway].Mean - desired) / firstGap, 2);

        double[] times = sweep.Spec.Times;
        var (early, earlyTime) = times.Index().MinBy(time => Math.Abs(time.Item - PapersTime));
        figure.Measured.Add($"For {sweep.Name(point)}: {Percent(GapLeft(early))} of the mean headway's gap to s_d is "
            + $"left at t = {Number(earlyTime)}, and {Percent(GapLeft(sweep.LastTime))} at t = {Number(times[^1])}.");
        bool shouldHaveSettled = !point.IsExact && scenario.Mu == 1 && earlyTime >= PapersTime;
        figure.DepartsIf(shouldHaveSettled && GapLeft(early) > SettledGap,
            $"At mu = 1 the headways are still on their way at t = {Number(earlyTime)}. "
            + "The paper's own rate is p·mu·rho. Its timing fits a rate without the factor rho, "
            + $"which would leave {Percent(Math.Exp(-scenario.P * earlyTime))} of the gap.");
    }

    private static HeatMap Contours(PaperSweep sweep, PointResult point)
    {
        Curve[] densities = [.. sweep.Spec.Times.Select((_, time) => point.HeadwayDensity("", time))];
        var values = new double[densities.Length, Bins.EqualHeadwayBins];
        for (int time = 0; time < densities.Length; time++)
        {
            for (int bin = 0; bin < Bins.EqualHeadwayBins; bin++)
            {
                values[time, bin] = densities[time].Y[bin];
            }
        }

        // The far half of the bins holds only the thin tail.
        var headway = new PlotAxis("headway s") { Max = point.Bins.HeadwayRange / 2 };
        string title = $"Particles{At(sweep.Label(point))}";
        return new(title, "time t", headway, "probability density", sweep.Spec.Times, densities[0].X, values);
    }
}
