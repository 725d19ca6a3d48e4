namespace FtlOrleans.Kinetics.Core;

/// <summary>Headways in units of their mean: 0, then about 0.001 to 10⁷, closest around a node at 1.</summary>
internal sealed class HeadwayGrid
{
    private static readonly HeadwayGrid Usual = new(1), Fine = new(8);

    /// <summary>Past 0, the nodes are exp(2·sinh ξ) at equal steps in ξ.</summary>
    private HeadwayGrid(int refinement)
    {
        var places = Enumerable.Range(-490 * refinement, (1190 * refinement) + 1).Select(index => 0.004 * index / refinement);
        Nodes = [0, .. places.Select(place => PortableMath.Exp(PortableMath.Exp(place) - PortableMath.Exp(-place)))];
        Edges = [0, .. Nodes.Zip(Nodes.Skip(1), (low, high) => (low + high) / 2), Nodes[^1]];
    }

    public double[] Nodes { get; }

    /// <summary>Where each node's share begins, halfway from the node below, and where the last one ends.</summary>
    public double[] Edges { get; }

    /// <summary>Headways that start far below s_d are squeezed together on their way up, and need the finer grid.</summary>
    public static HeadwayGrid For(Scenario scenario) =>
        scenario.P * scenario.Mu * TrafficLaws.DesiredHeadway(scenario.Density) > 30 * scenario.Headways.Mean(scenario.Density) ? Fine : Usual;

    /// <summary>The shares at the nodes of a law that is uniform on 1 ± halfWidth. They keep its mass and its mean.</summary>
    public double[] Uniform(double halfWidth)
    {
        var shares = new double[Nodes.Length];
        if (halfWidth < 1e-9)
        {
            shares[Array.IndexOf(Nodes, 1)] = 1;
            return shares;
        }

        for (int i = 0; i + 1 < Nodes.Length; i++)
        {
            double from = Math.Max(Nodes[i] - 1, -halfWidth), to = Math.Min(Nodes[i + 1] - 1, halfWidth);
            if (from < to)
            {
                double share = (to - from) / (2 * halfWidth), upper = (((from + to) / 2) - (Nodes[i] - 1)) / (Nodes[i + 1] - Nodes[i]);
                shares[i] += share * (1 - upper);
                shares[i + 1] += share * upper;
            }
        }

        return shares;
    }
}
