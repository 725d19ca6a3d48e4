namespace FtlOrleans.Kinetics.Core;

/// <summary>Turns a law of headways into histograms and an observation.</summary>
internal static class HeadwayLawExtensions
{
    /// <summary>The share of vehicles in each headway bin.</summary>
    public static double[] HeadwayBins(this IHeadwayLaw law, Bins bins) =>
        Shares(law, Bins.HeadwayCount, bins.HeadwayEdge);

    /// <summary>The share of vehicles in each speed bin.</summary>
    public static double[] SpeedBins(this IHeadwayLaw law, Bins bins, double a) =>
        Shares(law, bins.SpeedCount, bin => TrafficLaws.Headway(bins.SpeedEdge(bin), a));

    /// <summary>The observation of a solver with no road whose headways follow this law.</summary>
    public static Observation Observe(this IHeadwayLaw law, Scenario scenario)
    {
        var bins = Bins.For(scenario);
        var moments = law.Moments with { Weight = scenario.Density };
        return Observation.Uniform(moments, law.HeadwayBins(bins), law.SpeedBins(bins, scenario.A));
    }

    private static double[] Shares(IHeadwayLaw law, int count, Func<int, double> headwayAtEdge)
    {
        var shares = new double[count];
        double from = 0;
        for (int bin = 0; bin < count; bin++)
        {
            double to = headwayAtEdge(bin + 1);
            shares[bin] = law.Between(from, to);
            from = to;
        }

        return shares;
    }
}
