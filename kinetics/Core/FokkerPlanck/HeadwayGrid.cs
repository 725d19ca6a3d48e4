namespace FtlOrleans.Kinetics.Core;

/// <summary>Headways in units of their mean: 0, then about 0.001 to 10⁷, closest around a node at 1.</summary>
internal sealed class HeadwayGrid
{
    // The usual grid's steps in ξ, and how many of them lie on each side of the node at 1.
    private const double StepWidth = 0.004;
    private const int StepsBelow = 490;
    private const int StepsAbove = 700;

    private static readonly HeadwayGrid Usual = new(refinement: 1);
    private static readonly HeadwayGrid Fine = new(refinement: 8);

    /// <summary>Past 0, the nodes are exp(2·sinh ξ) at equal steps in ξ.</summary>
    private HeadwayGrid(int refinement)
    {
        int count = ((StepsBelow + StepsAbove) * refinement) + 1;
        var places = Enumerable.Range(-StepsBelow * refinement, count).Select(index => StepWidth * index / refinement);
        Nodes = [0, .. places.Select(place => PortableMath.Exp(PortableMath.Exp(place) - PortableMath.Exp(-place)))];
        Edges = [0, .. Nodes.Zip(Nodes.Skip(1), (low, high) => (low + high) / 2), Nodes[^1]];
    }

    public double[] Nodes { get; }

    /// <summary>Where each node's share begins, halfway from the node below, and where the last one ends.</summary>
    public double[] Edges { get; }

    /// <summary>Headways that start far below s_d are squeezed together as they rise, and need a fine grid.</summary>
    public static HeadwayGrid For(Scenario scenario)
    {
        double target = scenario.P * scenario.Mu * scenario.DesiredHeadwayAt(scenario.Density);
        return target > 30 * scenario.Headways.Mean(scenario.Density, scenario) ? Fine : Usual;
    }

    /// <summary>The nodes' shares of a law that is uniform on 1 ± halfWidth. They keep its mass and its mean.</summary>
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
            // The part of the law between two nodes, measured from 1, is split between them by the lever rule.
            double from = Math.Max(Nodes[i] - 1, -halfWidth);
            double to = Math.Min(Nodes[i + 1] - 1, halfWidth);
            if (from < to)
            {
                double share = (to - from) / (2 * halfWidth);
                double upper = (((from + to) / 2) - (Nodes[i] - 1)) / (Nodes[i + 1] - Nodes[i]);
                shares[i] += share * (1 - upper);
                shares[i + 1] += share * upper;
            }
        }

        return shares;
    }
}
