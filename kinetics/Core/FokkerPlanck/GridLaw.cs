namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// Shares at the nodes of the <see cref="HeadwayGrid"/>, read as a law. Each is spread halfway to its neighbours.
/// </summary>
internal sealed class GridLaw : IHeadwayLaw
{
    private readonly double unit;
    private readonly double[] edges;

    /// <summary>The share of vehicles above each edge.</summary>
    private readonly double[] shareAbove;

    /// <summary>The law of headways that are <paramref name="unit"/> times the nodes.</summary>
    public GridLaw(HeadwayGrid grid, double[] shares, double unit, double a)
    {
        this.unit = unit;
        edges = grid.Edges;
        shareAbove = new double[edges.Length];
        for (int i = shares.Length - 1; i >= 0; i--)
        {
            shareAbove[i] = shareAbove[i + 1] + shares[i];
        }

        double[] headways = Array.ConvertAll(grid.Nodes, node => unit * node);
        double[] speeds = Array.ConvertAll(headways, headway => TrafficLaws.Speed(headway, a));
        var (meanHeadway, headwayVariance) = MeanAndVariance(headways, shares);
        var (meanSpeed, speedVariance) = MeanAndVariance(speeds, shares);
        Moments = new(1, meanHeadway, headwayVariance, meanSpeed, speedVariance);
    }

    public Moments Moments { get; }

    public double Between(double from, double to) => Math.Max(0, Above(from) - Above(to));

    private static (double Mean, double Variance) MeanAndVariance(double[] values, double[] shares)
    {
        double mean = 0;
        for (int i = 0; i < values.Length; i++)
        {
            mean += shares[i] * values[i];
        }

        double variance = 0;
        for (int i = 0; i < values.Length; i++)
        {
            variance += shares[i] * (values[i] - mean) * (values[i] - mean);
        }

        return (mean, variance);
    }

    /// <summary>The share of vehicles above a headway, interpolated between the edges around it.</summary>
    private double Above(double headway)
    {
        double x = headway > 0 ? headway / unit : 0;
        int found = Array.BinarySearch(edges, x);
        int below = found < 0 ? ~found - 1 : found;
        if (below + 1 == edges.Length)
        {
            return 0;
        }

        double change = shareAbove[below + 1] - shareAbove[below];
        return shareAbove[below] + (change * (x - edges[below]) / (edges[below + 1] - edges[below]));
    }
}
