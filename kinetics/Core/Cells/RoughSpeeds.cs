namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// Speeds that are good enough for an estimate, and quick. A user's formula that leaves its range fails the run, not
/// the estimate, so nothing here throws.
/// </summary>
internal sealed class RoughSpeeds(Scenario scenario)
{
    private const int RoundsOfSearch = 20;
    private const int HeadwaysSampled = 8;

    /// <summary>The speed at the headway s_d(ρ).</summary>
    public double Desired(double density) => Of(DesiredHeadway(density), density);

    /// <summary>The mean speed of a block at t = 0. For an equilibrium it is the speed of the mean headway.</summary>
    public double MeanOf(Block block)
    {
        var (least, most, isEquilibrium) = block.Headways;
        if (isEquilibrium || scenario.Knudsen == 0)
        {
            return Desired(block.Density);
        }

        double a = scenario.A;
        double width = most - least;
        bool hasPapersSpeed = scenario.Rule is null or { HasPapersSpeed: true };
        if (hasPapersSpeed && width > 1e-3 * (a + least))
        {
            // The integral of s/(a+s).
            return 1 - (a * Math.Log((a + most) / (a + least)) / width);
        }

        double sum = 0;
        for (int i = 0; i < HeadwaysSampled; i++)
        {
            sum += Of(least + (width * (i + 0.5) / HeadwaysSampled), block.Density);
        }

        return sum / HeadwaysSampled;
    }

    /// <summary>Where the flux ρ·v(s_d(ρ)) is largest, by ternary search.</summary>
    public double CriticalDensity()
    {
        double low = 0;
        double high = 1;
        for (int round = 0; round < RoundsOfSearch; round++)
        {
            double lighter = low + ((high - low) / 3);
            double denser = high - ((high - low) / 3);
            if (lighter * Desired(lighter) < denser * Desired(denser))
            {
                low = lighter;
            }
            else
            {
                high = denser;
            }
        }

        return (low + high) / 2;
    }

    private double DesiredHeadway(double density)
    {
        double inCell = TrafficLaws.InCell(density);
        return scenario.DesiredHeadway?.Evaluate(new(Density: inCell), scenario.Values)
            ?? TrafficLaws.DesiredHeadway(inCell);
    }

    /// <summary>The speed of a vehicle's state, which is its headway unless a rule makes it the speed itself.</summary>
    private double Of(double state, double density)
    {
        double speed = scenario.Rule switch
        {
            { State: RuleState.Speed } => state,
            { Speed: { } formula } => formula.Evaluate(
                new(state, Density: density, DesiredHeadway: DesiredHeadway(density)), scenario.Values),
            _ => TrafficLaws.Speed(state, scenario.A),
        };
        return double.IsNaN(speed) ? 0 : Math.Clamp(speed, 0, 1);
    }
}
