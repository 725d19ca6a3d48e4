using System.Text;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Tests;

/// <summary>How distributions are read, refused and turned into points.</summary>
[OnlyComputes]
public class SampledSpecTests
{
    private const string Two = "rho: {uniform: [0.1, 0.6]}\na: {log_uniform: [3, 30]}\nsamples: 16\n";

    [Theory]
    [InlineData("solver: equilibrium", 4 * 16)]
    [InlineData("solver: homogeneous", 5 * 16)]
    [InlineData("solver: [equilibrium, homogeneous]\nsigma2: {uniform: [0, 0.01]}", (4 + 6) * 16)]
    [InlineData("solver: first-order\ninitial: {from: 0, to: 1, rho: 0.2}\ncases: [{}, {solver: equilibrium}]", 6 * 16)]
    [InlineData("p: [0, 0.5]\nmesh_check: true\ncells: [32, 16]", 4 * 5 * 16)]
    [InlineData("parameters: {k: {normal: [2, 0.1]}}\ndesired_headway: k / rho", 6 * 16)]
    public void A_sample_has_a_point_for_each_factor_that_is_read_and_no_run_comes_twice(string lines, int points)
    {
        var spec = Spec.Parse(Two + lines);

        var keys = spec.Computed.Select(scenario => PointKey.Of(scenario, 1)).ToList();
        Assert.Equal(points, spec.Points);
        Assert.Distinct(keys);
        Assert.Equal(spec.Runs, spec.Computed.Sum(scenario => spec.ReplicatesOf(scenario).Min));
        Assert.Equal(spec.Keys(), Spec.ParseStored(spec.ToJson()).Keys());
        Assert.Empty(spec.Warnings);
    }

    [Fact]
    public void A_solver_that_reads_no_distribution_runs_once_or_samples_its_noise_alone()
    {
        var spec = Specs.With("solver: [equilibrium, homogeneous]\nparameters: {k: {uniform: [0, 1]}}\nsamples: 8");

        Assert.Equal(1 + (2 * 8), spec.Keys().Distinct().Count());
        Assert.Contains("the parameter k is unused", Assert.Single(spec.Warnings));
    }

    [Fact]
    public void Each_later_point_of_a_sample_redraws_one_factor_and_shares_the_others_with_the_first()
    {
        var factors = Spec.Parse(Two).AllPoints().Select(point => point.Scenario)
            .Select(scenario => (scenario.A, scenario.Density, scenario.Seed));

        Assert.All(factors.Chunk(5), sample =>
        {
            var (a, b) = (sample[0], sample[1]);
            Assert.True(a.A != b.A && a.Density != b.Density && a.Seed != b.Seed);
            Assert.Equal([a with { A = b.A }, a with { Density = b.Density }, a with { Seed = b.Seed }], sample[2..]);
        });
        Assert.Equal(2 * 16, factors.DistinctBy(point => point.Seed).Count());
    }

    [Fact]
    public void A_point_s_baseline_has_its_inputs_and_its_noise()
    {
        var spec = Spec.Parse(Two + "p: [0.3, 0, 1]\nmu: [0.5, 1]");

        Assert.All(spec.AllPoints(), point =>
        {
            int baseline = spec.BaselineOf(point.Index).Value;
            var unassisted = point.Scenario with { P = 0 };
            Assert.Equal(PointKey.Of(unassisted, 1), PointKey.Of(spec.PointAt(baseline).Scenario, 1));
            Assert.Contains(point.Index, spec.PartnersOf(baseline));
        });
    }

    [Fact]
    public void More_samples_keep_the_points_of_fewer_and_another_seed_keeps_none()
    {
        var keys = Spec.Parse(Two + "p: [0, 1]").Keys();

        Assert.Empty(keys.Except(Spec.Parse(Two.Replace("16", "37") + "p: [0, 1]").Keys()));
        Assert.Empty(keys.Intersect(Spec.Parse(Two + "p: [0, 1]\nseed: 2").Keys()));
    }

    [Fact]
    public void What_follows_from_epsilon_follows_its_draws() =>
        Assert.All(Specs.With("epsilon: {log_uniform: [1e-3, 0.1]}\nnu: 50\nsamples: 4").AllPoints(), point =>
        {
            double epsilon = point[Parameter.Epsilon].Number.Value;
            var scenario = point.Scenario;
            Assert.Equal((1 / Math.Sqrt(epsilon), 50, epsilon), (scenario.A, scenario.Nu, scenario.Knudsen));
        });

