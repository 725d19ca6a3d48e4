using System.Runtime.CompilerServices;

namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// The quantiles of the paper's equilibrium with mean 1: inverse-gamma with shape 3+2p and scale 2(1+p).
/// Sampling by quantile keeps runs with different p paired, which rejection sampling would not.
/// </summary>
/// <remarks>
/// The distribution function is tabulated by the midpoint rule in ln s, and inverted by linear interpolation. A guide
/// table (Chen and Asau, 1974) starts each search at or just before the right interval.
/// </remarks>
internal sealed class EquilibriumSampler
{
    private const int Intervals = 4096;
    private const int GuideSlots = 8192;

    // The table spans ln s from −4 to 9. What lies outside has a probability under 1e-11.
    private const double FirstLog = -4;
    private const double LogStep = 13.0 / Intervals;

    private static EquilibriumSampler? latest;

    private readonly double p;
    private readonly double[] headways = new double[Intervals + 1];
    private readonly double[] shareBelow = new double[Intervals + 1];

    /// <summary>For each of the equal slots of [0, 1], the interval in which it starts.</summary>
    private readonly short[] guide = new short[GuideSlots];

    private EquilibriumSampler(double p)
    {
        this.p = p;
        TabulateShares();
        TabulateGuide();
    }

    /// <summary>The table for p. The latest one is kept, since replicates come in a row.</summary>
    public static EquilibriumSampler For(double p)
    {
        // Read once, since another thread may replace it.
        var sampler = latest;
        if (sampler is null || sampler.p != p)
        {
            sampler = new(p);
            latest = sampler;
        }

        return sampler;
    }

    /// <summary>The headway, in units of its mean, below which lies a share in (0, 1) of the vehicles.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Quantile(double share)
    {
        int i = guide[double.ConvertToIntegerNative<int>(share * GuideSlots)];
        while (shareBelow[i + 1] <= share)
        {
            i++;
        }

        double width = headways[i + 1] - headways[i];
        return headways[i] + (width * (share - shareBelow[i]) / (shareBelow[i + 1] - shareBelow[i]));
    }

    /// <summary>Replaces each share in (0, 1) by its quantile in the equilibrium with this mean.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ToHeadways(Span<double> shares, double mean)
    {
        foreach (ref double value in shares)
        {
            value = mean * Quantile(value);
        }
    }

    /// <summary>The probability density of ln s, up to a constant factor.</summary>
    private double DensityOfLog(double log) =>
        PortableMath.Exp((-(3 + (2 * p)) * log) - (2 * (1 + p) * PortableMath.Exp(-log)));

    private void TabulateShares()
    {
        for (int i = 0; i <= Intervals; i++)
        {
            double log = FirstLog + (i * LogStep);
            headways[i] = PortableMath.Exp(log);
            shareBelow[i] = i == 0 ? 0 : shareBelow[i - 1] + DensityOfLog(log - (LogStep / 2));
        }

        double total = shareBelow[Intervals];
        for (int i = 0; i <= Intervals; i++)
        {
            shareBelow[i] /= total;
        }
    }

    private void TabulateGuide()
    {
        int interval = 0;
        for (int slot = 0; slot < GuideSlots; slot++)
        {
            while (shareBelow[interval + 1] <= (double)slot / GuideSlots)
            {
                interval++;
            }

            guide[slot] = (short)interval;
        }
    }
}
