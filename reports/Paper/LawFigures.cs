using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;
using static FtlOrleans.Reports.Say;

namespace FtlOrleans.Reports;

/// <summary>Figures 1 to 3: the speed of a vehicle, and the equilibrium laws of headway and speed.</summary>
internal static class LawFigures
{
    private static readonly PlotAxis Headway = new("headway s") { Min = 0 }, Speed = new("speed v") { Min = 0 };
    private static readonly PlotAxis Density = new("probability density") { Min = 0 };

    public static PaperFigure SpeedAndHeadway(PaperSweep sweep)
    {
        var figure = new PaperFigure(1, "Speed against headway", "Speed rises with headway toward 1, and more slowly for a larger a.")
        {
            Sweeps = [sweep],
        };
        Curve[] curves = [.. sweep.Along(Parameter.Rho).Select(line => new Curve(line.Name,
            [.. line.Points.Select(point => point.Final(Statistic.MeanHeadway))],
            [.. line.Points.Select(point => point.Final(Statistic.MeanSpeed))]))];
        figure.Add(new LinePlot("v = s/(a+s)", Headway, Speed with { Max = 1 }, curves));
        figure.Measured.Add($"At the longest headway, the speed is {Each(curves, curve => $"{Number(curve.Y[0])} for {curve.Name}")}.");
        figure.Choices.Add("None. The curves are equilibria without noise, in which every vehicle has the same headway.");
        return figure;
    }

    public static PaperFigure Headways(PaperSweep byDensity, PaperSweep byPenetration, PaperSweep simulated, PaperSweep closures)
    {
        var figure = new PaperFigure(2, "The equilibrium law of the headway",
            "Headways settle to an inverse-gamma law. It narrows as density or penetration grows, and a Monte Carlo run follows it closely "
            + "once epsilon is small.")
        { Sweeps = [byDensity, byPenetration, simulated, closures] };
        Curve[] Laws(PaperSweep sweep) => [.. sweep.Points.Select(point => point.HeadwayDensity(sweep.Name(point)))];

        double reach = byDensity.Points.Select(point => 1.5 * point.Final(Statistic.MeanHeadway)).DefaultIfEmpty(1).Max();
        figure.Add(new LinePlot($"By density, {byDensity.Setting(Parameter.P)}", Headway with { Max = reach }, Density, Laws(byDensity)));
        figure.Add(new LinePlot($"By penetration, {byPenetration.Setting(Parameter.Rho)}", Headway, Density, Laws(byPenetration)));
        var laws = simulated.Points.Where(point => point.IsExact).DistinctBy(point => simulated.Name(point, Parameter.Epsilon));
        figure.Add(new LinePlot($"Particles against the law, {simulated.Setting(Parameter.Rho)}", Headway, Density,
        [
            .. simulated.Simulated.Select(point => point.HeadwayDensity(simulated.Name(point))),
            .. laws.Select(law => law.HeadwayDensity(simulated.Name(law, Parameter.Epsilon))),
        ]));
        figure.Measured.Add("The standard deviation of the headway over its mean is " + Each(byPenetration.Points, point =>
            Number(Math.Sqrt(point.Final(Statistic.HeadwayVariance)) / point.Final(Statistic.MeanHeadway)) + At(byPenetration.Label(point)))
                + ".");
        figure.Measured.Add("In (c), the L1 distance from the particles to the law is "
            + Each(simulated.Simulated, point => Number(Traces.HeadwayDistance(point, simulated.Law(point))) + At(simulated.Label(point)))
            + ".");
        if (Worst(closures) is { } worst)
        {
            double paper = Traces.HeadwayDistance(worst, closures.Law(worst));
            figure.Add(Compared(closures, worst, Headway, (point, name) => point.HeadwayDensity(name)));
            figure.Measured.Add($"In (d), it is {Number(paper)} to the paper's law and "
                + $"{Number(Traces.HeadwayDistance(worst, closures.Law(worst, Closure.FiniteA)))} to the finite-a law.");
            figure.DepartsIf(paper > 0.15,
                $"The law is far off{At(closures.Label(worst))}, with {closures.Setting(Parameter.Epsilon)}. It assumes "
                + "that headways are much shorter than a, "
                + $"but their mean is {Number(closures.Law(worst)!.Final(Statistic.MeanHeadway))} and "
                + $"a is {Number(worst.Point.Scenario.A)}. The finite-a law drops that assumption.");
        }

        figure.Choices.Add($"In (a), {byDensity.Setting(Parameter.Rho)}. In (b), {byPenetration.Setting(Parameter.P)}.");
        figure.Choices.Add($"In (c), {simulated.Setting(Parameter.Epsilon)}; {simulated.Setting(Parameter.P)}; {simulated.Setting(Parameter.Mu)}; "
            + $"{simulated.Times()}; and headways that start {Start(simulated)}.");
        figure.Choices.Add("Panel (d) is not in the paper. "
            + $"It shows where the law does worst among {closures.Setting(Parameter.Rho)}, at {closures.Times()}.");
        return figure;
    }

