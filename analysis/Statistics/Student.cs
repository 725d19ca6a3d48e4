namespace FtlOrleans.Analysis;

/// <summary>
/// The 97.5% point of Student's t, to six digits. It decides how many replicates a point gets, so it uses arithmetic
/// alone: a library's version goes through exp and log, whose last bits differ between platforms.
/// </summary>
internal static class Student
{
    /// <summary>The quantiles for 1 to 16 degrees of freedom, where the expansion is too coarse.</summary>
    private static readonly double[] Tabulated =
    [
        12.70620474, 4.302652730, 3.182446305, 2.776445105, 2.570581836, 2.446911851, 2.364624252, 2.306004135,
        2.262157163, 2.228138852, 2.200985160, 2.178812830, 2.160368656, 2.144786688, 2.131449546, 2.119905299,
    ];

    public static double Quantile(int degrees)
    {
        if (degrees < 1)
        {
            return double.NaN;
        }

        if (degrees <= Tabulated.Length)
        {
            return Tabulated[degrees - 1];
        }

        // Fisher's expansion about the normal quantile Z, in powers of 1/degrees. Its coefficients are in Q = Z².
        const double Z = 1.959963984540054;
        const double Q = Z * Z;
        const double First = (Q + 1) / 4;
        const double Second = ((5 * Q * Q) + (16 * Q) + 3) / 96;
        const double Third = ((3 * Q * Q * Q) + (19 * Q * Q) + (17 * Q) - 15) / 384;
        const double Fourth = ((79 * Q * Q * Q * Q) + (776 * Q * Q * Q) + (1482 * Q * Q) - (1920 * Q) - 945) / 92160;
        return Z * (1 + ((First + ((Second + ((Third + (Fourth / degrees)) / degrees)) / degrees)) / degrees));
    }
}
