using FtlOrleans.Kinetics.Core;
using MathNet.Numerics.Distributions;

namespace FtlOrleans.Tests;

/// <summary>The low-discrepancy draws, and the distributions that turn them into inputs.</summary>
[OnlyComputes]
public class SampleDesignTests
{
    private const int Scramblings = SampleDesign.Scramblings;

    [Fact]
    public void The_primitive_polynomials_of_each_degree_are_as_many_as_Euler_s_totient_says()
    {
        int CountOfDegree(int degree) => Enumerable.Range(1 << degree, 1 << degree)
            .Count(polynomial => polynomial % 2 == 1 && DirectionNumbers.IsPrimitive((uint)polynomial));

        Assert.Equal([1, 1, 2, 2, 6, 6, 18, 16, 48, 60], Enumerable.Range(1, 10).Select(CountOfDegree));
    }

    [Theory]
    [InlineData(64)]
    [InlineData(4096)]
    public void A_scrambling_has_one_draw_in_each_equal_slice_of_every_input(int count)
    {
        var design = new SampleDesign(inputs: 12, seed: 5);
        foreach (int dimension in Enumerable.Range(0, 24))
        {
            var slices = Draws(design, dimension, count).Select(share => (int)(share * count));
            Assert.Equal(Enumerable.Range(0, count), slices.Order());
        }
    }

    /// <summary>It counts the draws in every box, and so checks the algebra that chose the direction numbers.</summary>
    [Theory]
    [InlineData(3, 2)]
    [InlineData(8, 4)]
    public void Any_two_dimensions_of_1024_samples_fill_their_square_evenly(int inputs, int largestDefect)
    {
        const int Digits = 6;
        var design = new SampleDesign(inputs, seed: 5);
        for (int one = 0; one < 2 * inputs; one++)
        {
            for (int other = 0; other < one; other++)
            {
                var pairs = Draws(design, one, 1 << Digits).Zip(Draws(design, other, 1 << Digits)).ToList();
                bool IsEven(int defect) => Enumerable.Range(0, Digits - defect + 1).All(across => pairs
                    .CountBy(pair => (Slice(pair.First, across), Slice(pair.Second, Digits - defect - across)))
                    .All(box => box.Value == 1 << defect));

                int counted = Enumerable.Range(0, Digits + 1).First(IsEven);
                int derived = DirectionNumbers.Defect(DirectionNumbers.Of(one), DirectionNumbers.Of(other), Digits);
                Assert.Equal(counted, derived);
                Assert.InRange(counted, 0, largestDefect);
            }
        }
    }

    /// <summary>Stored sweeps find their runs by these values.</summary>
    [Fact]
    public void The_draws_keep_their_bits()
    {
        var design = new SampleDesign(inputs: 20, seed: 1);
        var distributions = Array.ConvertAll(
            Enum.GetValues<DistributionShape>(), shape => new InputDistribution(shape, (0.2, 0.7), ValueRange.Share));
        var values =
            from sample in (int[])[0, 1, 17, 1023, 65_000, 999_999]
            from input in Enumerable.Range(0, 20)
            from draw in Enum.GetValues<Draw>()
            let value = distributions[input % 3].Quantile(design.ShareOf(input, sample, draw))
            select $"{value:R} {design.SeedOf(sample, draw)}";

        Assert.Equal("12da5398a1676d98", Fingerprint.Of(string.Join(' ', values)));
    }

    [Theory]
    [InlineData(0.5, 0.1, 0, 1)]
    [InlineData(0.9, 0.3, 0, 1)]
    [InlineData(1, 0.01, 0.95, 1)]
    [InlineData(0.5, 1000, 0, 1)]
    public void A_normal_distribution_is_cut_and_not_clamped(double mean, double deviation, double low, double high)
    {
        var cut = new InputDistribution(DistributionShape.Normal, (mean, deviation), ValueRange.Share);
        double Below(double value) => Normal.CDF(mean, deviation, value);

        Assert.Equal(low, cut.Low, 1e-15);
        Assert.Equal(high, cut.High, 1e-15);
        Assert.All([1e-16, 1e-6, 0.01, 0.3, 0.5, 0.9, 1 - 1e-16], share =>
            Assert.Equal(share, (Below(cut.Quantile(share)) - Below(low)) / (Below(high) - Below(low)), 1e-10));
    }

    [Fact]
    public void The_middle_of_a_log_uniform_distribution_is_the_geometric_mean() => Assert.Equal(
        20, new InputDistribution(DistributionShape.LogUniform, (4, 100), ValueRange.Positive).Quantile(0.5), 1e-11);

    private static int Slice(double share, int digits) => (int)(share * (1 << digits));

    private static IEnumerable<double> Draws(SampleDesign design, int dimension, int count) =>
        Enumerable.Range(0, count)
            .Select(index => design.ShareOf(dimension / 2, (index * Scramblings) + 3, (Draw)(dimension % 2)));
}
