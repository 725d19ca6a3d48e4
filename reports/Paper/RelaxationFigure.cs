using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;
using static FtlOrleans.Reports.Say;

namespace FtlOrleans.Reports;

/// <summary>Figure 6: how μ sets the pace toward equilibrium.</summary>
internal static class RelaxationFigure
{
    /// <summary>The time at which the paper finds its faster case settled.</summary>
    private const double PapersTime = 10;

    public static PaperFigure Of(PaperSweep sweep)
    {
        var figure = new PaperFigure(6, "The headway distribution over time",
            "The weight mu does not change the equilibrium, only how soon it comes: by about t = 10 for mu = 1, "
                + "and not yet at t = 50 for mu = 0.1.")
        { Sweeps = [sweep] };
        double[] times = sweep.Spec.Times;
        var uniform = sweep.Points.Where(point => point.Cells == 0).ToList();
        var maps = uniform.Where(point => !point.IsExact).Select(point => Contours(sweep, point)).ToList();
        double top = maps.SelectMany(map => map.Values.Cast<double>()).DefaultIfEmpty(1).Max();
        maps.ForEach(map => figure.Add(map with { Value = map.Value with { Min = 0, Max = top } }));
        figure.Add(new LinePlot("Added: the mean headway", "time t", "mean headway h",
            sweep.OverTime(uniform, (point, time) => point[time, Statistic.MeanHeadway])));

        int early = times.Index().MinBy(time => Math.Abs(time.Item - PapersTime)).Index;
        foreach (var point in uniform)
        {
            var scenario = point.Point.Scenario;
            double desired = TrafficLaws.DesiredHeadway(scenario.Density), gap = scenario.Headways.Mean(scenario.Density) - desired;
            double Left(int time) => Math.Round((point[time, Statistic.MeanHeadway].Mean - desired) / gap, 2) + 0.0;

            figure.Measured.Add($"For {sweep.Name(point)}: {Percent(Left(early))} of the mean headway's gap to s_d is left at "
                + $"t = {Number(times[early])}, and {Percent(Left(sweep.Last))} at t = {Number(times[^1])}.");
            figure.DepartsIf(!point.IsExact && scenario.Mu == 1 && times[early] >= PapersTime && Left(early) > 0.1,
                $"At mu = 1 the headways are still on their way at t = {Number(times[early])}. "
                + "The paper's own rate is p·mu·rho. Its timing fits "
                + $"a rate without the factor rho, which would leave {Percent(Math.Exp(-scenario.P * times[early]))} of the gap.");
        }

        figure.Choices.Add($"{sweep.Setting(Parameter.Epsilon)}, and headways that start {Start(sweep)}. The last panel is not in the paper.");
        return figure;
    }

    private static HeatMap Contours(PaperSweep sweep, PointResult point)
    {
        Curve[] slices = [.. sweep.Spec.Times.Select((_, time) => point.HeadwayDensity("", time))];
        var values = new double[slices.Length, Bins.EqualHeadwayBins];
        for (int time = 0; time < slices.Length; time++)
        {
            for (int bin = 0; bin < Bins.EqualHeadwayBins; bin++)
            {
                values[time, bin] = slices[time].Y[bin];
            }
        }

        // The far half of the bins holds only the thin tail.
        var headway = new PlotAxis("headway s") { Max = point.Bins.HeadwayRange / 2 };
        return new($"Particles{At(sweep.Label(point))}", "time t", headway, "probability density", sweep.Spec.Times, slices[0].X, values);
    }
}