    [Fact]
    public void A_setting_reaches_into_a_distribution_and_can_replace_it()
    {
        static Spec Set(params string[] settings) =>
            Spec.Read(new MemoryStream(Encoding.UTF8.GetBytes(Two)), "spec", folder: null, settings);

        var typed = Spec.Parse(Two.Replace("0.6", "40%").Replace("log_u", "Log-U"));
        Assert.Equal(typed.ToJson(), Set("rho.uniform.1=0.4").ToJson());
        var plain = Set("rho=0.3", "a=10");
        Assert.Equal(Spec.Parse("rho: 0.3\na: 10").ToJson(), plain.ToJson());
        Assert.Contains("samples has no effect", Assert.Single(plain.Warnings));
    }

    [Theory]
    [InlineData("mu: {uniform: [0.5, 1.5]}", "mu 1.5 is out of range")]
    [InlineData("mu: {uniform: [1, 0]}", "Give the lower end first")]
    [InlineData("mu: {uniform: [0.5, 0.5]}", "too narrow")]
    [InlineData("mu: {uniform: 0.5}", "takes two numbers: {uniform: [lowest, highest]}")]
    [InlineData("mu: {log_uniform: [0, 1]}", "both ends must be above 0")]
    [InlineData("mu: {normal: [0.5, 0]}", "standard deviation 0 is out of range")]
    [InlineData("mu: {normal: [0.5, 0.1], min: 0.6}", "mean outside min and max")]
    [InlineData("mu: {uniform: [0, 1], max: 0.5}", "has its own ends")]
    [InlineData("mu: {uniform: [0, 1], normal: [0.5, 1]}", "more than one shape")]
    [InlineData("mu: {unifrom: [0, 1]}", "Did you mean uniform?")]
    [InlineData("mu: {beta: [2, 3]}", "Use uniform, log_uniform, normal")]
    [InlineData("p: [0, {uniform: [0.1, 1]}]", "inside a list or a case")]
    [InlineData("cases: [{mu: {uniform: [0.1, 1]}}]", "inside a list or a case")]
    [InlineData("cases: [{mu: 1}]\nmu: {uniform: [0, 1]}", "a case cannot set it")]
    [InlineData("cells: {uniform: [10, 20]}", "is a count")]
    [InlineData("times: {uniform: [1, 2]}", "analysed at each time")]
    [InlineData("a: {uniform: [0.5, 10]}", "reaches a = 0.5, where a 0.5 is too small")]
    [InlineData("a: {normal: [10, 2]}", "a normal one takes min and max")]
    [InlineData("a: {uniform: [1.05, 10]}", "reaches a = 1.05, where sigma2 0.01 is too large")]
    [InlineData("epsilon: {log_uniform: [0.01, 0.2]}", "reaches epsilon = 0.2")]
    [InlineData("parameters: {k: {uniform: [-0.001, 9]}}\ndesired_headway: k", "values with no solution")]
    [InlineData("parameters: {k: {uniform: [-1, 1]}}\ndesired_headway: k^2 - 0.1", "values with no solution")]
    [InlineData("parameters: {noise: {uniform: [1, 2]}}\ndesired_headway: noise", "Choose another name")]
    [InlineData("replicates: {relative_error: 0.1}\nmu: {uniform: [0, 1]}", "Give replicates a count")]
    [InlineData("samples: 1\nmu: {uniform: [0, 1]}", "Use at least 2")]
    [InlineData("samples: 600000\nmu: {uniform: [0, 1]}", "600,000 samples make 2,400,000 points")]
    public void What_cannot_be_sampled_is_refused_at_its_line(string lines, string cause) =>
        Specs.Refused($"{lines}\nrho: 0.3", 1, cause);

    [Theory]
    [InlineData("a: {normal: [10, 2], min: 2}")]
    [InlineData("a: {normal: [10, 1]}")]
    [InlineData("solver: equilibrium\nclosure: finite-a\np: {uniform: [0, 1]}")]
    public void A_distribution_that_draws_only_admissible_values_is_taken_without_a_warning(string lines) =>
        Assert.Empty(Specs.With(lines).Warnings);

    [Fact]
    public void A_case_leads_to_all_the_points_of_its_samples()
    {
        var spec = Spec.Parse(Two + "cases: [{mu: 0.5}, {mu: 1}]");

        Assert.Equal(Enumerable.Range(5 * 16, 5 * 16), spec.Cases.PointsOf(1));
    }
}
