using System.Runtime.CompilerServices;

namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// The value at the face between cells 0 and 1, seen from cell 0, given the five cell averages u₋₂ to u₂.
/// Fifth-order WENO (Jiang and Shu, J. Comput. Phys. 126, 1996) mixes three parabolas, each fitted to three cells:
/// <code>
/// stencil  value at the face         ideal weight d  roughness β
/// back     (2u₋₂ − 7u₋₁ + 11u₀)/6    1/10            13/12·(u₋₂ − 2u₋₁ + u₀)² + 1/4·(u₋₂ − 4u₋₁ + 3u₀)²
/// middle   (−u₋₁ + 5u₀ + 2u₁)/6      6/10            13/12·(u₋₁ − 2u₀ + u₁)²  + 1/4·(u₋₁ − u₁)²
/// ahead    (2u₀ + 5u₁ − u₂)/6        3/10            13/12·(u₀ − 2u₁ + u₂)²   + 1/4·(3u₀ − 4u₁ + u₂)²
/// </code>
/// The weights are d/(floor + β)², scaled to sum to 1, so a stencil across a jump hardly counts.
/// </summary>
internal static class Reconstruction
{
    /// <summary>The WENO value. Variation whose square is under the floor counts as smooth.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Weno5(double back2, double back1, double own, double ahead1, double ahead2, double floor)
    {
        double Roughness(double bend, double slope) =>
            Square(floor + (13.0 / 12 * bend * bend) + (0.25 * slope * slope));

        double backWeight = 0.1 / Roughness(back2 - (2 * back1) + own, back2 - (4 * back1) + (3 * own));
        double middleWeight = 0.6 / Roughness(back1 - (2 * own) + ahead1, back1 - ahead1);
        double aheadWeight = 0.3 / Roughness(own - (2 * ahead1) + ahead2, (3 * own) - (4 * ahead1) + ahead2);

        // Each value is written as 6·(value − u₀), in differences, so that a constant state stays exactly constant.
        double rise = (backWeight * ((2 * (back2 - back1)) + (5 * (own - back1))))
            + (middleWeight * (own - back1 + (2 * (ahead1 - own))))
            + (aheadWeight * ((4 * (ahead1 - own)) + (ahead1 - ahead2)));
        return own + (rise / (6 * (backWeight + middleWeight + aheadWeight)));
    }

    /// <summary>
    /// How far to fall back from the WENO value toward the cell's own average, after Qiu and Shu (SIAM J. Sci. Comput.
    /// 31, 2008). It is near 1 at a jump, and O(Δx⁴) where the solution is smooth, which keeps fifth order.
    /// </summary>
    public static double JumpShare(double back2, double back1, double own, double ahead1, double ahead2, double range)
    {
        double floor = 1e-12 * range * range;
        double across = Square(ahead1 - back1) + floor;
        double sharpness = (across / (Square(back1 - back2) + floor)) + (across / (Square(ahead2 - ahead1) + floor));
        double smallness = range * range / (Math.Max(Square(own - back1), Square(ahead1 - own)) + floor);
        return Square(sharpness / (sharpness + smallness));
    }

    private static double Square(double x) => x * x;
}
