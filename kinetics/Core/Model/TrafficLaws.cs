using System.Runtime.CompilerServices;

namespace FtlOrleans.Kinetics.Core;

/// <summary>The relations between density, headway and speed in Piccoli, Tosin and Zanella (ZAMP 2020).</summary>
public static class TrafficLaws
{
    /// <summary>A cell with less traffic counts as having this much, which keeps s_d finite.</summary>
    public const double LeastCellDensity = 0.001;

    /// <summary>The speed v of a vehicle with headway s, where a is the least time headway.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Speed(double headway, double a) => Speed<ScalarLanes, double>(headway, a);

    /// <summary>The law of speed, v = s/(a+s), for each vehicle of a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static T Speed<TLanes, T>(T headway, T a)
        where TLanes : ILanes<T> => TLanes.Divide(headway, TLanes.Add(a, headway));

    /// <summary>The inverse of the law of speed: the headway s = a·v/(1−v) of a vehicle with speed v.</summary>
    internal static double Headway(double speed, double a) => a * speed / (1 - speed);

    /// <summary>The paper's headway s_d = (1/ρ − 1)² that driver assistance steers toward.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double DesiredHeadway(double density)
    {
        double root = (1 / density) - 1;
        return root * root;
    }

    /// <summary>The ρ that sets s_d in a cell, whose density may be 0 or pass 1: it is clamped to [0.001, 1].</summary>
    internal static double InCell(double density) => Math.Clamp(density, LeastCellDensity, 1);
}
