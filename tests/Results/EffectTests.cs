using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace FtlOrleans.Tests;

[OnlyComputes]
public class EffectTests
{
    [Fact]
    public async Task An_effect_is_the_ratio_of_the_means_with_the_error_of_the_pairs()
    {
        var data = PlainLoop.Data(Sweeps.Uniform + "p: [0.1, 0]\nreplicates: 9");
        List<Row> summary = await data.Table("summary"), runs = await data.Table("runs");
        Row point = summary.Single(row => row["p"] > 0), baseline = summary.Single(row => row["p"] == 0);

        double varianceRatio = point["local_speed_variance"] / baseline["local_speed_variance"];
        Assert.Equal(1 - varianceRatio, point["variance_reduction"]);
        Assert.Equal((point["flux"] / baseline["flux"]) - 1, point["flux_change"]);
        Assert.Equal(("0", "0"), (baseline.Text["variance_reduction"], baseline.Text["variance_reduction_se"]));

        double[] Fluxes(Row of) => [.. runs.Where(run => run["point"] == of["point"]).Select(run => run["flux"])];
        double[] y = Fluxes(point), x = Fluxes(baseline);
        double ratio = y.Mean() / x.Mean();
        double variance = y.Variance() + (ratio * ratio * x.Variance()) - (2 * ratio * y.Covariance(x));
        Assert.Equal(Math.Sqrt(variance / 9) / x.Mean(), point["flux_change_se"], 1e-12);
    }

    [Fact]
    public async Task A_deterministic_solver_has_exact_effects_and_a_sweep_without_p_0_has_none()
    {
        var exact = (await PlainLoop.Data("{solver: equilibrium, rho: 0.5, p: [0, 1]}").Table("summary"))[1];
        var none = await PlainLoop.Data(Sweeps.Uniform + "p: [0.5, 1]").Table("summary");

        Assert.Equal(0.484, exact["variance_reduction"], 5e-4);
        Assert.Equal((1, 0, 0), (exact["replicates"], exact["variance_reduction_se"], exact["flux_se"]));
        Assert.All(none, row => Assert.Equal("", row.Text["variance_reduction"] + row.Text["flux_change_se"]));
    }

    [Theory]
    [InlineData("speed_variance", 0.03, true)]
    [InlineData("variance_reduction", 0.1, false)]
    [InlineData("flux_change", 0.5, false)]
    public async Task A_point_gets_replicates_until_its_interval_is_narrow_at_every_time(
        string column, double error, bool countsDiffer)
    {
        var summary = await PlainLoop.Data(Sweeps.Uniform + $$"""
            p: [0, 0.2, 1]
            times: [0, 0.5, 2]
            replicates: {statistic: {{column}}, relative_error: {{error}}, min: 4, max: 1000}
            """).Table("summary");

        Assert.Equal(9, summary.Count);
        Assert.Equal(countsDiffer, summary.DistinctBy(row => row["replicates"]).Count() > 1);
        Assert.All(summary, row =>
        {
            Assert.InRange(row["replicates"], 5, 999);
            Assert.Equal("true", row.Text["precision_met"]);
            double halfWidth = StudentT.InvCDF(0, 1, row["replicates"] - 1, 0.975) * row[$"{column}_se"];
            Assert.InRange(halfWidth, 0, error * Math.Abs(row[column]));
        });
    }

    [Theory]
    [InlineData(1e-6, 21, "false")]
    [InlineData(0.5, 4, "true")]
    public async Task Replicates_stay_between_min_and_max_and_reaching_max_first_is_flagged(
        double error, int count, string met)
    {
        var data = PlainLoop.Data("solver: homogeneous\nrho: 0.5\nparticles: 4000\n"
            + $"replicates: {{statistic: flux, relative_error: {error}, min: 4, max: 21}}");
        var row = Assert.Single(await data.Table("summary"));

        Assert.Equal((count, met), (row["replicates"], row.Text["precision_met"]));
        Assert.Equal(count, ((PlainLoop)data.Runs).Computed);
    }

    [Fact]
    public async Task A_failure_stops_its_group_and_a_missing_run_keeps_it_pending()
    {
        var data = PlainLoop.Data(
            Sweeps.Uniform + "p: [0, 0.5, 1]\nreplicates: {statistic: flux_change, relative_error: 1e-6, max: 20}");
        static async Task<IEnumerable<string>> States(SweepData data) =>
            (await data.Results()).Select(result => $"{result.Status} {result.Replicates}");

        Assert.Equal(["Done 8", "Failed 7", "Done 8"], await States(data.With((1, 5, new(null, "broken")))));
        Assert.Equal(["Pending 8", "Pending 7", "Pending 8"], await States(data.With((1, 5, default))));
    }

    [Fact]
    public async Task The_rule_reaches_the_counts_of_the_tables_in_whatever_order_runs_arrive()
    {
        var data = PlainLoop.Data(Sweeps.Uniform
            + "p: [1, 0, 0.005]\nreplicates: {statistic: variance_reduction, relative_error: 0.1, max: 999}");
        int[] group = Enumerable.Range(0, 3)
            .Select(index => ReplicateRule.GroupOf(data.Spec, index))
            .Single(led => led.Length > 0);
        Point[] points = Array.ConvertAll(group, data.Spec.PointAt);
        var rule = new ReplicateRule(data.Spec, points);
        int rounds = 0;
        do
        {
            rounds++;
            for (int member = 2; member >= 0; member--)
            {
                for (int replicate = rule.Wanted(member) - 1; replicate >= 0; replicate--)
                {
                    rule.Add(member, replicate,
                        [Run.ToEnd(points[member].Scenario, replicate).Observations[0][rule.Watched]]);
                }
            }
        }
        while (rule.Extend());

        var results = await data.Results();
        Assert.Equal(0, points[0].Scenario.P);
        Assert.Equal(group.Select(index => results[index].Replicates), Enumerable.Range(0, 3).Select(rule.Wanted));
        Assert.Equal(results.Max(result => result.Replicates), rule.Wanted(0));
        Assert.True(results.Min(result => result.Replicates) < rule.Wanted(0));
        Assert.InRange(rounds, 2, 12);
    }

    [Fact]
    public void Students_quantile_agrees_with_the_library() =>
        Assert.All([.. Enumerable.Range(1, 60), 1000, 100_000],
            freedom => Assert.Equal(StudentT.InvCDF(0, 1, freedom, 0.975), Student.Quantile(freedom), 1e-6));
}
