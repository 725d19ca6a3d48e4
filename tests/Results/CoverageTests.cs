using FtlOrleans.Analysis;
using FtlOrleans.Kinetics;
using FtlOrleans.Kinetics.Core;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace FtlOrleans.Tests;

/// <summary>How often 95% intervals hold the truth. Set <c>FTL_COVERAGE_SEEDS</c> for a sharper measurement.</summary>
[OnlyComputes]
public class CoverageTests(ITestOutputHelper output)
{
    private const double Nominal = 0.95;

    /// <summary>What the manual promises where replicates are added on demand.</summary>
    private const double OnDemand = 0.935;

    private const string Colliding = Sweeps.Uniform + "times: 0.5\n";
    private const string Redrawn = Sweeps.Uniform + "knudsen: 0\n";

    private static readonly int Seeds =
        int.Parse(Environment.GetEnvironmentVariable("FTL_COVERAGE_SEEDS") ?? "2000", provider: null);

    private static PointResult limit;

    // Without control the mean headway is conserved on average, and it starts at s_d = 1.
    [Theory]
    [InlineData("4")]
    [InlineData("16")]
    [InlineData("{statistic: mean_headway, relative_error: 0.1}")]
    [InlineData("{statistic: mean_headway, relative_error: 0.04}")]
    [InlineData("{statistic: mean_headway, relative_error: 0.025}")]
    [InlineData("{statistic: mean_headway, relative_error: 0.015}")]
    public Task Intervals_of_a_mean_hold_the_exact_value(string replicates) =>
        AssertCoverage(Colliding, replicates, "mean_headway", 1);

    // With κ = 0 headways are drawn from the paper's equilibrium, whose variances are known.
    [Theory]
    [InlineData("8")]
    [InlineData("{statistic: variance_reduction, relative_error: 0.1}")]
    public Task Intervals_of_an_effect_hold_the_exact_value(string replicates) => AssertCoverage(
        $"{Redrawn}p: [0, 1]\n", replicates, "variance_reduction", Equilibrium.VarianceReduction(0.5, 1));

    [Theory]
    [InlineData("variance_reduction", "[0, 0.3]", "4", 0, 0)]
    [InlineData("flux_change", "[0, 0.3]", "8", 0, 0)]
    [InlineData("variance_reduction", "[0, 0.3]", "16", 10, 0)]
    [InlineData("variance_reduction", "[0, 0.3]", "16", 0, 10)]
    [InlineData("variance_reduction", "[0, 0.3]", "{statistic: variance_reduction, relative_error: 0.04}", 0, 0)]
    [InlineData("variance_reduction", "[0, 0.02, 0.3]", "{statistic: variance_reduction, relative_error: 0.1}", 0, 0)]
    [InlineData("variance_reduction", "[0, 0.3]", "{statistic: speed_variance, relative_error: 0.07}", 0, 0)]
    public async Task Intervals_of_a_paired_effect_hold_its_limit(
        string column, string p, string replicates, int baselineLacks, int pointLacks)
    {
        // No measured sweep has this seed.
        limit ??= (await PlainLoop.Data($"{Colliding}p: [0, 0.3]\nreplicates: 20000\nseed: 1000000").Results())[1];

        static IEnumerable<(int, int, StoredRun)> Missing(int point, int count) =>
            Enumerable.Range(0, count).Select(i => (point, 15 - i, default(StoredRun)));
        await AssertCoverage($"{Colliding}p: {p}\n", replicates, column, limit[0, column].Mean,
            [.. Missing(0, baselineLacks), .. Missing(1, pointLacks)]);
    }

