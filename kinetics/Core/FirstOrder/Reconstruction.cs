using System.Runtime.CompilerServices;

namespace FtlOrleans.Kinetics.Core;

/// <summary>The value at the face between cells c and d, seen from c, given five cell averages a to e in a row.</summary>
internal static class Reconstruction
{
    /// <summary>
    /// Fifth-order WENO with the weights of Jiang and Shu (1996). Variation whose square is under the floor counts as smooth.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Weno5(double a, double b, double c, double d, double e, double floor)
    {
        double Roughness(double bend, double slope) => Square(floor + (13.0 / 12 * bend * bend) + (0.25 * slope * slope));

        double back = 0.1 / Roughness(a - (2 * b) + c, a - (4 * b) + (3 * c));
        double middle = 0.6 / Roughness(b - (2 * c) + d, b - d);
        double ahead = 0.3 / Roughness(c - (2 * d) + e, (3 * c) - (4 * d) + e);
        double rise = (back * ((2 * (a - b)) + (5 * (c - b)))) + (middle * (c - b + (2 * (d - c)))) + (ahead * ((4 * (d - c)) + (d - e)));
        return c + (rise / (6 * (back + middle + ahead)));
    }

    /// <summary>
    /// The share of the monotone value, the cell's own average, in the fall-back after Qiu and Shu (2008): near 1 at a jump,
    /// and O(Δx⁴) where the solution is smooth, which keeps fifth order.
    /// </summary>
    public static double JumpShare(double a, double b, double c, double d, double e, double range)
    {
        double floor = 1e-12 * range * range, across = Square(d - b) + floor;
        double sharpness = (across / (Square(b - a) + floor)) + (across / (Square(e - d) + floor));
        double smallness = range * range / (Math.Max(Square(c - b), Square(d - c)) + floor);
        return Square(sharpness / (sharpness + smallness));
    }

    private static double Square(double x) => x * x;
}
