using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using static FtlOrleans.Reports.Phrases;

namespace FtlOrleans.Reports;

/// <summary>Figures 4, 5 and 7: what the penetration rate does to the speed variance and flux with no road.</summary>
internal static class EffectFigures
{
    /// <summary>Particles depart from the paper's law if they differ from it by more than this share.</summary>
    private const double ToleratedDifference = 0.05;

    /// <summary>Traffic has no equilibrium if its mean speed falls below this share of the first one.</summary>
    private const double LeastSettledSpeed = 0.9;

    private static readonly PlotAxis Penetration = new("penetration rate p") { Min = 0 };
    private static readonly PlotAxis Density = new("density rho") { Min = 0 };
    private static readonly PlotAxis Variance = new("speed variance") { Min = 0 };
    private static readonly PlotAxis Flux = new("flux q") { Min = 0 };

    public static PaperFigure SpeedVariance(PaperSweep byPenetration, PaperSweep byDensity, PaperSweep closures)
    {
        var figure = new PaperFigure(4, "The speed variance at equilibrium",
            "The variance falls as penetration grows, at every density. Against density it need not be monotone.")
        { Sweeps = [byPenetration, byDensity, closures] };
        Curve[] againstPenetration = byPenetration.Against(Parameter.P, Statistic.SpeedVariance);
        Curve[] againstDensity = byDensity.Against(Parameter.Rho, Statistic.SpeedVariance);
        figure.Add(new LinePlot("Against penetration", Penetration, Variance, againstPenetration));
        figure.Add(new LinePlot("Against density", Density, Variance, againstDensity));

        int falling = againstPenetration.Count(curve => curve.Y.SequenceEqual(curve.Y.OrderDescending()));
        figure.Measured.Add(
            $"The variance falls at every step in p on {falling} of the {againstPenetration.Length} curves of (a).");
        figure.Measured.Add($"In (b) it peaks at {Each(againstDensity, Peak)}.");
        CompareClosures(figure, closures, Variance, Statistic.SpeedVariance, "variance");
        figure.Choices.Add($"In (a), {byPenetration.Values(Parameter.Rho)}. In (b), {byDensity.Values(Parameter.P)}. "
            + "Panel (c) is not in the paper.");
        return figure;
    }

    public static PaperFigure Reduction(PaperSweep byPenetration, PaperSweep drift)
    {
        var figure = new PaperFigure(5, "The penetration needed for a cut in speed variance",
            "A larger cut from the uncontrolled equilibrium needs more assisted vehicles, "
            + "and even p = 1 gives only a limited one.")
        { Sweeps = [byPenetration, drift] };
        Curve[] needed = byPenetration.Parametric(
            Parameter.P,
            x: point => point[point.LastTime, Effect.VarianceReduction].Mean,
            y: point => point.Point.Scenario.P);
        figure.Add(new LinePlot("From the paper's law", new("variance reduction") { Min = 0 }, Penetration, needed));
        string largest = Each(needed, curve => $"{Percent(curve.X.Max())} for {curve.Name}");
        figure.Measured.Add($"The largest reduction is {largest}.");

        string density = drift.Values(Parameter.Rho);
        var assisted = drift.Points.Where(point => point.Point.Scenario.P > 0);
        Curve[] speeds = drift.OverTime(drift.Points, (point, time) => point[time, Statistic.MeanSpeed]);
        Curve[] cuts = drift.OverTime(assisted, (point, time) => point[time, Effect.VarianceReduction]);
        figure.Add(new LinePlot($"Added: the mean speed over time, {density}", "time t", "mean speed", speeds));
        figure.Add(new LinePlot($"Added: the reduction over time, {density}", "time t", "variance reduction", cuts));
        foreach (var point in drift.Simulated)
        {
            if (drift.Law(point) is { } law)
            {
                DescribeDrift(figure, drift, point, law);
            }
        }

        figure.Choices.Add($"In (a), {byPenetration.Values(Parameter.Rho)}.");
        figure.Choices.Add($"Panels (b) and (c) are not in the paper. They use {drift.Values(Parameter.Epsilon)}, "
            + $"and headways that start {StartingHeadways(drift)}.");
        return figure;
    }

