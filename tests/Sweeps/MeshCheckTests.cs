using FtlOrleans.Grains;
using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Tests;

/// <summary>Which runs <c>mesh_check</c> adds, and how they are counted, shared and deleted.</summary>
public class MeshCheckTests
{
    private const string Small = Roads.FirstTest + "particles: 400\ntimes: 1\np: [0, 0.5]\n";
    private const string Checked = Small + "mesh_check: true\n";

    [Theory]
    [InlineData("cells: 200", new[] { 200, 100, 50, 25 })]
    [InlineData("cells: 127", new[] { 127, 63, 31 })]
    [InlineData("cells: 25", new[] { 25, 12, 6 })]
    [InlineData("cells: [1, 3, 15]", new[] { 1, 3, 15 })]
    [InlineData("cells: [200, 50, 100]", new[] { 200, 25, 50, 12, 100 })]
    [InlineData("cells: [50, 51]", new[] { 50, 25, 12, 51 })]
    [InlineData("cases: [{cells: 40}, {cells: 80}, {cells: 20, mu: 0.5}]", new[] { 40, 20, 10, 80, 20, 10, 5 })]
    public void Each_mesh_is_computed_once(string lines, int[] cells)
    {
        var spec = Specs.With($"mesh_check: true\n{lines}");

        Assert.Equal(cells, spec.Computed.Select(scenario => scenario.Cells));
        Assert.Equal(4 * cells.Length, spec.Runs);
        Assert.Equal(Specs.With(lines).Points, spec.Points);
    }

    [Fact]
    public void Only_solvers_with_a_road_get_coarser_meshes()
    {
        var spec = Specs.With("mesh_check: true\nsolver: [kinetic, homogeneous, first-order, equilibrium]");

        Assert.Equal((4, (3 * 4) + 4 + 3 + 1), (spec.Points, spec.Runs));
        Assert.Empty(spec.Warnings);
    }

    [Fact]
    public void The_key_is_true_or_false_and_only_true_changes_the_sweep()
    {
        Assert.Equal(Specs.With("").ToJson(), Specs.With("mesh_check: false").ToJson());
        Assert.True(Spec.Parse(Specs.With("Mesh-Check: Yes").ToJson()).ChecksMesh);
        Specs.Refused("mesh_check: 2\nrho: 0.3", 1, "mesh_check cannot be", "Use true or false");
        Specs.Refused("mesh_check: [true, false]\nrho: 0.3", 1, "Use true or false");
    }

    [Theory]
    [InlineData("solver: homogeneous", "no solver of this spec has a road")]
    [InlineData("cells: [50, 3]", "cells 3 is too coarse for mesh_check")]
    public void A_check_that_cannot_work_is_warned_of(string lines, string warning) =>
        Assert.Contains(warning, Assert.Single(Specs.With($"mesh_check: true\n{lines}").Warnings));

    [Fact]
    public void The_coarser_runs_count_toward_the_limit()
    {
        const string Large = "replicates: 1000000\np: {from: 0, to: 1, count: 7}\nrho: 0.3\n";

        Assert.Equal(7_000_000, Spec.Parse(Large).Runs);
        Specs.Refused(Large + "mesh_check: true", 1, "and mesh_check make 21,000,000 runs");
    }

    [Fact]
    public void The_plan_counts_the_time_of_the_meshes_that_are_not_stored()
    {
        var spec = Specs.With("mesh_check: true\ncells: 100");
        double Seconds(long stored, long coarser) =>
            Forecast.Of(spec).ForCommand(spec, stored, coarser, new() { Workers = 1 }).Seconds;
        double Estimated(int mesh) => 4 * Solvers.Kinetic.Estimate(spec.Computed.ElementAt(mesh)).Seconds;

        Assert.Equal(Estimated(0), Seconds(8, coarser: 8) - Seconds(12, coarser: 8), 1e-9);
        Assert.Equal(Estimated(1) + Estimated(2), Seconds(4, coarser: 0) - Seconds(12, coarser: 8), 1e-9);
    }

