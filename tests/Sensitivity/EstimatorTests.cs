using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Tests;

/// <summary>The estimators, on functions whose indices are known.</summary>
[OnlyComputes]
public class EstimatorTests
{
    [Fact]
    public void The_indices_of_the_Ishigami_function_are_the_published_ones()
    {
        double[] published = [0.3139, 0.4424, 0, 0.5576, 0.4424, 0.2437];
        foreach (int seed in Enumerable.Range(1, 5))
        {
            Assert.All(KnownFunction.Ishigami.Compare(1024, (ulong)seed).Zip(published), index =>
            {
                Assert.Equal(index.Second, index.First.Truth, 1e-4);
                Assert.Equal(index.Second, index.First.Stated.Mean, 0.02);
            });
        }
    }

    [Fact]
    public void The_mean_spread_and_quantiles_of_a_sum_of_two_uniforms_are_those_of_a_triangle()
    {
        var spread = new KnownFunction("sum", (x, _) => 1e6 + x[0] + x[1], [0.5, 0.5], [0.5, 0.5]).Estimate(1024, 1);

        Assert.Equal(1e6 + 1, spread.Mean.Mean, 1e-6);
        Assert.Equal(Math.Sqrt(1 / 6.0), spread.Deviation, 1e-6);
        Assert.Equal(1e6 + Math.Sqrt(0.1), spread.Quantiles.Low, 0.02);
        Assert.Equal(1e6 + 1, spread.Quantiles.Median, 0.02);
        Assert.Equal(1e6 + 2 - Math.Sqrt(0.1), spread.Quantiles.High, 0.02);
    }

    /// <summary>Jansen's estimator alone would give the third input all of the noise's sixth.</summary>
    [Fact]
    public void An_input_that_only_reshuffles_the_noise_is_not_charged_with_it() =>
        Assert.All(KnownFunction.Chaotic.Compare(8192, seed: 1),
            index => Assert.Equal(index.Truth, index.Stated.Mean, 0.02));

    /// <summary>
    /// One seed's intervals miss together, so the band is that of 200 trials: three standard errors about 95%.
    /// An index whose truth is 0 is held more often, since no estimate is negative.
    /// </summary>
    [Theory]
    [InlineData("Ishigami")]
    [InlineData("Sobol's g, 6 inputs")]
    [InlineData("chaotic noise")]
    public void The_intervals_hold_the_truth_about_19_times_in_20(string name)
    {
        var function = ((KnownFunction[])[KnownFunction.Ishigami, KnownFunction.Kinked, KnownFunction.Chaotic])
            .Single(known => known.Name == name);

        double held = Enumerable.Range(1, 200)
            .SelectMany(seed => function.Compare(256, (ulong)seed))
            .Average(index => Math.Abs(index.Stated.Mean - index.Truth) <= index.Stated.HalfWidth ? 1.0 : 0);

        Assert.InRange(held, 0.904, 0.996);
    }

    [Fact]
    public void An_input_with_no_effect_has_exactly_0_and_an_outcome_that_only_rounds_has_no_indices()
    {
        var ofSecond = new KnownFunction("", (x, _) => Math.Exp(x[1]), [0, 1, 0], [0, 1, 0]).Estimate(64, 1);
        var rounded = new KnownFunction("", (x, _) => 3 + x[0] - x[0], [0, 0], [0, 0]).Estimate(64, 1);

        Assert.Equal([SobolIndices.Exactly(0), SobolIndices.Exactly(1), SobolIndices.Exactly(0)], ofSecond.Indices);
        Assert.Equal((0, 0), (rounded.Deviation, rounded.Indices.Length));
    }

    [Fact]
    public void No_index_leaves_its_bounds_however_few_the_samples()
    {
        var all = Enumerable.Range(2, 70).SelectMany(samples => KnownFunction.Kinked.Estimate(samples, 1).Indices);

        Assert.All(all, indices =>
        {
            Assert.InRange(indices.FirstOrder.Mean, 0, indices.Total.Mean);
            Assert.InRange(indices.Total.Mean, 0, 1);
            Assert.True(indices.FirstOrder.Error > 0 && indices.Total.Error > 0);
        });
    }

    [Fact]
    public void A_missing_value_takes_its_own_sample_out_and_no_other()
    {
        var layout = new SampleLayout([0, 1], hasNoise: false, samples: 64);
        OutcomeSpread With(params double[] fifthSample)
        {
            double[] values = [.. Enumerable.Range(0, layout.Points).Select(point => Math.Sin(point))];
            fifthSample.CopyTo(values, 4 * layout.PointsPerSample);
            return new SobolEstimator(new(inputs: 2, seed: 1), layout).Analyse(values);
        }

        var one = With(double.NaN, 1e9, 1e9, 1e9);
        var other = With(-5, -5, -5, double.PositiveInfinity);

        Assert.Equal((63, one.Mean, one.Quantiles), (other.Samples, other.Mean, other.Quantiles));
        Assert.Equal(one.Indices, other.Indices);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(100)]
    [InlineData(120)]
    [InlineData(10_000)]
    public void Values_come_back_from_the_spool_in_order_whatever_part_of_them_fits_in_memory(int blockBytes)
    {
        using var spool = new OutcomeSpool(points: 50, outcomes: 3, blockBytes);
        for (int point = 0; point < 50; point++)
        {
            spool.Add([point, 100 + point, 200 + point]);
        }

        var values = new double[50];
        foreach (int outcome in (int[])[2, 0, 1])
        {
            spool.Read(outcome, values);
            Assert.Equal(Enumerable.Range(100 * outcome, 50).Select(value => (double)value), values);
        }
    }
}
