using System.Runtime.CompilerServices;

namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// The quantiles of the paper's equilibrium with mean 1: inverse-gamma with shape 3+2p and scale 2(1+p).
/// Sampling by quantile keeps runs with different p paired, which rejection sampling would not.
/// </summary>
internal sealed class EquilibriumSampler
{
    // The table spans log s from −4 to 9. What lies outside has a probability under 1e-11.
    private const int Intervals = 4096, Guides = 8192;
    private const double FirstLog = -4, LogStep = 13.0 / Intervals;

    private static EquilibriumSampler? last;

    private readonly double p;
    private readonly double[] headways = new double[Intervals + 1], below = new double[Intervals + 1];
    private readonly short[] guide = new short[Guides];

    private EquilibriumSampler(double p)
    {
        this.p = p;
        double Density(double log) => PortableMath.Exp((-(3 + (2 * p)) * log) - (2 * (1 + p) * PortableMath.Exp(-log)));

        for (int i = 0; i <= Intervals; i++)
        {
            double log = FirstLog + (i * LogStep);
            headways[i] = PortableMath.Exp(log);
            below[i] = i == 0 ? 0 : below[i - 1] + Density(log - (LogStep / 2));
        }

        for (int i = 0; i <= Intervals; i++)
        {
            below[i] /= below[Intervals];
        }

        for (int slot = 0, i = 0; slot < Guides; slot++)
        {
            while (below[i + 1] <= (double)slot / Guides)
            {
                i++;
            }

            guide[slot] = (short)i;
        }
    }

    /// <summary>The table for p. The last one is kept, since replicates come in a row.</summary>
    public static EquilibriumSampler For(double p) => last is { } known && known.p == p ? known : last = new(p);

    /// <summary>The headway, in units of its mean, below which lies a share in (0, 1) of the vehicles.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Quantile(double share)
    {
        int i = guide[double.ConvertToIntegerNative<int>(share * Guides)];
        while (below[i + 1] <= share)
        {
            i++;
        }

        return headways[i] + ((headways[i + 1] - headways[i]) * (share - below[i]) / (below[i + 1] - below[i]));
    }

    /// <summary>Gives every vehicle a new headway from the equilibrium with this mean: the limit κ = 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Redraw(Vehicles vehicles, double mean, ulong counter)
    {
        Span<double> all = vehicles.Headways[..vehicles.Count], keys = vehicles.Keys;
        for (int i = 0; i < all.Length; i++)
        {
            all[i] = mean * Quantile(Noise.Uniform(keys[i].Bits(), counter));
        }
    }
}
