using FtlOrleans.Grains;
using FtlOrleans.Kinetics.Core;
using Microsoft.Extensions.DependencyInjection;

namespace FtlOrleans.Tests;

/// <summary>Runs that travel together keep their own bytes, keys and failures.</summary>
public sealed class BundleTests
{
    /// <summary>Neighbours in the grid differ in everything that a bundle does not share.</summary>
    private const string Mixed = Roads.FirstTest + """
        scheme: [local, look-ahead]
        cells: [3, 24]
        p: [0, 0.6]
        knudsen: [0, 0.02]
        particles: [7, 900]
        times: [0, 0.4, 3]
        replicates: 3

        """;

    [Theory]
    [InlineData(1, "periodic")]
    [InlineData(3, "open")]
    public async Task A_run_has_the_bytes_of_the_plain_loop_whatever_its_companions(int workers, string boundary)
    {
        string spec = Mixed + $"road: {{from: -2, to: 4, boundary: {boundary}}}";
        using var scratch = new Scratch();
        await using var silo = await LocalSilo.StartAsync(scratch[".ftl"], new() { Workers = workers });

        var sweep = (await silo.RunAsync(spec))[0];

        Assert.Equal(96, sweep.Status.Runs.Computed);
        foreach (string table in new[] { "runs.csv", "profiles.csv" })
        {
            Assert.Equal(await PlainLoop.Data(spec).Text(table), await sweep.Text(table));
        }
    }

    [Fact]
    public async Task Short_runs_share_their_cells()
    {
        await using var store = await TestStore.StartAsync(Way.Folder);
        var scheduler = store.Silo.Services.GetRequiredService<Scheduler>();
        using var held = await store.HoldWorkerAsync();

        await store.SubmitAsync(Roads.FirstTest + "p: [0, 0.5, 1]\nparticles: 500\ncells: 10\nreplicates: 10");

        await Wait.Until(async () => scheduler.Runs == 30 && await CellsAsync(store) >= 10, () => "cells to start");
        Assert.Equal((1, 10), (scheduler.Jobs, await CellsAsync(store)));
    }

    [Fact]
    public async Task A_cell_that_a_pause_wakes_after_its_end_goes_again()
    {
        await using var store = await TestStore.StartAsync(Way.Folder);
        var services = store.Silo.Services;
        string key = Pinned.Key("ended", services.GetRequiredService<ILocalSiloDetails>().SiloAddress);

        await services.GetRequiredService<IGrainFactory>().GetGrain<ICellGrain>(key).Pause(round: 0);

        Assert.Equal(1, await CellsAsync(store));
        await Wait.Until(async () => await CellsAsync(store) == 0, () => "the cell to go");
    }

    [Fact]
    public async Task A_run_that_fails_in_a_bundle_fails_alone()
    {
        const string Spec = Roads.FirstTest + """
            rule: {next: s * growth}
            parameters: {growth: [1, -1, 0.9]}
            particles: 500
            cells: 6
            replicates: 3
            """;
        using var scratch = new Scratch();
        await using var silo = await LocalSilo.StartAsync(scratch[".ftl"], new() { Workers = 1 });

        var sweep = (await silo.RunAsync(Spec))[0];

        Assert.Equal((6, 3), (sweep.Status.Runs.Computed, sweep.Status.Runs.Failed));
        Assert.All(sweep.Status.Failures, failure => Assert.Equal(1, failure.Point));
        Assert.Equal(await PlainLoop.Data(Spec).Text("runs.csv"), await sweep.Text("runs.csv"));
    }

    [Theory]
    [InlineData(Scheme.Local, 2, 3, 6)]
    [InlineData(Scheme.LookAhead, 2, 3, 2)]
    public void A_small_sweep_is_cut_so_that_it_uses_every_worker(Scheme scheme, int silos, int workers, int bundles)
    {
        var scenario = Specs.With("particles: 1000").PointAt(0).Scenario with { Scheme = scheme };
        var limits = new BundleLimits(TimeSpan.FromSeconds(30), 1e9, silos * workers, silos, RunsLeft: 12);

        Assert.Equal(12 / bundles, limits.Size(scenario, scenario.Solver.Estimate(scenario)));
    }

    [Theory]
    [InlineData("cells: 50", 30, 1e9)]
    [InlineData("cells: 200\nscheme: look-ahead", 30, 1e9)]
    [InlineData("cells: 50", 0.1, 1e9)]
    [InlineData("cells: 200", 30, 30e6)]
    public void A_bundle_is_short_and_fits_its_memory(string keys, double checkpointSeconds, double bytesPerWorker)
    {
        var scenario = Spec.Parse(Roads.FirstTest + keys).PointAt(0).Scenario;
        var cost = scenario.Solver.Estimate(scenario);
        var limits = new BundleLimits(TimeSpan.FromSeconds(checkpointSeconds), bytesPerWorker, 2, 1, RunsLeft: 10_000);

        int size = limits.Size(scenario, cost);

        Assert.InRange(size, 2, BundleLimits.MostRuns);
        Assert.InRange(size * cost.OwnSeconds, 0, Math.Min(1.5 * cost.WorkersPerBundle, checkpointSeconds));
        Assert.InRange(cost.SharedBytes + (size * cost.OwnBytes), 0, bytesPerWorker);
    }

    private static async Task<int> CellsAsync(TestStore store)
    {
        var management = store.Silo.Services.GetRequiredService<IGrainFactory>().GetGrain<IManagementGrain>(0);
        var grains = await management.GetDetailedGrainStatistics();
        return grains.Count(grain => grain.GrainType.Contains(nameof(CellGrain)));
    }
}
