namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// The histogram bins of a scenario: equal ones from 0 up to a round range, then one that holds the rest.
/// The ranges follow the density and the initial headways, never p or μ, so that such points compare bin by bin.
/// </summary>
public readonly record struct Bins(double HeadwayRange, double SpeedRange)
{
    public const int EqualHeadwayBins = 100;
    public const int EqualSpeedBins = 50;
    public const int HeadwayCount = EqualHeadwayBins + 1;

    /// <summary>The equal bins reach at least this many times the typical headway.</summary>
    private const double TypicalHeadwaysInRange = 3.5;

    /// <summary>No bin is left over where the equal ones reach the top speed, 1.</summary>
    public int SpeedCount => SpeedRange < 1 ? EqualSpeedBins + 1 : EqualSpeedBins;

    public static Bins For(Scenario scenario)
    {
        if (!scenario.HasHeadways)
        {
            return new(HeadwayRange: 1, SpeedRange: 1);
        }

        double typical = scenario.Starts.Max(start =>
            Math.Max(scenario.DesiredHeadwayInCell(start.Density), start.Headways.Mean(start.Density, scenario)));
        double headwayRange = RoundUp(TypicalHeadwaysInRange * (typical > 0 ? typical : 1));

        // A rule's own law of speed need not rise with the headway.
        double speedRange = scenario.Rule is { Speed: not null }
            ? 1
            : Math.Min(1, RoundUp(TrafficLaws.Speed(headwayRange, scenario.A)));
        return new(headwayRange, speedRange);
    }

    /// <summary>The lower edge of a bin; past the last one, infinity.</summary>
    public double HeadwayEdge(int bin) =>
        bin > EqualHeadwayBins ? double.PositiveInfinity : Edge(HeadwayRange, bin, EqualHeadwayBins);

    /// <summary>The lower edge of a bin; past the last one, 1.</summary>
    public double SpeedEdge(int bin) => bin > EqualSpeedBins ? 1 : Edge(SpeedRange, bin, EqualSpeedBins);

    // In decimal, so that an edge prints as 0.6 and not 0.6000000000000001.
    private static double Edge(double range, int bin, int bins) => (double)((decimal)range * bin / bins);

    /// <summary>The next of 1, 2, 4 or 5 times a power of ten, between 1e-12 and 1e15.</summary>
    private static double RoundUp(double value)
    {
        decimal power = 1;
        decimal wanted = (decimal)Math.Clamp(value, 1e-12, 1e15);
        while (power > wanted)
        {
            power /= 10;
        }

        while (power * 5 < wanted)
        {
            power *= 10;
        }

        foreach (int multiple in (ReadOnlySpan<int>)[1, 2, 4])
        {
            if (power * multiple >= wanted)
            {
                return (double)(power * multiple);
            }
        }

        return (double)(power * 5);
    }
}
