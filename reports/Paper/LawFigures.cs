using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using static FtlOrleans.Reports.Phrases;

namespace FtlOrleans.Reports;

/// <summary>Figures 1 to 3: the speed of a vehicle, and the equilibrium laws of headway and speed.</summary>
internal static class LawFigures
{
    /// <summary>Particles depart from the paper's law if their headways are further from it than this in L1.</summary>
    private const double ToleratedDistance = 0.15;

    /// <summary>They also depart from it if their speeds spread wider by more than this share.</summary>
    private const double ToleratedWidening = 0.1;

    private static readonly PlotAxis Headway = new("headway s") { Min = 0 };
    private static readonly PlotAxis Speed = new("speed v") { Min = 0 };
    private static readonly PlotAxis Density = new("probability density") { Min = 0 };

    public static PaperFigure SpeedAndHeadway(PaperSweep sweep)
    {
        var figure = new PaperFigure(1, "Speed against headway",
            "Speed rises with headway toward 1, and more slowly for a larger a.")
        { Sweeps = [sweep] };
        Curve[] curves = sweep.Parametric(Parameter.Rho, x: MeanHeadway, y: MeanSpeed);
        figure.Add(new LinePlot("v = s/(a+s)", Headway, Speed with { Max = 1 }, curves));
        string fastest = Each(curves, curve => $"{Number(curve.Y[0])} for {curve.Name}");
        figure.Measured.Add($"At the longest headway, the speed is {fastest}.");
        figure.Choices.Add(
            "None. The curves are equilibria without noise, in which every vehicle has the same headway.");
        return figure;
    }

    public static PaperFigure Headways(
        PaperSweep byDensity, PaperSweep byPenetration, PaperSweep simulated, PaperSweep closures)
    {
        var figure = new PaperFigure(2, "The equilibrium law of the headway",
            "Headways settle to an inverse-gamma law. It narrows as density or penetration grows, "
            + "and a Monte Carlo run follows it closely once epsilon is small.")
        { Sweeps = [byDensity, byPenetration, simulated, closures] };
        static Curve[] Laws(PaperSweep sweep) =>
            [.. sweep.Points.Select(point => point.HeadwayDensity(sweep.Name(point)))];

        double longest = byDensity.Points.Select(point => 1.5 * MeanHeadway(point)).DefaultIfEmpty(1).Max();
        figure.Add(new LinePlot(ByDensity(byDensity), Headway with { Max = longest }, Density, Laws(byDensity)));
        figure.Add(new LinePlot(ByPenetration(byPenetration), Headway, Density, Laws(byPenetration)));
        string spreads = AtEach(byPenetration, byPenetration.Points, point =>
            Math.Sqrt(point.Final(Statistic.HeadwayVariance)) / MeanHeadway(point));
        figure.Measured.Add($"The standard deviation of the headway over its mean is {spreads}.");
        AddParticles(figure, simulated);
        AddWorstHeadways(figure, closures);

        figure.Choices.Add($"In (a), {byDensity.Values(Parameter.Rho)}. In (b), {byPenetration.Values(Parameter.P)}.");
        figure.Choices.Add($"In (c), {simulated.Values(Parameter.Epsilon)}; {simulated.Values(Parameter.P)}; "
            + $"{simulated.Values(Parameter.Mu)}; {simulated.Times()}; "
            + $"and headways that start {StartingHeadways(simulated)}.");
        figure.Choices.Add("Panel (d) is not in the paper. "
            + $"It shows where the law does worst among {closures.Values(Parameter.Rho)}, at {closures.Times()}.");
        return figure;
    }

    public static PaperFigure Speeds(PaperSweep byDensity, PaperSweep byPenetration, PaperSweep closures)
    {
        var figure = new PaperFigure(3, "The equilibrium law of the speed",
            "Speeds fall as density grows, and gather around their mean as penetration grows.")
        { Sweeps = [byDensity, byPenetration, closures] };
        static Curve[] Laws(PaperSweep sweep) =>
            [.. sweep.Points.Select(point => point.SpeedDensity(sweep.Name(point)))];

        figure.Add(new LinePlot(ByDensity(byDensity), Speed, Density, Laws(byDensity)));
        figure.Add(new LinePlot(ByPenetration(byPenetration), Speed, Density, Laws(byPenetration)));
        figure.Measured.Add($"The mean speed is {AtEach(byDensity, byDensity.Points, MeanSpeed)}.");
        string spreads = AtEach(byPenetration, byPenetration.Points, point =>
            Math.Sqrt(point.Final(Statistic.SpeedVariance)));
        figure.Measured.Add($"Its standard deviation is {spreads}.");
        AddWorstSpeeds(figure, closures);
        figure.Choices.Add($"{byDensity.Values(Parameter.A)}, and the densities and penetration rates of figure 2. "
            + "Panel (c) is not in the paper.");
        return figure;
    }

