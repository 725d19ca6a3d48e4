using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace FtlOrleans.Fitting;

/// <summary>A law fitted by maximum likelihood, with its location at 0, and how well it fits.</summary>
public sealed record LawFit(SpacingLaw Law, double LogLikelihood, double KsDistance)
{
    /// <summary>Akaike's criterion; lower is better.</summary>
    public double Aic => 2 * Law.Parameters.Length - 2 * LogLikelihood;

    /// <summary>
    /// The inverse gamma, the log-normal and the gamma, in that order, for ascending spacings that are not all equal.
    /// </summary>
    public static LawFit[] All(ReadOnlySpan<double> spacings)
    {
        // In units of the median, the sums keep their digits whatever the file's unit is.
        double unit = spacings[spacings.Length / 2];
        double sum = 0;
        double inverses = 0;
        double logs = 0;
        double squaredLogs = 0;
        foreach (double spacing in spacings)
        {
            double log = Math.Log(spacing / unit);
            sum += spacing / unit - 1;
            inverses += unit / spacing - 1;
            logs += log;
            squaredLogs += log * log;
        }

        int n = spacings.Length;
        double mean = 1 + sum / n;
        double meanInverse = 1 + inverses / n;
        double meanLog = logs / n;
        double mu = meanLog + Math.Log(unit);
        double sigma = Math.Sqrt(squaredLogs / n - meanLog * meanLog);

        // If s is inverse-gamma then 1/s is gamma, so one equation gives both shapes.
        var inverse = GammaShape(Math.Log(meanInverse) + meanLog);
        var gamma = GammaShape(Math.Log(mean) - meanLog);
        var inverseLaw = new InverseGammaLaw(inverse.Shape, inverse.Shape * unit / meanInverse);
        var gammaLaw = new GammaLaw(gamma.Shape, mean * unit / gamma.Shape);
        return
        [
            Of(inverseLaw, n * (inverse.Likelihood - mu), spacings),
            Of(new LogNormalLaw(mu, sigma), -n * (Math.Log(sigma) + Constants.LogSqrt2PiE + mu), spacings),
            Of(gammaLaw, n * (gamma.Likelihood - mu), spacings),
        ];
    }

    private static LawFit Of(SpacingLaw law, double logLikelihood, ReadOnlySpan<double> spacings)
    {
        double first = law.Cumulative(spacings[0]);
        double last = law.Cumulative(spacings[^1]);
        double atEnds = Math.Max(Gap(0, first, spacings.Length), Gap(spacings.Length - 1, last, spacings.Length));
        return new(law, logLikelihood, LargestGap(law, spacings, (0, first), (spacings.Length - 1, last), atEnds));
    }

    /// <summary>
    /// Solves ln k − ψ(k) = d, where d is the log of the mean less the mean of the logs; k·d lies between ½ and 1.
    /// Also gives the mean log-likelihood of ln s there.
    /// </summary>
    private static (double Shape, double Likelihood) GammaShape(double d)
    {
        double k = Brent.FindRoot(kd => LogLessDigamma(kd / d) / d - 1, 0.49, 1.01, accuracy: 1e-11) / d;
        double stirling = k < 100
            ? k * Math.Log(k) - k - SpecialFunctions.GammaLn(k)
            : Math.Log(k) / 2 - Constants.LogSqrt2Pi - 1 / (12 * k) + 1 / (360 * k * k * k);
        return (k, stirling - k * d);
    }

    // For a large k the difference would cancel, and its asymptotic series is exact to rounding.
    private static double LogLessDigamma(double k) => k < 100
        ? Math.Log(k) - SpecialFunctions.DiGamma(k)
        : 1 / (2 * k) + 1 / (12 * k * k) - 1 / (120 * Math.Pow(k, 4)) + 1 / (252 * Math.Pow(k, 6));

    /// <summary>
    /// The exact Kolmogorov–Smirnov distance. Both distribution functions ascend, so the ends of a stretch bound the
    /// gaps inside it, and most stretches need no look.
    /// </summary>
    private static double LargestGap(
        SpacingLaw law, ReadOnlySpan<double> spacings,
        (int Index, double Share) low, (int Index, double Share) high, double largest)
    {
        double n = spacings.Length;
        double bound = Math.Max(high.Index / n - low.Share, high.Share - (low.Index + 1) / n);
        if (high.Index - low.Index < 2 || bound <= largest)
        {
            return largest;
        }

        int index = (low.Index + high.Index) / 2;
        double share = law.Cumulative(spacings[index]);
        largest = LargestGap(law, spacings, low, (index, share), Math.Max(largest, Gap(index, share, n)));
        return LargestGap(law, spacings, (index, share), high, largest);
    }

    private static double Gap(int index, double share, double n) =>
        Math.Max((index + 1) / n - share, share - index / n);
}
