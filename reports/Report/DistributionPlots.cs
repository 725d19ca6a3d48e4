using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Reports;

/// <summary>A point's histograms of headway and speed, with the equilibrium laws of the paper's rule.</summary>
internal static class DistributionPlots
{
    private const int SamplesOfLaw = 150;
    private const int FewestBins = 30;
    private const int MostMixedCells = 50;

    /// <summary>The most probability that is cut off: a long thin tail would squeeze the hump into a corner.</summary>
    private const double MostCutTail = 0.005;

    private const double LeastMentionedTail = 0.001;

    /// <summary>Its plots. <paramref name="title"/> makes a title of a subject such as <c>Speed</c>.</summary>
    public static Plot[] Of(PointDetail point, Func<string, string> title)
    {
        var scenario = point.Point.Scenario;
        List<NamedMixture> laws = scenario.Rule is null ? PapersLaws(point) : [];

        Plot Draw(string quantity, Histogram histogram, Func<EquilibriumLaw, double, double> density)
        {
            var (edges, heights, tail) = histogram;
            var simulated = new Curve(scenario.Solver.Name, edges, heights) { Style = CurveStyle.Histogram };
            Curve[] curves = [simulated, .. laws.Select(law => LawCurve(law, edges[^1], density))];
            string label = quantity + TailNote(tail, edges[^1]);
            return new LinePlot(title(AxisPlot.Title(quantity)), label, "probability density", curves);
        }

        var speeds = WithoutTail(point.Speeds, Bins.EqualSpeedBins, point.Bins.SpeedEdge);
        var ofSpeeds = Draw("speed", speeds, (law, v) => law.SpeedDensity(v));
        if (!scenario.HasHeadways)
        {
            return [ofSpeeds];
        }

        var headways = WithoutTail(point.Headways, Bins.EqualHeadwayBins, point.Bins.HeadwayEdge);
        return [Draw("headway", headways, (law, s) => law.HeadwayDensity(s)), ofSpeeds];
    }

    private static List<NamedMixture> PapersLaws(PointDetail point)
    {
        var scenario = point.Point.Scenario;
        List<NamedMixture> laws = [new("paper's equilibrium", Mixture(point, Closure.Paper))];

        // Solving the finite-a law for every cell of a road would take longer than the rest of the report.
        if (!scenario.HasRoad && scenario.Uses(Parameter.Sigma2) && scenario.P * scenario.Mu > 0)
        {
            laws.Add(new("finite-a equilibrium", Mixture(point, Closure.FiniteA)));
        }

        return laws;
    }

    private static Histogram WithoutTail(double[] probabilities, int equalBins, Func<int, double> edge)
    {
        int bins = equalBins;
        double tail = probabilities.Length > bins ? probabilities[bins] : 0;
        while (bins > FewestBins && tail + probabilities[bins - 1] < MostCutTail)
        {
            tail += probabilities[bins - 1];
            bins--;
        }

        var edges = new double[bins + 1];
        var heights = new double[bins];
        for (int bin = 0; bin < bins; bin++)
        {
            edges[bin + 1] = edge(bin + 1);
            heights[bin] = probabilities[bin] / (edges[bin + 1] - edges[bin]);
        }

        return new(edges, heights, tail);
    }

    private static string TailNote(double tail, double lastEdge)
    {
        if (tail < LeastMentionedTail)
        {
            return "";
        }

        int digits = tail < 0.1 ? 2 : 3;
        return $" ({Wording.Number(100 * tail, digits)}% lie beyond {Wording.Number(lastEdge)})";
    }

    private static Curve LawCurve(NamedMixture mixture, double end, Func<EquilibriumLaw, double, double> density)
    {
        var xs = new double[SamplesOfLaw];
        var ys = new double[SamplesOfLaw];
        for (int i = 0; i < SamplesOfLaw; i++)
        {
            xs[i] = end * (i + 0.5) / SamplesOfLaw;
            foreach (var (weight, law) in mixture.Laws)
            {
                ys[i] += weight * density(law, xs[i]);
            }
        }

        return new(mixture.Name, xs, ys);
    }

    /// <summary>The law of uniform traffic, or those of a road's cells, weighted by their densities.</summary>
    private static List<WeightedLaw> Mixture(PointDetail point, Closure closure)
    {
        var scenario = point.Point.Scenario with { Closure = closure };
        if (point.Densities.Count == 0)
        {
            return [new(1, EquilibriumLaw.For(scenario, ClosureCheck.MeanHeadway(scenario)))];
        }

        var density = point.Densities[^1].Y;
        var occupied = Enumerable.Range(0, density.Count).Where(cell => density[cell] > 0);
        var cells = Subsample.Evenly([.. occupied], MostMixedCells);
        double total = cells.Sum(cell => density[cell]);
        bool isSteered = ClosureCheck.IsSteered(scenario);
        return cells.ConvertAll(cell =>
        {
            // Where pμ = 0 a cell keeps its own mean headway.
            double mean = isSteered ? scenario.DesiredHeadwayInCell(density[cell]) : point.MeanHeadways[cell];
            return new WeightedLaw(density[cell] / total, EquilibriumLaw.For(scenario, mean));
        });
    }

    /// <summary>Probability densities between edges, and the probability that lies beyond the last edge.</summary>
    private sealed record Histogram(double[] Edges, double[] Heights, double Tail);

    private sealed record WeightedLaw(double Weight, EquilibriumLaw Law);

    private sealed record NamedMixture(string Name, List<WeightedLaw> Laws);
}
