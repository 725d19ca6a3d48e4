using FtlOrleans.Fitting;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace FtlOrleans.Tests;

[OnlyComputes]
public class LawFitTests
{
    private const int Rows = 40_000;

    // A shape's relative standard error is below √(2/n), and a scale's is about the same; this is five of them.
    private static readonly double Tolerance = 5 * Math.Sqrt(2.0 / Rows);

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.5)]
    [InlineData(0.9)]
    public void A_sample_of_the_papers_law_gives_its_p_back(double p)
    {
        var fit = Fit(new InverseGamma(3 + 2 * p, 50, new Random(1)).Samples());
        Assert.Same(fit.Paper, fit.Best);
        Assert.Equal(p, fit.PaperLaw.ImpliedPenetration.Value, Tolerance * (3 + 2 * p) / 2);
        Assert.Equal(1, fit.PaperLaw.Scale / 50, Tolerance);
    }

    [Fact]
    public void Samples_of_the_other_laws_are_told_apart_and_give_their_parameters_back()
    {
        var gamma = Assert.IsType<GammaLaw>(Fit(Gamma.Samples(new Random(2), 2.5, 1 / 8.0)).Best.Law);
        var logNormal = Assert.IsType<LogNormalLaw>(Fit(LogNormal.Samples(new Random(3), 3, 0.6)).Best.Law);
        Assert.All([gamma.Shape / 2.5, gamma.Scale / 8, logNormal.Mu / 3, logNormal.Sigma / 0.6], ratio =>
            Assert.Equal(1, ratio, Tolerance));
    }

    [Theory]
    [InlineData(2.999, null)]
    [InlineData(3, 0.0)]
    [InlineData(5, 1.0)]
    [InlineData(5.001, null)]
    public void Only_a_shape_from_3_to_5_implies_a_p(double shape, double? p) =>
        Assert.Equal(p, new InverseGammaLaw(shape, 1).ImpliedPenetration);

    [Theory]
    [InlineData(3, 1e-20)]
    [InlineData(0.5, 1)]
    [InlineData(0.05, 1e20)]
    [InlineData(0.001, 30)]
    public void Likelihoods_distances_and_quantiles_agree_with_their_definitions(double spread, double unit)
    {
        var fit = Fit(LogNormal.Samples(new Random(4), 0, spread).Take(2000)
            .Select(value => unit * Math.Round(value, 4) + unit / 1e4));
        double[] spacings = fit.Sample.Spacings;
        foreach (var (law, likelihood, distance) in fit.Laws)
        {
            var gaps = spacings.Select((s, i) =>
                Math.Max((i + 1) / 2000.0 - law.Cumulative(s), law.Cumulative(s) - i / 2000.0));
            Assert.Equal(gaps.Max(), distance, 1e-9);
            Assert.Equal(1, spacings.Sum(s => Math.Log(law.Density(s))) / likelihood, 1e-7);
            Assert.Equal(0.3, law.Cumulative(law.Quantile(0.3)), 1e-6);
            double mass = Integrate.GaussLegendre(
                log => Math.Exp(log) * law.Density(Math.Exp(log)), Log(0.3), Log(0.7));
            Assert.Equal(0.4, mass, 1e-5);
            double Log(double share) => Math.Log(law.Quantile(share));
        }
    }

    [Fact]
    public void Spacings_of_any_size_and_spread_are_fitted_or_have_an_obstacle()
    {
        var random = new Random(5);
        for (int i = 0; i < 400; i++)
        {
            double unit = double.Exp10(random.Next(-40, 40)), spread = double.Exp10(random.NextDouble() * 7 - 5.5);
            double odd = random.NextDouble();
            double[] spacings = Generate.Map(new double[random.Next(10, 300)], _ =>
                unit * Math.Exp(random.NextDouble() < odd ? spread * (random.NextDouble() - 0.5) : 0));
            var sample = new TrafficSample(spacings, []);
            var laws = TrafficFit.Of(sample)?.Laws ?? [];
            Assert.Equal(sample.Obstacle is null ? 3 : 0, laws.Count);
            Assert.All(laws, law =>
                Assert.True(double.IsFinite(law.LogLikelihood) && law.KsDistance is > 0 and <= 1, $"{i}: {law}"));
        }
    }

    [Fact]
    public void The_speed_law_is_recovered_and_its_error_is_the_noise()
    {
        var exact = Speeds(s => 30 * s / (10 + s));
        Assert.Equal(10, exact.A, 1e-6);
        Assert.Equal(30, exact.FreeSpeed, 1e-6);
        Assert.Equal(1, exact.RSquared, 1e-12);

        var random = new Random(6);
        var noisy = Speeds(s => 30 * s / (10 + s) + Normal.Sample(random, 0, 1));
        Assert.Equal(10, noisy.A, 0.3);
        Assert.Equal(1, noisy.RootMeanSquareError, 0.05);
    }

    [Fact]
    public void Speeds_that_fall_or_never_level_off_determine_no_a()
    {
        Assert.Equal(0, Speeds(s => 100 / s).A);
        Assert.Equal(double.PositiveInfinity, Speeds(s => s * s).A);
        Assert.Null(Speeds(_ => 20));
    }

    private static TrafficFit Fit(IEnumerable<double> spacings) => TrafficFit.Of(new([.. spacings.Take(Rows)], []));

    private static SpeedFit Speeds(Func<double, double> law)
    {
        double[] spacings = Generate.LinearSpaced(5000, 5, 100);
        return SpeedFit.Of(spacings, Generate.Map(spacings, law));
    }
}