    private static void AddParticles(PaperFigure figure, PaperSweep sweep)
    {
        var particles = sweep.Simulated.Select(point => point.HeadwayDensity(sweep.Name(point)));
        var laws = sweep.Points
            .Where(point => point.IsExact)
            .Select(law => law.HeadwayDensity(sweep.Name(law, Parameter.Epsilon)))
            .DistinctBy(curve => curve.Name);
        string title = $"Particles against the law, {sweep.Values(Parameter.Rho)}";
        figure.Add(new LinePlot(title, Headway, Density, [.. particles, .. laws]));
        string distances = AtEach(sweep, sweep.Simulated, point => L1Distance.OfHeadways(point, sweep.Law(point)));
        figure.Measured.Add($"In (c), the L1 distance from the particles to the law is {distances}.");
    }

    private static void AddWorstHeadways(PaperFigure figure, PaperSweep closures)
    {
        if (Worst(closures) is not { } worst)
        {
            return;
        }

        var law = closures.Law(worst)!;
        double toPaper = L1Distance.OfHeadways(worst, law);
        double toFiniteA = L1Distance.OfHeadways(worst, closures.Law(worst, Closure.FiniteA));
        figure.Add(BothClosures(closures, worst, Headway, (point, name) => point.HeadwayDensity(name)));
        figure.Measured.Add(
            $"In (d), it is {Number(toPaper)} to the paper's law and {Number(toFiniteA)} to the finite-a law.");
        figure.DepartsIf(toPaper > ToleratedDistance,
            $"The law is far off{At(closures.Label(worst))}, with {closures.Values(Parameter.Epsilon)}. "
            + $"It assumes that headways are much shorter than a, but their mean is {Number(MeanHeadway(law))} and "
            + $"a is {Number(worst.Point.Scenario.A)}. The finite-a law drops that assumption.");
    }

    private static void AddWorstSpeeds(PaperFigure figure, PaperSweep closures)
    {
        if (Worst(closures) is not { } worst)
        {
            return;
        }

        figure.Add(BothClosures(closures, worst, Speed, (point, name) => point.SpeedDensity(name)));
        string means = Each(WithLaws(closures, worst), point =>
            $"{Number(MeanSpeed(point))} ({closures.Name(point, Parameter.Rho)})");
        figure.Measured.Add($"In (c), the mean speed is {means}.");
        var law = closures.Law(worst)!;
        double wider = Math.Sqrt(worst.Final(Statistic.SpeedVariance) / law.Final(Statistic.SpeedVariance)) - 1;
        figure.DepartsIf(wider > ToleratedWidening,
            $"With {closures.Values(Parameter.Epsilon)}, the particles' speeds{At(closures.Label(worst))} spread "
            + $"{Percent(wider)} wider than the paper's law has them, for the reason under figure 2.");
    }

    /// <summary>The simulated point that lies furthest from the paper's law.</summary>
    private static PointResult? Worst(PaperSweep closures) => closures.Simulated
        .Where(point => closures.Law(point) is not null)
        .MaxBy(point => L1Distance.OfHeadways(point, closures.Law(point)));

    private static LinePlot BothClosures(
        PaperSweep closures, PointResult simulated, PlotAxis xAxis, Func<PointResult, string, Curve> curveOf)
    {
        var curves = WithLaws(closures, simulated).Select(point => curveOf(point, closures.Name(point, Parameter.Rho)));
        return new($"Added: both closures{At(closures.Label(simulated))}", xAxis, Density, [.. curves]);
    }

    private static PointResult[] WithLaws(PaperSweep closures, PointResult simulated) =>
        [simulated, .. closures.Beside(simulated, Solvers.Equilibrium)];

    private static string ByDensity(PaperSweep sweep) => $"By density, {sweep.Values(Parameter.P)}";

    private static string ByPenetration(PaperSweep sweep) => $"By penetration, {sweep.Values(Parameter.Rho)}";

    private static double MeanHeadway(PointResult point) => point.Final(Statistic.MeanHeadway);

    private static double MeanSpeed(PointResult point) => point.Final(Statistic.MeanSpeed);
}
