namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// What the particle path needs beyond arithmetic. The platform's <see cref="Math.Exp"/> differs in its last bit between systems.
/// </summary>
internal static class PortableMath
{
    private const double Ln2 = 0.6931471805599453;

    /// <summary>e^x to about 1e-13, relative, from exactly rounded operations alone.</summary>
    public static double Exp(double x)
    {
        double twos = Math.Round(x / Ln2), rest = x - (twos * Ln2), sum = 1;
        for (int term = 13; term > 0; term--)
        {
            sum = 1 + (sum * rest / term);
        }

        return Math.ScaleB(sum, (int)twos);
    }
}
