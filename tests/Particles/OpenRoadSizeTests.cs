using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Tests;

/// <summary>The count of an open road's vehicles, on which its estimates and its limit rest.</summary>
[OnlyComputes]
public class OpenRoadSizeTests
{
    private const string Open = "road: {from: -4, to: 4, boundary: open}\n";

    /// <summary>The start holds a mass of 0.002, and 0.2 · E v · 3 = 0.331 flows in.</summary>
    private const string Sliver = Open + "initial: [{from: -4, to: -3.99, rho: 0.2}]\n";

    private const string Queue = Open + "initial: [{from: -4, to: 0, rho: 0.15}, {from: 0, to: 1, rho: 0.9}]\n";

    [Theory]
    [InlineData(Sliver + "particles: 50", 3)]
    [InlineData(Sliver + "particles: 5\np: 0.5", 100)]
    [InlineData(Sliver + "particles: 5", 100)]
    [InlineData(Open + "rho: 0.1\np: 1\nparticles: 2000", 200)]
    [InlineData(Open + "rho: 0.5\nparticles: 2000", 200)]
    [InlineData(Open + "rho: 0.3\np: 1\nparticles: 1000", 200)]
    [InlineData(Open + "rho: 0.6\nknudsen: 0\nscheme: look-ahead\nparticles: 2000", 200)]
    [InlineData(Open + "initial: [{from: -2, to: 0, rho: 0.1}]\np: 1\nparticles: 2000", 30)]
    [InlineData(Queue + "p: 1\nparticles: 1000", 100)]
    [InlineData(Queue + "particles: 1000", 100)]
    [InlineData(Queue + "knudsen: 0\nscheme: look-ahead\nparticles: 1000", 100)]
    public void The_vehicles_counted_are_within_a_factor_of_two_of_those_simulated(string spec, int end)
    {
        var scenario = Spec.Parse($"{spec}\ntimes: {{from: 0, to: {end}, count: 21}}").PointAt(0).Scenario;
        double[] masses = [.. Run.ToEnd(scenario, 0).Observations.Select(seen => seen[Statistic.Mass])];
        double perMass = scenario.Particles / masses[0];

        var counted = Headcount.Of(scenario);

        double peakRatio = counted.Peak / (masses.Max() * perMass);
        double meanRatio = counted.Mean / (masses.Average() * perMass);
        Cases.Report($"peak {peakRatio}, mean {meanRatio}");
        Assert.InRange(peakRatio, 0.5, 2);
        Assert.InRange(meanRatio, 0.5, 2);
    }

    [Fact]
    public void The_estimate_of_memory_counts_what_flows_in()
    {
        var fed = Spec.Parse(Sliver + "particles: 50000").PointAt(0).Scenario;
        var full = Spec.Parse("rho: 0.2\nparticles: 8322000").PointAt(0).Scenario;

        Assert.Equal(1, fed.Solver.Estimate(fed).Bytes / full.Solver.Estimate(full).Bytes, tolerance: 0.001);
    }

    [Fact]
    public void A_spec_whose_inflow_passes_the_limit_is_refused_with_the_particles_that_fit()
    {
        Specs.Refused(Sliver + "particles: [1000, 400000, 500000]\np: [0, 1]", 3,
            "from 500,000 vehicles to about 83,2", "past the limit of 50,000,000", "at most 300,3");

        Assert.Equal(1, Spec.Parse(Sliver + "particles: 300300").Points);
        Specs.Refused(Sliver + "particles: 300400", 3, "past the limit of 50,000,000");
    }

    [Theory]
    [InlineData(RuleState.Speed)]
    [InlineData(RuleState.Headway)]
    public void Under_a_rule_the_inflow_has_the_speed_that_the_rule_gives(RuleState state)
    {
        var keep = new Formula([new(Operation.State)]);
        var scenario = Spec.Parse(Sliver + "particles: 50\nheadway: {min: 0.2, max: 1}").PointAt(0).Scenario with
        {
            Rule = new(state, Next: keep, Speed: state == RuleState.Headway ? keep : null),
        };

        Cases.Near(scenario.Last()[Statistic.Mass] / 0.002 * 50, Headcount.Of(scenario).Peak, 0.03);
    }

    [Fact]
    public void The_vehicles_made_before_a_jammed_start_count_though_none_enters() =>
        Specs.Refused(Open + "initial: [{from: -4, to: -3.99999, rho: 1}]", 1, "past the limit of 50,000,000");

    [Theory]
    [InlineData("rho: 0.3\np: [0, 1]\nparticles: 5e7")]
    [InlineData("rho: 0.1\np: [0, 1]\ntimes: 1e4")]
    [InlineData("solver: [first-order, second-order]\ninitial: [{from: -4, to: -3.99999, rho: 0.2}]")]
    public void What_flows_out_again_or_has_no_vehicles_is_not_refused(string lines) =>
        Assert.Equal(2, Spec.Parse(Open + lines).Points);

    [Fact]
    public void A_queue_that_outgrows_the_limit_unforeseen_fails_its_run()
    {
        var scenario = Spec.Parse(Queue + "p: 1\nparticles: 1000\ntimes: 100").PointAt(0).Scenario;
        using var road = new RoadSimulation(new RoadPlan(scenario, replicate: 0) { MostInCell = 500 });

        var failure = Assert.Throws<InvalidOperationException>(() =>
        {
            while (!road.AdvanceTo(100))
            {
                // Each call takes one step.
            }
        });

        Assert.Contains("more than 500 vehicles in the cell at x = ", failure.Message);
    }
}
