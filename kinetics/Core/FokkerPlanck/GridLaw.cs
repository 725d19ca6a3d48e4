namespace FtlOrleans.Kinetics.Core;

/// <summary>Shares at the nodes of the <see cref="HeadwayGrid"/>, read as a law. Each is spread halfway to its neighbours.</summary>
internal sealed class GridLaw : IHeadwayLaw
{
    private readonly double[] edges, shareAbove;
    private readonly double unit;

    /// <summary>The law of headways that are <paramref name="unit"/> times the nodes.</summary>
    public GridLaw(HeadwayGrid grid, double[] shares, double unit, double a)
    {
        (this.unit, edges, shareAbove) = (unit, grid.Edges, new double[grid.Edges.Length]);
        for (int i = shares.Length - 1; i >= 0; i--)
        {
            shareAbove[i] = shareAbove[i + 1] + shares[i];
        }

        (double Mean, double Variance) Of(Func<double, double> quantity)
        {
            double[] values = Array.ConvertAll(grid.Nodes, node => quantity(unit * node));
            double mean = 0, variance = 0;
            for (int i = 0; i < values.Length; i++)
            {
                mean += shares[i] * values[i];
            }

            for (int i = 0; i < values.Length; i++)
            {
                variance += shares[i] * (values[i] - mean) * (values[i] - mean);
            }

            return (mean, variance);
        }

        var (headway, speed) = (Of(s => s), Of(s => TrafficLaws.Speed(s, a)));
        Moments = new(1, headway.Mean, headway.Variance, speed.Mean, speed.Variance);
    }

    public Moments Moments { get; }

    public double Between(double from, double to) => Math.Max(0, Above(from) - Above(to));

    private double Above(double headway)
    {
        double x = headway > 0 ? headway / unit : 0;
        int found = Array.BinarySearch(edges, x), node = found < 0 ? ~found - 1 : found;
        return node + 1 == edges.Length
            ? 0
            : shareAbove[node] + ((shareAbove[node + 1] - shareAbove[node]) * (x - edges[node]) / (edges[node + 1] - edges[node]));
    }
}
