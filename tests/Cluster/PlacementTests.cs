using System.Diagnostics;
using System.Net;
using FtlOrleans.Contracts;
using FtlOrleans.Grains;
using FtlOrleans.Kinetics.Core;
using Microsoft.Extensions.DependencyInjection;

namespace FtlOrleans.Tests;

[Collection<Alone>]
public sealed class PlacementTests : InnerCluster
{
    private const string Endless = "rho: 0.3\nparticles: 20000\nepsilon: 1e-3\ntimes: 1e5\nreplicates: 100";
    private const string Small = "solver: [homogeneous, kinetic]\nrho: 0.3\nparticles: 2000\ncells: 4\nreplicates: 200";

    [Fact]
    public async Task Whole_runs_fill_unequal_silos_by_their_workers_and_a_small_sweep_still_gets_through()
    {
        IServiceProvider[] silos = [await JoinAsync(new() { Workers = 1 }), await JoinAsync(new() { Workers = 2 })];

        string large = await SubmitAsync(Endless);
        await UntilAsync(large, status => status.Runs.Running == 6);
        int[] Held() => [.. silos.Select(silo => silo.GetRequiredService<Scheduler>().Runs)];
        await Wait.Until(() => Held().Sum() == 6, () => "the runs to start");
        Assert.Equal([2, 4], Held());

        await GivesPlainBytesAsync(await SubmitAsync(Sweeps.Uniform), Sweeps.Uniform);
        Assert.Equal(0, (await Service.CancelAsync(large, Wait.Token)).Runs.Done);
        Assert.All(silos.Select(silo => silo.GetRequiredService<Counters>()), counted =>
            Assert.Equal((true, 0), (counted.BoundaryVehicles.Value > 0, counted.RemoteVehicles.Value)));
    }

    [Fact]
    public async Task A_run_that_is_computed_again_is_not_tied_to_its_last_silo()
    {
        const string Runs = "solver: homogeneous\nrho: 0.5\nparticles: 2000\nreplicates: 200";
        await JoinAsync();
        string id = await SubmitAsync(Runs);
        await UntilAsync(id, status => status.State == SweepState.Done);
        await Service.DeleteAsync(id, Wait.Token);
        var newcomer = await JoinAsync();

        await GivesPlainBytesAsync(await SubmitAsync(Runs), Runs);

        Assert.InRange(newcomer.GetRequiredService<Counters>().RunsComputed.Value, 50, 150);
    }

    [Fact]
    public async Task A_silo_with_other_numerics_computes_nothing_for_a_sweep_even_when_it_is_left_alone()
    {
        var old = await JoinAsync();
        string endless = await SubmitAsync(Endless);
        var other = await JoinAsync(new() { Workers = 1, NumericsVersion = Solvers.NumericsVersion + 1 });

        // A new sweep takes the version of whichever silo accepts it.
        string small = await SubmitAsync(Small);
        await GivesPlainBytesAsync(small, Small);
        Assert.Equal((await Redis.StatusAsync(small)).NumericsVersion == Solvers.NumericsVersion ? [400, 0] : [0, 400],
            new[] { old, other }.Select(silo => silo.GetRequiredService<Counters>().RunsComputed.Value));

        await LeaveAsync(0);
        await UntilAsync(
            endless, status => status.Waiting == $"no silo with numerics version {Solvers.NumericsVersion} takes runs");
        Assert.Equal(0, other.GetRequiredService<Scheduler>().Runs);
    }

    [Fact]
    public async Task A_draining_silo_saves_runs_that_no_checkpoint_was_due_for()
    {
        var leaving = (await JoinAsync(new() { Workers = 1, CheckpointInterval = TimeSpan.FromDays(1) }))
            .GetRequiredService<Scheduler>();
        await SubmitAsync(Endless);
        await Wait.Until(() => leaving.Runs == 2, () => "the runs to start");
        var age = Stopwatch.StartNew();
        await Wait.Until(() => age.Elapsed > RunGrain.WorthSaving, () => "the runs to be worth saving");

        await LeaveAsync(0);

        Assert.Equal(2, (await Redis.SavedRunsAsync()).Length);
    }

    [Fact]
    public async Task A_split_run_counts_as_memory_on_both_silos_until_it_stops()
    {
        const string OneRun = "rho: 0.3\nparticles: 200000\nepsilon: 1e-6\ntimes: 100\nreplicates: 1";
        Scheduler[] silos =
            [(await JoinAsync()).GetRequiredService<Scheduler>(), (await JoinAsync()).GetRequiredService<Scheduler>()];

        string id = await SubmitAsync(OneRun);

        await Wait.Until(() => silos.All(silo => silo.BytesHeld > 200_000 * 32), () => "both arcs to take memory");
        Assert.Equal(1, silos.Sum(silo => silo.Runs));
        await Service.CancelAsync(id, Wait.Token);
        await Wait.Until(() => silos.All(silo => silo.BytesHeld == 0), () => "both to give it back");
    }

    [Fact]
    public async Task A_run_whose_part_is_refused_for_want_of_memory_goes_on_unsplit()
    {
        const string OneRun = "rho: 0.3\nparticles: 200000\nepsilon: 1e-6\ntimes: 100\nreplicates: 1";
        var free = await JoinAsync(new() { Workers = 2 });
        var busy = (await JoinAsync(new() { Workers = 1, MemoryBytes = 1e9 })).GetRequiredService<Scheduler>();
        bool hasEnded = false;
        using var held = await busy.AdmitAsync(new(Runs: 0, Bytes: 1e6, IsShort: false), () => false);
        var queued = busy.AdmitAsync(new(Runs: 0, Bytes: 1e9, IsShort: false), () => hasEnded);

        await SubmitAsync(OneRun);

        await Wait.Until(() => free.GetRequiredService<Counters>().Collisions.Value > 3e9, () => "the run to get on");
        hasEnded = true;
        Assert.Null(await queued);
    }

    [Fact]
    public void A_split_road_has_one_arc_on_each_silo_as_long_as_its_share_of_the_workers()
    {
        var scenario = Spec.Parse("rho: 0.3\ncells: 60").PointAt(0).Scenario;
        Capacity[] silos =
            [.. new[] { 1, 3, 2 }.Select((workers, i) =>
                new Capacity(SiloAddress.New(IPAddress.Loopback, 1, i), workers, 1e9, 1, false, 0, 0, 0))];

        Assert.Equal(
            silos.SelectMany(silo => Enumerable.Repeat(silo.Silo, 10 * silo.Workers)),
            RoadPartition.Split(scenario, silos));
    }
}
