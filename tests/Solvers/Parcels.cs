namespace FtlOrleans.Tests;

/// <summary>
/// The second-order model with no mesh, and no code of the product's: parcels of fixed mass, each with its own headway.
/// A parcel's rear moves at its speed, so a sharp edge stays sharp. Parcels that meet stick together.
/// </summary>
internal static class Parcels
{
    private const int InBlock = 200;
    private const int InRamp = 40;
    private const int Steps = 6000;
    private const double StepLength = 3.0 / Steps;
    private const double Density = 0.37;
    private const double A = 10;

    /// <summary>pμ/(κ(ν+1)) at p = 0.63, μ = 0.41 and ε = 1e-2.</summary>
    private const double Pull = 0.63 * 0.41 / 1.01;

    /// <summary>The mean headway at t = 3 of a block on [−2, 0], whose density falls to 0 over a ramp.</summary>
    public static double MeanHeadwayOfBlock(double ramp)
    {
        List<double> edges = [-2];
        List<double> masses = [];
        void Add(double length, double density)
        {
            edges.Add(edges[^1] + length);
            masses.Add(length * density);
        }

        for (int i = 0; i < InBlock; i++)
        {
            Add((2 - (ramp / 2)) / InBlock, Density);
        }

        for (int i = 0; i < InRamp && ramp > 0; i++)
        {
            Add(ramp / InRamp, Density * (1 - ((i + 0.5) / InRamp)));
        }

        List<double> headways = [.. masses.Select(_ => 6.0)];
        for (int step = 0; step < Steps; step++)
        {
            MergeThoseThatMet(edges, masses, headways);
            Step(edges, masses, headways);
        }

        return masses.Zip(headways, (mass, headway) => mass * headway).Sum() / masses.Sum();
    }

    /// <summary>Keeps the mass and ρh, as a delta shock does.</summary>
    private static void MergeThoseThatMet(List<double> edges, List<double> masses, List<double> headways)
    {
        for (int i = masses.Count - 2; i >= 0; i--)
        {
            while (i + 1 < masses.Count && edges[i + 1] <= edges[i])
            {
                double mass = masses[i] + masses[i + 1];
                headways[i] = ((masses[i] * headways[i]) + (masses[i + 1] * headways[i + 1])) / mass;
                masses[i] = mass;
                edges.RemoveAt(i + 1);
                masses.RemoveAt(i + 1);
                headways.RemoveAt(i + 1);
            }
        }
    }

    private static void Step(List<double> edges, List<double> masses, List<double> headways)
    {
        for (int i = 0; i < headways.Count; i++)
        {
            double density = masses[i] / (edges[i + 1] - edges[i]);
            Assert.True(density > 0, "Two parcels have crossed.");
            double desired = Math.Pow((1 / Math.Clamp(density, 0.001, 1)) - 1, 2);
            headways[i] += Pull * density * (desired - headways[i]) * StepLength;
        }

        for (int i = 0; i < edges.Count; i++)
        {
            double headway = headways[Math.Min(i, headways.Count - 1)];
            edges[i] += StepLength * headway / (A + headway);
        }
    }
}
