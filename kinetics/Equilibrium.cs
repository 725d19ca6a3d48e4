using FtlOrleans.Kinetics.Core;
using MathNet.Numerics.RootFinding;

namespace FtlOrleans.Kinetics;

/// <summary>
/// Uniform traffic at the equilibrium of Piccoli, Tosin and Zanella (ZAMP 2020), in which headways are inverse-gamma.
/// </summary>
/// <remarks>
/// Every method takes a density ρ in (0, 1] and the least time headway a &gt; 0, and throws
/// <see cref="ArgumentOutOfRangeException"/> for a value out of range. The penetration rate p is in [0, 1].
/// </remarks>
public static class Equilibrium
{
    /// <summary>The mean speed, as a share of the top speed.</summary>
    public static double MeanSpeed(double density, double p, double a = 10) => MomentsAt(density, p, a).MeanSpeed;

    /// <summary>The variance of the speed among vehicles.</summary>
    public static double SpeedVariance(double density, double p, double a = 10) =>
        MomentsAt(density, p, a).SpeedVariance;

    /// <summary>The flux q = ρ·E V: the fundamental diagram.</summary>
    public static double Flux(double density, double p, double a = 10) => density * MeanSpeed(density, p, a);

    /// <summary>
    /// The share of the speed variance at p = 0 that a penetration rate p removes. NaN in a jam (ρ = 1): it has none.
    /// </summary>
    public static double VarianceReduction(double density, double p, double a = 10) =>
        1 - (SpeedVariance(density, p, a) / SpeedVariance(density, 0, a));

    /// <summary>
    /// The smallest p whose <see cref="VarianceReduction"/> reaches a share in [0, 1], or null if even p = 1 falls
    /// short.
    /// </summary>
    public static double? PenetrationFor(double reduction, double density, double a = 10)
    {
        Require(reduction is >= 0 and <= 1, reduction, nameof(reduction), "in [0, 1]");
        double most = VarianceReduction(density, 1, a);
        if (reduction == 0)
        {
            return 0;
        }

        if (double.IsNaN(most) || reduction >= most)
        {
            // The allowance lets the largest reduction be asked for by its rounded value.
            return reduction <= most + 1e-9 ? 1 : null;
        }

        double Surplus(double p) => VarianceReduction(density, Math.Clamp(p, 0, 1), a) - reduction;
        return Brent.FindRoot(Surplus, 0, 1, accuracy: 1e-12);
    }

    private static Moments MomentsAt(double density, double p, double a)
    {
        Require(density is > 0 and <= 1, density, nameof(density), "in (0, 1]");
        Require(p is >= 0 and <= 1, p, nameof(p), "in [0, 1]");
        Require(a > 0 && double.IsFinite(a), a, nameof(a), "above 0");

        // Speeds depend on s_d/a alone. Past 1e60 they are 1 to the last bit, and squares on the way would overflow.
        double meanHeadway = Math.Min(TrafficLaws.DesiredHeadway(density) / a, 1e60);
        return EquilibriumLaw.Paper(p, a: 1, meanHeadway).Moments;
    }

    private static void Require(bool holds, double value, string name, string range)
    {
        if (!holds)
        {
            throw new ArgumentOutOfRangeException(name, value, $"It must be a number {range}.");
        }
    }
}
