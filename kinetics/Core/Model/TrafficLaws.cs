namespace FtlOrleans.Kinetics.Core;

/// <summary>The closed relations between density, headway and speed in Piccoli, Tosin and Zanella (ZAMP 2020).</summary>
public static class TrafficLaws
{
    /// <summary>The speed v = s/(a+s) of a vehicle with headway s, where a is the least time headway.</summary>
    public static double Speed(double headway, double a) => headway / (a + headway);

    /// <summary>The headway s_d = (1/ρ − 1)² that driver assistance steers toward.</summary>
    public static double DesiredHeadway(double density)
    {
        double root = (1 / density) - 1;
        return root * root;
    }

    /// <summary>s_d in a cell, whose density may be 0 or pass 1: ρ is clamped to [0.001, 1].</summary>
    public static double DesiredHeadwayInCell(double density) => DesiredHeadway(Math.Clamp(density, 0.001, 1));
}