    // Normal values are cheap enough to resolve a tenth of a point, and so to tell the two rules apart for certain.
    // The expected figures are those of the manual, from a million series.
    [Theory]
    [InlineData(4, 0.949, 0.942, 9.1)]
    [InlineData(8, 0.928, 0.940, 13.4)]
    [InlineData(12, 0.916, 0.940, 17.1)]
    [InlineData(24, 0.918, 0.941, 28.9)]
    [InlineData(64, 0.940, 0.947, 71.5)]
    public void The_rule_keeps_its_coverage_where_stopping_at_the_first_narrow_interval_loses_it(
        int needed, double naiveCoverage, double ruleCoverage, double replicates)
    {
        const double Spread = 0.01;
        int series = 25 * Seeds;
        double error = Student.Quantile(needed - 1) * Spread / Math.Sqrt(needed);
        var spec = Spec.Parse($"{Sweeps.Uniform}replicates: {{statistic: flux, relative_error: {error}}}");
        var normal = new Normal(1, Spread, new Random(needed));

        var byRule = Enumerable.Range(0, series).Select(_ => StopByRule(spec, normal)).ToList();
        var naively = Enumerable.Range(0, series).Select(_ => StopAtFirstNarrowInterval(error, normal)).ToList();

        static double Covered(List<RunningMean> means) => means.Average(mean => Holds(mean.ToEstimate(), 1) ? 1 : 0);
        double taken = byRule.Average(mean => mean.Count);
        output.WriteLine($"the rule covered {Covered(byRule):P2} with {taken:F2} replicates, "
            + $"and stopping at once {Covered(naively):P2}");

        // The manual's figures are rounded, to a tenth of a point and of a replicate.
        Assert.Equal(ruleCoverage, Covered(byRule), Margin(ruleCoverage, series) + 0.0005);
        Assert.Equal(naiveCoverage, Covered(naively), Margin(naiveCoverage, series) + 0.0005);
        double countSpread = byRule.Select(mean => (double)mean.Count).StandardDeviation();
        Assert.Equal(replicates, taken, (3 * countSpread / Math.Sqrt(series)) + 0.05);

        // The rule passes this bound everywhere. The naive rule fails it wherever the manual says that it falls short.
        double floor = OnDemand - Margin(OnDemand, series);
        Assert.InRange(Covered(byRule), floor, 1);
        Assert.Equal(naiveCoverage < OnDemand, Covered(naively) < floor);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 0)]
    [InlineData(1, -1)]
    [InlineData(1, 1)]
    public void Neighbouring_seeds_and_replicates_are_uncorrelated(int seedsOn, int replicatesOn)
    {
        const int Pairs = 4000;
        var scenario = Spec.Parse(Colliding + "p: 0.5").PointAt(0).Scenario;
        double Value(int seed, int replicate) =>
            Run.ToEnd(scenario with { Seed = (ulong)seed }, replicate).Observations[0][Statistic.SpeedVariance];
        IEnumerable<double> Values(int seedShift, int replicateShift) => Enumerable.Range(0, Pairs)
            .Select(i => Value((2 * (i / 50)) + seedShift, 1 + (3 * (i % 50)) + replicateShift));

        Assert.Equal(0, Correlation.Pearson(Values(0, 0), Values(seedsOn, replicatesOn)), 3.5 / Math.Sqrt(Pairs));
    }

    /// <summary>Three binomial standard errors of a share that is counted over so many trials.</summary>
    private static double Margin(double share, int trials) => 3 * Math.Sqrt(share * (1 - share) / trials);

    private static bool Holds(Estimate estimate, double truth) => Math.Abs(estimate.Mean - truth) <= estimate.HalfWidth;

    private static RunningMean StopByRule(Spec spec, Normal normal)
    {
        var rule = new ReplicateRule(spec, [spec.PointAt(0)]);
        RunningMean mean = default;
        while (mean.Count < rule.Wanted(0) || rule.Extend())
        {
            double value = normal.Sample();
            rule.Add(0, mean.Count, [value]);
            mean.Add(value);
        }

        return mean;
    }

    private static RunningMean StopAtFirstNarrowInterval(double error, Normal normal)
    {
        RunningMean mean = default;
        while (mean.Count < 4 || !mean.ToEstimate().IsWithin(error))
        {
            mean.Add(normal.Sample());
        }

        return mean;
    }

    private async Task AssertCoverage(
        string grid, string replicates, string column, double truth, params (int, int, StoredRun)[] missing)
    {
        double covered = 0;
        double atBaseline = 0;
        double atPoint = 0;
        for (int seed = 1; seed <= Seeds; seed++)
        {
            var results = await PlainLoop.Data($"{grid}replicates: {replicates}\nseed: {seed}").With(missing).Results();
            covered += Holds(results[^1][0, column], truth) ? 1 : 0;
            atBaseline += results[0].Replicates;
            atPoint += results[^1].Replicates;
        }

        output.WriteLine($"covered {covered / Seeds:P1} of {Seeds} seeds, "
            + $"with {atPoint / Seeds:F1} replicates and {atBaseline / Seeds:F1} at p = 0");

        double least = replicates.Contains("relative_error") ? OnDemand : Nominal;
        Assert.InRange(covered / Seeds, least - Margin(least, Seeds), Nominal + Margin(Nominal, Seeds));
    }
}
