using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Kinetics;

/// <summary>The relations between density, headway and speed in Piccoli, Tosin and Zanella (ZAMP 2020).</summary>
public static class Traffic
{
    /// <summary>The speed v = s/(a+s) of a vehicle with headway s, where a is the least time headway.</summary>
    public static double Speed(double headway, double a) => TrafficLaws.Speed(headway, a);

    /// <summary>The headway s_d = (1/ρ − 1)² that driver assistance steers toward.</summary>
    public static double DesiredHeadway(double density) => TrafficLaws.DesiredHeadway(density);
}
