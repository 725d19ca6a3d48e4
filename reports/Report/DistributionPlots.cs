using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Reports;

/// <summary>A point's histograms of headway and speed, under the densities of the equilibrium laws.</summary>
internal static class DistributionPlots
{
    private const int Samples = 150, FewestBins = 30, MostCells = 50;

    public static Plot[] Of(PointDetail point, Func<string, string> title)
    {
        var scenario = point.Point.Scenario;
        var laws = Mixture(point, Closure.Paper);

        // Solving the finite-a law for every cell of a road would take longer than the rest of the report.
        bool finite = !scenario.HasRoad && scenario.Uses(Parameter.Sigma2) && scenario.P * scenario.Mu > 0;
        var finiteLaws = finite ? Mixture(point, Closure.FiniteA) : [];

        Plot Draw(string quantity, double[] probabilities, int bins, Func<int, double> edge, Func<EquilibriumLaw, double, double> density)
        {
            // A long thin tail would squeeze the hump into a corner.
            double rest = probabilities.Length > bins ? probabilities[bins] : 0;
            while (bins > FewestBins && rest + probabilities[bins - 1] < 0.005)
            {
                rest += probabilities[--bins];
            }

            double[] edges = new double[bins + 1], heights = new double[bins];
            for (int bin = 0; bin < bins; bin++)
            {
                edges[bin + 1] = edge(bin + 1);
                heights[bin] = probabilities[bin] / (edges[bin + 1] - edges[bin]);
            }

            Curve Law(string name, List<WeightedLaw> mixture)
            {
                double[] xs = new double[Samples], ys = new double[Samples];
                for (int i = 0; i < Samples; i++)
                {
                    xs[i] = edges[^1] * (i + 0.5) / Samples;
                    foreach (var (weight, law) in mixture)
                    {
                        ys[i] += weight * density(law, xs[i]);
                    }
                }

                return new(name, xs, ys);
            }

            List<Curve> curves = [new(scenario.Solver.Name, edges, heights) { Style = CurveStyle.Histogram }, Law("paper's equilibrium", laws)];
            if (finite)
            {
                curves.Add(Law("finite-a equilibrium", finiteLaws));
            }

            string beyond = rest < 0.001
                ? "" : $" ({Wording.Number(100 * rest, rest < 0.1 ? 2 : 3)}% lie beyond {Wording.Number(edges[^1])})";
            return new LinePlot(title(AxisPlot.Title(quantity)), quantity + beyond, "probability density", curves);
        }

        return
        [
            Draw("headway", point.Headways, Bins.EqualHeadwayBins, point.Bins.HeadwayEdge, (law, s) => law.HeadwayDensity(s)),
            Draw("speed", point.Speeds, Bins.EqualSpeedBins, point.Bins.SpeedEdge, (law, v) => law.SpeedDensity(v)),
        ];
    }

    /// <summary>The law of a solver with no road, or those of a road's cells. Where pμ = 0 a cell keeps its own mean headway.</summary>
    private static List<WeightedLaw> Mixture(PointDetail point, Closure closure)
    {
        var scenario = point.Point.Scenario with { Closure = closure };
        if (point.Densities.Count == 0)
        {
            return [new(1, EquilibriumLaw.For(scenario, ClosureCheck.MeanHeadway(scenario)))];
        }

        var density = point.Densities[^1].Y;
        var cells = Picking.Evenly([.. Enumerable.Range(0, density.Count).Where(cell => density[cell] > 0)], MostCells);
        double total = cells.Sum(cell => density[cell]);
        bool steered = ClosureCheck.IsSteered(scenario);
        return cells.ConvertAll(cell => new WeightedLaw(density[cell] / total,
            EquilibriumLaw.For(scenario, steered ? TrafficLaws.DesiredHeadwayInCell(density[cell]) : point.MeanHeadways[cell])));
    }

    private sealed record WeightedLaw(double Weight, EquilibriumLaw Law);
}