    public static PaperFigure Speeds(PaperSweep byDensity, PaperSweep byPenetration, PaperSweep closures)
    {
        var figure = new PaperFigure(3, "The equilibrium law of the speed",
            "Speeds fall as density grows, and gather around their mean as penetration grows.")
        { Sweeps = [byDensity, byPenetration, closures] };
        foreach (var (sweep, title) in new[]
        {
            (byDensity, $"By density, {byDensity.Setting(Parameter.P)}"), (byPenetration, $"By penetration, {byPenetration.Setting(Parameter.Rho)}"),
        })
        {
            figure.Add(new LinePlot(title, Speed, Density, [.. sweep.Points.Select(point => point.SpeedDensity(sweep.Name(point)))]));
        }

        figure.Measured.Add("The mean speed is "
            + $"{Each(byDensity.Points, point => Number(point.Final(Statistic.MeanSpeed)) + At(byDensity.Label(point)))}.");
        figure.Measured.Add("Its standard deviation is "
            + Each(byPenetration.Points, point => Number(Math.Sqrt(point.Final(Statistic.SpeedVariance))) + At(byPenetration.Label(point)))
            + ".");
        if (Worst(closures) is { } worst)
        {
            figure.Add(Compared(closures, worst, Speed, (point, name) => point.SpeedDensity(name)));
            figure.Measured.Add("In (c), the mean speed is " + Each([worst, .. closures.Beside(worst, Solvers.Equilibrium)],
                point => $"{Number(point.Final(Statistic.MeanSpeed))} ({closures.Name(point, Parameter.Rho)})") + ".");
            double wider = Math.Sqrt(worst.Final(Statistic.SpeedVariance) / closures.Law(worst)!.Final(Statistic.SpeedVariance)) - 1;
            figure.DepartsIf(wider > 0.1, $"With {closures.Setting(Parameter.Epsilon)}, the particles' speeds{At(closures.Label(worst))} spread "
                + $"{Percent(wider)} wider than the paper's law has them, for the reason under figure 2.");
        }

        figure.Choices.Add($"{byDensity.Setting(Parameter.A)}, and the densities and penetration rates of figure 2. "
            + "Panel (c) is not in the paper.");
        return figure;
    }

    /// <summary>The simulated point that lies furthest from the paper's law.</summary>
    private static PointResult? Worst(PaperSweep closures) =>
        closures.Simulated.Where(point => closures.Law(point) is not null)
            .MaxBy(point => Traces.HeadwayDistance(point, closures.Law(point)));

    private static LinePlot Compared(PaperSweep closures, PointResult simulated, PlotAxis across, Func<PointResult, string, Curve> curve) =>
        new($"Added: both closures{At(closures.Label(simulated))}", across, Density,
            [.. closures.Beside(simulated, Solvers.Equilibrium).Prepend(simulated)
                .Select(point => curve(point, closures.Name(point, Parameter.Rho)))]);
}
