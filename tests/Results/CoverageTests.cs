using FtlOrleans.Analysis;
using FtlOrleans.Kinetics;
using FtlOrleans.Kinetics.Core;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace FtlOrleans.Tests;

/// <summary>How often 95% intervals hold the truth. Set <c>FTL_COVERAGE_SEEDS</c> for a sharper measurement.</summary>
public class CoverageTests(ITestOutputHelper output)
{
    private const string Colliding = Sweeps.Uniform + "times: 0.5\n", Redrawn = Sweeps.Uniform + "knudsen: 0\n";

    private static readonly int Seeds = int.Parse(Environment.GetEnvironmentVariable("FTL_COVERAGE_SEEDS") ?? "400", provider: null);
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
        Measure($"{Colliding}replicates: {replicates}\n", "mean_headway", 1);

    // With κ = 0 headways are drawn from the paper's equilibrium, whose variances are known.
    [Theory]
    [InlineData("8")]
    [InlineData("{statistic: variance_reduction, relative_error: 0.1}")]
    public Task Intervals_of_an_effect_hold_the_exact_value(string replicates) =>
        Measure($"{Redrawn}p: [0, 1]\nreplicates: {replicates}\n", "variance_reduction", Equilibrium.VarianceReduction(0.5, 1));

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
        await Measure($"{Colliding}p: {p}\nreplicates: {replicates}\n", column, limit[0, column].Mean,
            [.. Missing(0, baselineLacks), .. Missing(1, pointLacks)]);
    }

    // Normal values are cheap enough to resolve a fifth of a point, which the sweeps above cannot.
    [Theory]
    [InlineData(4)]
    [InlineData(8)]
    [InlineData(12)]
    [InlineData(24)]
    [InlineData(64)]
    public void The_rule_keeps_its_coverage_where_stopping_at_the_first_narrow_interval_loses_it(int needed)
    {
        const double Trials = 20_000, Spread = 0.01;
        double error = Student.Quantile(needed - 1) * Spread / Math.Sqrt(needed), byRule = 0, byFirst = 0, used = 0;
        var spec = Spec.Parse($"{Sweeps.Uniform}replicates: {{statistic: flux, relative_error: {error}}}");
        var normal = new Normal(1, Spread, new Random(needed));
        static int Covers(RunningMean tally) => Math.Abs(tally.Mean - 1) <= tally.ToEstimate().HalfWidth ? 1 : 0;
        for (int trial = 0; trial < Trials; trial++)
        {
            var rule = new ReplicateRule(spec, [spec.PointAt(0)]);
            RunningMean ruled = default, naive = default;
            while (ruled.Count < rule.Wanted(0) || rule.Extend())
            {
                double value = normal.Sample();
                rule.Add(0, ruled.Count, [value]);
                ruled.Add(value);
            }

            while (naive.Count < 4 || !naive.ToEstimate().IsWithin(error))
            {
                naive.Add(normal.Sample());
            }

            (byRule, byFirst, used) = (byRule + Covers(ruled), byFirst + Covers(naive), used + ruled.Count);
        }

        output.WriteLine(
            $"the rule covered {byRule / Trials:P1} with {used / Trials:F1} replicates, and stopping at once {byFirst / Trials:P1}");
        Assert.InRange(byRule / Trials, 0.935, 0.96);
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
        IEnumerable<double> Values(int seedShift, int replicateShift) => Enumerable.Range(0, Pairs).Select(i => Run.ToEnd(
            scenario with { Seed = (ulong)((2 * (i / 50)) + seedShift) }, 1 + (3 * (i % 50)) + replicateShift)
                .Observations[0][Statistic.SpeedVariance]);

        Assert.Equal(0, Correlation.Pearson(Values(0, 0), Values(seedsOn, replicatesOn)), 3.5 / Math.Sqrt(Pairs));
    }

    private async Task Measure(string spec, string column, double truth, params (int, int, StoredRun)[] missing)
    {
        double covered = 0, first = 0, last = 0;
        for (int seed = 1; seed <= Seeds; seed++)
        {
            var results = await PlainLoop.Data($"{spec}seed: {seed}").With(missing).Results();
            var estimate = results[^1][0, column];
            covered += Math.Abs(estimate.Mean - truth) <= estimate.HalfWidth ? 1 : 0;
            (first, last) = (first + results[0].Replicates, last + results[^1].Replicates);
        }

        output.WriteLine(
            $"covered {covered / Seeds:P1} of {Seeds} seeds, with {last / Seeds:F1} replicates and {first / Seeds:F1} at p = 0");

        // A point of slack for stopping early, and three standard errors of the count.
        Assert.Equal(0.95, covered / Seeds, 0.01 + (3 * Math.Sqrt(0.95 * 0.05 / Seeds)));
    }
}
