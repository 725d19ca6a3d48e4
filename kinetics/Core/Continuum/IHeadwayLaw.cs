namespace FtlOrleans.Kinetics.Core;

/// <summary>A distribution of headways that is known as a function, and not by a sample.</summary>
public interface IHeadwayLaw
{
    /// <summary>The moments of headway and speed, with weight 1. An infinite variance is NaN.</summary>
    Moments Moments { get; }

    /// <summary>The share of vehicles with a headway in [from, to). The end may be infinite.</summary>
    double Between(double from, double to);
}

public static class HeadwayLaws
{
    public static double[] HeadwayBins(this IHeadwayLaw law, Bins bins) => Shares(law, Bins.HeadwayCount, bins.HeadwayEdge);

    public static double[] SpeedBins(this IHeadwayLaw law, Bins bins, double a) =>
        Shares(law, bins.SpeedCount, bin => HeadwayAt(bins.SpeedEdge(bin), a));

    /// <summary>The observation of a solver with no road whose headways follow this law.</summary>
    public static Observation Observe(this IHeadwayLaw law, Scenario scenario)
    {
        var bins = Bins.For(scenario);
        return Observation.Uniform(law.Moments with { Weight = scenario.Density }, law.HeadwayBins(bins), law.SpeedBins(bins, scenario.A));
    }

    /// <summary>The headway s = a·v/(1−v) of a vehicle with speed v.</summary>
    public static double HeadwayAt(double speed, double a) => a * speed / (1 - speed);

    private static double[] Shares(IHeadwayLaw law, int count, Func<int, double> edge)
    {
        var shares = new double[count];
        double from = 0;
        for (int bin = 0; bin < count; bin++)
        {
            double to = edge(bin + 1);
            (shares[bin], from) = (law.Between(from, to), to);
        }

        return shares;
    }
}
