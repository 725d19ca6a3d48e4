namespace FtlOrleans.Kinetics.Core;

/// <summary>What the deterministic solvers need beyond <see cref="PortableMath"/>, with the same bits on every platform.</summary>
internal static class PortableFunctions
{
    private const double Ln2 = 0.6931471805599453, Sqrt2 = 1.4142135623730951;

    /// <summary>e^(−x), and 0 where that would underflow.</summary>
    public static double Decay(double x) => x > 700 ? 0 : PortableMath.Exp(-x);

    /// <summary>The solution of y' = target − y after a time, which may be infinite.</summary>
    public static double Relax(double start, double target, double time)
    {
        if (time < 1e-3)
        {
            // 1 − e^(−t) cancels for a short time, where its series does not.
            return start + ((target - start) * time * (1 - (time / 2 * (1 - (time / 3 * (1 - (time / 4)))))));
        }

        double left = Decay(time);
        return (start * left) + (target * (1 - left));
    }

    /// <summary>ln x for a finite x &gt; 0, from the series of 2·artanh((m−1)/(m+1)) with m = x/2^n near 1.</summary>
    public static double Log(double x)
    {
        int twos = Math.ILogB(x * Sqrt2);
        double near = Math.ScaleB(x, -twos), ratio = (near - 1) / (near + 1), square = ratio * ratio, sum = 0;
        for (int odd = 21; odd > 0; odd -= 2)
        {
            sum = (sum * square) + (1.0 / odd);
        }

        return (twos * Ln2) + (2 * ratio * sum);
    }
}
