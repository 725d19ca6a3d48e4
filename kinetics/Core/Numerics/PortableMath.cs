namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// The exponential and the logarithm, from exactly rounded operations alone, so that a result has the same bits on
/// every platform. <see cref="Math.Exp"/> and <see cref="Math.Log(double)"/> differ in their last bit between systems.
/// </summary>
internal static class PortableMath
{
    private const double Ln2 = 0.6931471805599453;
    private const double Sqrt2 = 1.4142135623730951;

    /// <summary>Past this x, e^(−x) is about to underflow.</summary>
    private const double LargestDecay = 700;

    /// <summary>e^x to about 1e-13, relative: 2^n times the Taylor series of e^r, where x = n·ln 2 + r.</summary>
    public static double Exp(double x)
    {
        double twos = Math.Round(x / Ln2);
        double rest = x - (twos * Ln2);
        double sum = 1;
        for (int term = 13; term > 0; term--)
        {
            sum = 1 + (sum * rest / term);
        }

        return Math.ScaleB(sum, (int)twos);
    }

    /// <summary>ln x for a finite x &gt; 0, from the series of 2·artanh((m−1)/(m+1)) with m = x/2^n near 1.</summary>
    public static double Log(double x)
    {
        int twos = Math.ILogB(x * Sqrt2);
        double nearOne = Math.ScaleB(x, -twos);
        double ratio = (nearOne - 1) / (nearOne + 1);
        double square = ratio * ratio;
        double sum = 0;
        for (int odd = 21; odd > 0; odd -= 2)
        {
            sum = (sum * square) + (1.0 / odd);
        }

        return (twos * Ln2) + (2 * ratio * sum);
    }

    /// <summary>e^(−x), and 0 where that would underflow.</summary>
    public static double Decay(double x) => x > LargestDecay ? 0 : Exp(-x);

    /// <summary>The solution of y' = target − y after a time, which may be infinite.</summary>
    public static double Relax(double start, double target, double time)
    {
        if (time < 1e-3)
        {
            // 1 − e^(−t) cancels for a short time, where its series does not.
            return start + ((target - start) * time * (1 - (time / 2 * (1 - (time / 3 * (1 - (time / 4)))))));
        }

        double remaining = Decay(time);
        return (start * remaining) + (target * (1 - remaining));
    }
}
