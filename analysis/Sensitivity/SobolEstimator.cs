using System.Runtime.CompilerServices;
using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Analysis;

/// <summary>
/// Estimates an outcome's spread and Sobol' indices from its values at the points of a design. Each estimate is a ratio
/// of sums over all samples, and its error comes from how the independent scramblings differ.
/// </summary>
internal sealed class SobolEstimator(SampleDesign design, SampleLayout layout)
{
    /// <summary>Values that differ by less than this share of their size differ only by rounding.</summary>
    private const double Rounding = 1e-12;

    private const int FewestSamplesToFit = 2 * SampleDesign.Scramblings;

    private ControlVariate? controlVariate;

    public SampleLayout Layout => layout;

    /// <param name="values">
    /// The outcome at each point, in order; overwritten. A sample that is not finite at every point is left out whole.
    /// </param>
    /// <param name="leastSize">The size that its rounding has at least, as for a difference of larger numbers.</param>
    public OutcomeSpread Analyse(double[] values, double leastSize = 0)
    {
        int[] whole = [.. Enumerable.Range(0, layout.Samples).Where(sample => IsWhole(Of(values, sample)))];
        if (whole.Length == 0)
        {
            return OutcomeSpread.Undefined;
        }

        double[] sorted = Sorted(values, whole);
        var quantiles = (Low: Quantile(sorted, 0.05), Median: Quantile(sorted, 0.5), High: Quantile(sorted, 0.95));
        double rounding = Rounding * Math.Max(leastSize, Math.Max(-sorted[0], sorted[^1]));
        if (sorted[^1] - sorted[0] <= rounding)
        {
            return new(whole.Length, new(quantiles.Median, Error: 0, whole.Length), Deviation: 0, quantiles, []);
        }

        double centre = sorted.Average();
        for (int point = 0; point < values.Length; point++)
        {
            values[point] -= centre;
        }

        var sums = CorrectedSums(values, whole);
        var offset = Ratio(sums, terms => terms.Mean, terms => terms.Samples);
        double deviation = Math.Sqrt(VarianceOf(sums));
        var factors = Enumerable.Range(0, layout.Factors);
        bool[] matters = [.. factors.Select(factor => Moves(values, whole, factor, rounding))];
        SobolIndices[] indices = [.. factors.Select(factor => IndicesOf(factor, matters, sums, offset.Mean))];
        return new(whole.Length, offset with { Mean = centre + offset.Mean }, deviation, quantiles, indices);
    }

    private static bool IsWhole(ReadOnlySpan<double> values)
    {
        bool isWhole = true;
        foreach (double value in values)
        {
            isWhole &= double.IsFinite(value);
        }

        return isWhole;
    }

    /// <summary>Linear between the two nearest values, as NumPy and R do by default.</summary>
    private static double Quantile(double[] sorted, double share)
    {
        double place = share * (sorted.Length - 1);
        double below = sorted[(int)place];
        return below + ((place - Math.Floor(place)) * (sorted[(int)Math.Ceiling(place)] - below));
    }

    /// <summary>R = Σy/Σx over the scramblings. To first order, its error is that of Σ(y − Rx)/Σx.</summary>
    private static Estimate Ratio(VarianceTerms[] sums, Func<VarianceTerms, double> y, Func<VarianceTerms, double> x)
    {
        double below = sums.Sum(x);
        double ratio = sums.Sum(y) / below;
        var residuals = default(RunningMean);
        Array.ForEach(sums, terms => residuals.Add(y(terms) - (ratio * x(terms))));
        return new(ratio, Math.Sqrt(sums.Length * residuals.Variance) / below, sums.Length);
    }

    private static double VarianceOf(VarianceTerms[] sums)
    {
        int samples = sums.Sum(terms => terms.Samples);
        double mean = sums.Sum(terms => terms.Mean) / samples;
        return sums.Sum(terms => terms.VarianceAbout(mean)) / samples;
    }

    private static SobolIndices IndicesOf(int factor, bool[] matters, VarianceTerms[] sums, double mean)
    {
        // With one sample, or a handful, all the factors but one can seem idle by chance.
        if (sums.Length == SampleDesign.Scramblings && (!matters[factor] || matters.Count(moves => moves) == 1))
        {
            return SobolIndices.Exactly(matters[factor] ? 1 : 0);
        }

        Estimate ShareOf(Func<VarianceTerms, double> part)
        {
            var share = Ratio(sums, part, terms => terms.VarianceAbout(mean));
            return share with { Mean = Math.Clamp(share.Mean, 0, 1) };
        }

        var first = ShareOf(terms => terms.FirstOrder[factor]);
        var total = ShareOf(terms => terms.Total[factor]);
        if (first.Mean <= total.Mean)
        {
            return new(first, total);
        }

        // A part cannot pass its whole, so the less certain of the two gives way.
        double both = first.Error < total.Error ? first.Mean : total.Mean;
        return new(first with { Mean = both }, total with { Mean = both });
    }

    private ReadOnlySpan<double> Of(double[] values, int sample) =>
        values.AsSpan(sample * layout.PointsPerSample, layout.PointsPerSample);

    /// <summary>Every point of a sample is a fair draw of the inputs, so all of them count.</summary>
    private double[] Sorted(double[] values, int[] samples)
    {
        var sorted = new double[samples.Length * layout.PointsPerSample];
        for (int index = 0; index < samples.Length; index++)
        {
            Of(values, samples[index]).CopyTo(sorted.AsSpan(index * layout.PointsPerSample));
        }

        Array.Sort(sorted);
        return sorted;
    }

    /// <summary>Whether redrawing a factor ever changes the outcome.</summary>
    private bool Moves(double[] values, int[] samples, int factor, double rounding) => Array.Exists(samples, sample =>
        Math.Abs(Of(values, sample)[layout.PointThatRedraws(factor)] - Of(values, sample)[SampleLayout.PointA])
        > rounding);

    /// <summary>
    /// The polynomial's exact terms are over all values of the inputs, so they cannot correct samples of which some are
    /// missing.
    /// </summary>
    private VarianceTerms[] CorrectedSums(double[] values, int[] samples)
    {
        var sums = Sums(values, samples);
        if (samples.Length < Math.Max(layout.Samples, FewestSamplesToFit) || layout.Inputs.Count == 0)
        {
            return sums;
        }

        controlVariate ??= new(design, layout);
        controlVariate.Correct(values, sums);
        return VarianceOf(sums) > 0 ? sums : Sums(values, samples);
    }

    /// <summary>The sums of each scrambling that has samples.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private VarianceTerms[] Sums(double[] values, int[] samples)
    {
        VarianceTerms[] sums =
            [.. Enumerable.Range(0, SampleDesign.Scramblings).Select(_ => new VarianceTerms(layout.Factors))];
        foreach (int sample in samples)
        {
            sums[SampleDesign.ScramblingOf(sample)].Add(Of(values, sample), layout);
        }

        return Array.FindAll(sums, terms => terms.Samples > 0);
    }
}