    public static PaperFigure FundamentalDiagram(PaperSweep byDensity, PaperSweep closures)
    {
        var figure = new PaperFigure(7, "The fundamental diagram",
            "Driver assistance leaves the flux all but unchanged, apart from a slight gain near capacity.")
        { Sweeps = [byDensity, closures] };
        Curve[] diagrams = byDensity.Against(Parameter.Rho, Statistic.Flux);
        figure.Add(new LinePlot("From the paper's law", Density, Flux, diagrams));
        figure.Measured.Add($"On this grid of densities, capacity is {Each(diagrams, Peak)}.");
        if (diagrams is [var first, .., var last])
        {
            double change = (last.Y.Max() / first.Y.Max()) - 1;
            figure.Measured.Add($"From {first.Name} to {last.Name} it changes by {Percent(change)}.");
        }

        CompareClosures(figure, closures, Flux, Statistic.Flux, "flux");
        figure.Choices.Add($"{byDensity.Values(Parameter.P)}. Panel (b) is not in the paper.");
        return figure;
    }

    private static void DescribeDrift(PaperFigure figure, PaperSweep drift, PointResult point, PointResult law)
    {
        string first = $"t = {Number(drift.Spec.Times[0])}";
        string last = $"t = {Number(drift.Spec.Times[^1])}";
        double firstShare = point[0, Statistic.MeanSpeed].Mean / law.Final(Statistic.MeanSpeed);
        double lastShare = point.Final(Statistic.MeanSpeed) / law.Final(Statistic.MeanSpeed);
        figure.Measured.Add($"The particles' mean speed{At(drift.Label(point))} is {Number(firstShare)} "
            + $"of the law's at {first}, and {Number(lastShare)} at {last}.");
        if (point.Point.Scenario.P > 0)
        {
            figure.Measured.Add($"Their reduction is {Percent(point[0, Effect.VarianceReduction])} at {first} and "
                + $"{Percent(point[drift.LastTime, Effect.VarianceReduction])} at {last}. "
                + $"The law gives {Percent(law[0, Effect.VarianceReduction].Mean)}.");
        }

        figure.DepartsIf(point.Point.Scenario.P == 0 && lastShare < LeastSettledSpeed * firstShare,
            "The uncontrolled traffic that the reduction is measured from has no equilibrium at a finite a. "
            + "Its mean headway is conserved but escapes into the tail, so most vehicles keep slowing down. "
            + "A simulated reduction holds only for a stated time.");
    }

    private static string Peak(Curve curve)
    {
        int highest = curve.Y.Index().MaxBy(value => value.Item).Index;
        return $"{Number(curve.Y.Max())} at rho = {Number(curve.X[highest])} for {curve.Name}";
    }

    /// <summary>Adds a panel of the particles against both laws, and says how far off each law is.</summary>
    private static void CompareClosures(
        PaperFigure figure, PaperSweep closures, PlotAxis yAxis, Statistic statistic, string name)
    {
        double Ratio(PointResult point, Closure closure) =>
            closures.Law(point, closure) is { } law ? point.Final(statistic) / law.Final(statistic) : double.NaN;

        string epsilon = closures.Values(Parameter.Epsilon);
        string title = $"Added: both closures, {closures.Values(Parameter.P)}, {epsilon}";
        figure.Add(new LinePlot(title, Density.Label, yAxis, closures.Against(Parameter.Rho, statistic)));

        double[] toPaper = [.. closures.Simulated.Select(point => Ratio(point, Closure.Paper))];
        double[] toFiniteA = [.. closures.Simulated.Select(point => Ratio(point, Closure.FiniteA))];
        figure.Measured.Add($"At {closures.Times()} the particles' {name} is {Range(toPaper)} times that of the "
            + $"paper's law, and {Range(toFiniteA)} times that of the finite-a law.");
        double furthest = toPaper.Select(ratio => Math.Abs(ratio - 1)).DefaultIfEmpty().Max();
        figure.DepartsIf(furthest > ToleratedDifference,
            $"With {epsilon}, the simulated {name} is up to {Percent(furthest)} away from what the paper's law gives.");
    }
}
