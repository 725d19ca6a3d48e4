using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Analysis;

/// <summary>
/// Sums over some samples, of terms whose expectations are an outcome's moments and partial variances. With a and b the
/// values at a sample's first two points, c the value where one factor is redrawn, and n where the noise is:
/// <code>
/// first order    b·(c − a)                       Saltelli et al. (2010)
/// total          (c − a)²/2 − (c − a)·(n − a)    Jansen (1999), less the noise
/// </code>
/// Jansen's term counts as an input's whatever noise it reshuffles, though a and c share their seed. The second term
/// takes that out again, and leaves the input's total effect on the mean over the noise.
/// </summary>
internal sealed class VarianceTerms(int factors)
{
    public int Samples { get; private set; }

    public double Mean { get; set; }

    public double Square { get; set; }

    public double[] FirstOrder { get; } = new double[factors];

    public double[] Total { get; } = new double[factors];

    /// <summary>Adds the values at the points of one sample, which should be centred on about 0.</summary>
    public void Add(ReadOnlySpan<double> values, SampleLayout layout)
    {
        Samples++;
        foreach (double value in values)
        {
            Mean += value / values.Length;
            Square += value * value / values.Length;
        }

        double a = values[SampleLayout.PointA];
        double byNoise = layout.HasNoise ? values[layout.PointThatRedraws(layout.NoiseFactor)] - a : 0;
        for (int factor = 0; factor < factors; factor++)
        {
            double change = values[layout.PointThatRedraws(factor)] - a;
            double reshuffled = factor == layout.NoiseFactor ? 0 : change * byNoise;
            FirstOrder[factor] += values[SampleLayout.PointB] * change;
            Total[factor] += (change * change / 2) - reshuffled;
        }
    }

    /// <summary>Takes off the error that the same samples make on a function whose true terms are known.</summary>
    /// <param name="sampled">That function's sums.</param>
    /// <param name="exact">Their expectations for one sample.</param>
    public void Correct(VarianceTerms sampled, VarianceTerms exact)
    {
        Mean -= sampled.Mean - (Samples * exact.Mean);
        Square -= sampled.Square - (Samples * exact.Square);
        for (int factor = 0; factor < factors; factor++)
        {
            FirstOrder[factor] -= sampled.FirstOrder[factor] - (Samples * exact.FirstOrder[factor]);
            Total[factor] -= sampled.Total[factor] - (Samples * exact.Total[factor]);
        }
    }

    /// <summary>The sum of the squared distances from a mean.</summary>
    public double VarianceAbout(double mean) => Square - (2 * mean * Mean) + (Samples * mean * mean);
}