    [Fact]
    public async Task Coarser_runs_are_reused_by_and_from_other_sweeps_and_deleted_with_their_last_user()
    {
        using var scratch = new Scratch();
        var file = new StoreFile(scratch[".ftl"]);
        await using var silo = await LocalSilo.StartAsync(scratch[".ftl"]);
        var sweeps = silo.Client.Sweeps;
        var middle = (await silo.RunAsync(Small + "cells: 16"))[0];

        var swept = (await silo.RunAsync(Checked + "cells: [32, 16]"))[0];
        var coarse = (await silo.RunAsync(Small + "cells: 8"))[0];

        // Eight runs on each of 32, 16, 8 and 4 cells.
        var runs = swept.Status.Runs;
        Assert.Equal((4, 32, 24, 8), (swept.Status.Points, runs.Total, runs.Computed, runs.Reused));
        Assert.Equal((0, 8), (coarse.Status.Runs.Computed, coarse.Status.Runs.Reused));
        Assert.Equal(silo.Counters.Collisions.Value, middle.Status.Collisions + swept.Status.Collisions);
        Assert.Equal(32, await sweeps.CountStoredAsync(swept.Spec, Wait.Token));
        Assert.Equal(await PlainLoop.Data(swept.Spec).Text("summary.csv"), await swept.Text("summary.csv"));

        await sweeps.DeleteAsync(coarse.Status.Id, Wait.Token);
        Assert.Equal(32, file.Count("run"));
        await sweeps.DeleteAsync(swept.Status.Id, Wait.Token);
        Assert.Equal(8, file.Count("run"));
        Assert.Equal(8, await sweeps.CountStoredAsync(middle.Spec, Wait.Token));
    }

    [Theory]
    [InlineData("flux", "16")]
    [InlineData("flux_change", "16")]
    [InlineData("flux", "[16, 32]")]
    public async Task With_a_precision_the_coarser_meshes_get_the_replicates_of_their_point(string column, string cells)
    {
        string precision = $"cells: {cells}\nreplicates: {{statistic: {column}, relative_error: 0.03, max: 14}}";
        using var scratch = new Scratch();
        var file = new StoreFile(scratch[".ftl"]);
        await using var silo = await LocalSilo.StartAsync(scratch[".ftl"]);

        var sweep = (await silo.RunAsync(Checked + precision))[0];

        var plain = PlainLoop.Data(sweep.Spec);
        var results = await sweep.Results();
        var without = await PlainLoop.Data(Small + precision).Results();
        Assert.Equal(without.Select(result => result.Replicates), results.Select(result => result.Replicates));
        Assert.Contains(results, result => result.Replicates > 4);
        Assert.Equal(await plain.Text("summary.csv"), await sweep.Text("summary.csv"));
        Assert.Equal(((PlainLoop)plain.Runs).Computed, file.Count("run"));
        Assert.Equal((sweep.Status.Runs.Total, 0), (sweep.Status.Runs.Done, sweep.Status.Runs.Reused));
        Assert.Equal(file.Count("run"), sweep.Status.Runs.Total);

        await silo.Client.Sweeps.DeleteAsync(sweep.Status.Id, Wait.Token);
        Assert.Equal(0, file.Count("run"));
    }

    [Fact]
    public async Task A_failure_on_a_coarser_mesh_names_its_point_and_its_cells()
    {
        using var scratch = new Scratch();
        await using var silo = await LocalSilo.StartAsync(scratch[".ftl"]);

        var sweep = (await silo.RunAsync(Checked + "solver: first-order\nclosure: finite-a\ncells: 16"))[0];

        Assert.Equal((6, 3, 3), (sweep.Status.Runs.Total, sweep.Status.Runs.Computed, sweep.Status.Runs.Failed));
        Assert.All(sweep.Status.Failures, failure => Assert.Equal(0, failure.Point));
        Assert.Single(sweep.Status.Failures, failure => failure.Cause.Contains("On the 8 cells of mesh_check"));
        Assert.Equal(["failed", "done"], (await sweep.Table("summary")).Select(row => row.Text["status"]));
    }
}
