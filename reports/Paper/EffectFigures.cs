using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;
using static FtlOrleans.Reports.Say;

namespace FtlOrleans.Reports;

/// <summary>Figures 4, 5 and 7: what the penetration rate does to the speed variance and the flux of uniform traffic.</summary>
internal static class EffectFigures
{
    private static readonly PlotAxis Penetration = new("penetration rate p") { Min = 0 }, Density = new("density rho") { Min = 0 };
    private static readonly PlotAxis Variance = new("speed variance") { Min = 0 }, Flux = new("flux q") { Min = 0 };

    public static PaperFigure SpeedVariance(PaperSweep byPenetration, PaperSweep byDensity, PaperSweep closures)
    {
        var figure = new PaperFigure(4, "The speed variance at equilibrium",
            "The variance falls as penetration grows, at every density. Against density it need not be monotone.")
        { Sweeps = [byPenetration, byDensity, closures] };
        Curve[] falling = byPenetration.Against(Parameter.P, Statistic.SpeedVariance);
        Curve[] humps = byDensity.Against(Parameter.Rho, Statistic.SpeedVariance);
        figure.Add(new LinePlot("Against penetration", Penetration, Variance, falling));
        figure.Add(new LinePlot("Against density", Density, Variance, humps));
        figure.Add(Compared(closures, Variance, Statistic.SpeedVariance));
        figure.Measured.Add("The variance falls at every step in p on "
            + $"{falling.Count(curve => curve.Y.SequenceEqual(curve.Y.OrderDescending()))} of the {falling.Length} curves of (a).");
        figure.Measured.Add($"In (b) it peaks at {Each(humps, Peak)}.");
        Judge(figure, closures, Statistic.SpeedVariance, "variance");
        figure.Choices.Add($"In (a), {byPenetration.Setting(Parameter.Rho)}. In (b), {byDensity.Setting(Parameter.P)}. "
            + "Panel (c) is not in the paper.");
        return figure;
    }

    public static PaperFigure Reduction(PaperSweep byPenetration, PaperSweep drift)
    {
        var figure = new PaperFigure(5, "The penetration needed for a cut in speed variance",
            "A larger cut from the uncontrolled equilibrium needs more assisted vehicles, and even p = 1 gives only a limited one.")
        { Sweeps = [byPenetration, drift] };
        Curve[] needed = [.. byPenetration.Along(Parameter.P).Select(line => new Curve(line.Name,
            [.. line.Points.Select(point => point[point.LastTime, Effect.VarianceReduction].Mean)],
            [.. line.Points.Select(point => point.Point.Scenario.P)]))];
        figure.Add(new LinePlot("From the paper's law", new("variance reduction") { Min = 0 }, Penetration, needed));
        figure.Add(new LinePlot($"Added: the mean speed over time, {drift.Setting(Parameter.Rho)}", "time t", "mean speed",
            drift.OverTime(drift.Points, (point, time) => point[time, Statistic.MeanSpeed])));
        var assisted = drift.Points.Where(point => point.Point.Scenario.P > 0).ToList();
        figure.Add(new LinePlot($"Added: the reduction over time, {drift.Setting(Parameter.Rho)}", "time t", "variance reduction",
            drift.OverTime(assisted, (point, time) => point[time, Effect.VarianceReduction])));

        figure.Measured.Add($"The largest reduction is {Each(needed, curve => $"{Percent(curve.X.Max())} for {curve.Name}")}.");
        string first = $"t = {Number(drift.Spec.Times[0])}", last = $"t = {Number(drift.Spec.Times[^1])}";
        foreach (var point in drift.Simulated)
        {
            if (drift.Law(point) is not { } law)
            {
                continue;
            }

            double Share(int time) => point[time, Statistic.MeanSpeed].Mean / law.Final(Statistic.MeanSpeed);
            figure.Measured.Add($"The particles' mean speed{At(drift.Label(point))} is {Number(Share(0))} of the law's at {first}, "
                + $"and {Number(Share(drift.Last))} at {last}.");
            if (point.Point.Scenario.P > 0)
            {
                figure.Measured.Add($"Their reduction is {Percent(point[0, Effect.VarianceReduction])} at {first} and "
                    + $"{Percent(point[drift.Last, Effect.VarianceReduction])} at {last}. "
                    + $"The law gives {Percent(law[0, Effect.VarianceReduction].Mean)}.");
            }

            figure.DepartsIf(point.Point.Scenario.P == 0 && Share(drift.Last) < 0.9 * Share(0),
                "The uncontrolled traffic that the reduction is measured from has no equilibrium at a finite a. "
                + "Its mean headway is conserved "
                + "but escapes into the tail, so most vehicles keep slowing down. A simulated reduction holds only for a stated time.");
        }

        figure.Choices.Add($"In (a), {byPenetration.Setting(Parameter.Rho)}.");
        figure.Choices.Add($"Panels (b) and (c) are not in the paper. They use {drift.Setting(Parameter.Epsilon)}, "
            + $"and headways that start {Start(drift)}.");
        return figure;
    }

    public static PaperFigure FundamentalDiagram(PaperSweep byDensity, PaperSweep closures)
    {
        var figure = new PaperFigure(7, "The fundamental diagram",
            "Driver assistance leaves the flux all but unchanged, apart from a slight gain near capacity.")
        { Sweeps = [byDensity, closures] };
        Curve[] diagrams = byDensity.Against(Parameter.Rho, Statistic.Flux);
        figure.Add(new LinePlot("From the paper's law", Density, Flux, diagrams));
        figure.Add(Compared(closures, Flux, Statistic.Flux));
        figure.Measured.Add($"On this grid of densities, capacity is {Each(diagrams, Peak)}.");
        if (diagrams is [var least, .., var most])
        {
            figure.Measured.Add($"From {least.Name} to {most.Name} it changes by {Percent((most.Y.Max() / least.Y.Max()) - 1)}.");
        }

        Judge(figure, closures, Statistic.Flux, "flux");
        figure.Choices.Add($"{byDensity.Setting(Parameter.P)}. Panel (b) is not in the paper.");
        return figure;
    }

    private static string Peak(Curve curve) =>
        $"{Number(curve.Y.Max())} at rho = {Number(curve.X[curve.Y.Index().MaxBy(value => value.Item).Index])} for {curve.Name}";

    private static LinePlot Compared(PaperSweep closures, PlotAxis up, Statistic statistic) =>
        new($"Added: both closures, {closures.Setting(Parameter.P)}, {closures.Setting(Parameter.Epsilon)}", Density.Label, up,
            closures.Against(Parameter.Rho, statistic));

    private static void Judge(PaperFigure figure, PaperSweep closures, Statistic statistic, string name)
    {
        double[] Ratios(Closure closure) =>
            [.. closures.Simulated.Select(point =>
                point.Final(statistic) / (closures.Law(point, closure)?.Final(statistic) ?? double.NaN))];

        double[] paper = Ratios(Closure.Paper);
        figure.Measured.Add($"At {closures.Times()} the particles' {name} is {Range(paper)} times that of the paper's law, "
            + $"and {Range(Ratios(Closure.FiniteA))} times that of the finite-a law.");
        figure.DepartsIf(paper.Any(ratio => Math.Abs(ratio - 1) > 0.05),
            $"With {closures.Setting(Parameter.Epsilon)}, the simulated {name} is up to "
            + $"{Percent(paper.Select(ratio => Math.Abs(ratio - 1)).DefaultIfEmpty().Max())} away from what the paper's law gives.");
    }
}
