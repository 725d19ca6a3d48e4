using FtlOrleans.Grains;

namespace FtlOrleans.Tests;

/// <summary>
/// What real silo processes survive. Each disaster strikes in mid-sweep, and the tables are the embedded silo's.
/// </summary>
[Collection<Alone>]
public sealed class RecoveryTests(TestCluster cluster) : IClassFixture<TestCluster>
{
    /// <summary>Four runs of about two seconds, which is two for each silo.</summary>
    private const string FourRuns = Roads.FirstTest
        + "scheme: [local, look-ahead]\np: 0.3\nepsilon: 5e-5\nparticles: 100000\nreplicates: 2\ntimes: [1, 3]";

    /// <summary>Its ring is full, so vehicles cross both ends of each arc.</summary>
    private const string OneLargeRun = Roads.FirstTest
        + "road: {from: -2, to: 2}\np: 0.3\nepsilon: 5e-5\nparticles: 400000\nreplicates: 1\ntimes: [0.1, 3]";

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task The_runs_of_a_killed_silo_go_on_from_their_checkpoints(bool holdsCoordinator)
    {
        string id = await cluster.BeginAsync(FourRuns, savedRuns: 3);
        var coordinator = await cluster.CoordinatorOfAsync(id);
        var victim = holdsCoordinator ? coordinator : Other(coordinator);

        await KillAsync(victim, id, FourRuns);
    }

    [Theory]
    [InlineData("local")]
    [InlineData("look-ahead")]
    public async Task The_bundles_of_a_killed_silo_are_computed_again_elsewhere(string scheme)
    {
        // The sweep is far too long to end, so the victim holds bundles whenever the kill comes.
        string runs = Roads.FirstTest + $"scheme: {scheme}\nparticles: 9000\ncells: 9\nreplicates: ";
        await cluster.ResetAsync();
        long[] before = await Task.WhenAll(cluster.Silos.Select(silo => silo.CountAsync("runs_computed")));
        string endless = await cluster.BeginAsync(runs + 100_000, savedRuns: 0);
        var victim = Other(await cluster.CoordinatorOfAsync(endless));
        await victim.CountsMoreAsync("runs_computed", than: before[Array.IndexOf(cluster.Silos, victim)]);

        victim.Process.Kill();

        // Replicates are handed out in order, so those that were lost are among these.
        int mostUnderWay = 2 * SiloLoads.JobsPerWorker * BundleLimits.MostRuns;
        int handedOut = (await StoredReplicatesAsync()).Length + mostUnderWay;
        await Wait.Until(
            async () => (await StoredReplicatesAsync()).Count(replicate => replicate < handedOut) == handedOut,
            () => $"the first {handedOut} replicates:\n{cluster}");
        await cluster.Sweeps.CancelAsync(endless, Wait.Token);
        string id = (await cluster.Sweeps.SubmitAsync(Spec.Parse(runs + handedOut), Wait.Token)).Id;
        await cluster.GivesEmbeddedBytesAsync(id, runs + handedOut);
        Assert.Equal(handedOut, (await cluster.Redis.StatusAsync(id)).Runs.Reused);
    }

    [Fact]
    public async Task A_frozen_coordinator_that_wakes_after_its_eviction_stops_and_spoils_nothing()
    {
        string id = await cluster.BeginAsync(FourRuns, savedRuns: 3);
        var frozen = await cluster.CoordinatorOfAsync(id);

        await StrikeAsync(frozen, "STOP", id, FourRuns, async () =>
        {
            await EvictedAsync(frozen);
            frozen.Process.Signal("CONT");
        });

        var ended = await frozen.Process.Ended();
        Assert.Equal(1, ended.Code);
        Assert.Contains("the cluster has evicted it", ended.Error);
    }

    [Fact]
    public async Task A_draining_coordinator_hands_over_its_sweep_and_its_runs()
    {
        string id = await cluster.BeginAsync(FourRuns, savedRuns: 3);
        var leaving = await cluster.CoordinatorOfAsync(id);

        await StrikeAsync(leaving, "TERM", id, FourRuns);

        (await leaving.Process.Ended()).Succeeded();
    }

    [Fact]
    public async Task New_silos_on_other_ports_finish_the_sweep_of_a_cluster_that_was_killed_whole()
    {
        string id = await cluster.BeginAsync(FourRuns, savedRuns: 3);

        foreach (var silo in cluster.Silos)
        {
            silo.Process.Kill();
        }

        var successors = await cluster.GrowToAsync(2);

        await cluster.GivesEmbeddedBytesAsync(id, FourRuns);
        Assert.NotEqual(0, (await Task.WhenAll(successors.Select(silo => silo.CountAsync("runs_resumed")))).Sum());
    }

    [Fact]
    public async Task Silos_and_a_waiting_client_outlast_a_restart_of_Redis()
    {
        await cluster.ResetAsync();
        var silos = cluster.Silos;
        var client = cluster.Scratch.Start("run", cluster.Scratch.Write("four.yaml", FourRuns), "--out", "restarted");
        await Wait.Until(
            async () => (await cluster.Redis.SavedRunsAsync()).Length > 0,
            () => $"a checkpoint:\n{client.Error}");

        cluster.Redis.Process.Kill();
        await Wait.Until(
            () => client.Error.Contains($"Waiting for the cluster: Redis at {cluster.Redis.Address} does not answer"),
            () => client.Error);
        await cluster.Redis.StartAsync();

        (await client.Ended()).Succeeded();
        await cluster.HoldsEmbeddedBytesAsync("restarted", FourRuns);
        Assert.Equal(silos, cluster.Silos);
        Assert.Contains("works again", cluster.ToString());
    }

    [Fact]
    public async Task A_silo_that_joins_in_mid_sweep_takes_runs()
    {
        const string Runs = "solver: homogeneous\nrho: 0.5\np: 0.3\nepsilon: 1e-3\nparticles: 100000\nreplicates: ";
        await cluster.ResetAsync(silos: 1);
        string endless = (await cluster.Sweeps.SubmitAsync(Spec.Parse(Runs + 10_000), Wait.Token)).Id;
        await cluster.CoordinatorOfAsync(endless);

        await (await cluster.GrowToAsync(2)).Single().CountsMoreAsync("runs_computed", than: 2);

        // A sweep of every replicate begun so far is made of those same runs.
        await cluster.Sweeps.CancelAsync(endless, Wait.Token);
        string begun = Runs + (1 + (await StoredReplicatesAsync()).Max());
        var submitted = await cluster.Sweeps.SubmitAsync(Spec.Parse(begun), Wait.Token);
        await cluster.GivesEmbeddedBytesAsync(submitted.Id, begun);
    }

    [Fact]
    public async Task One_large_run_is_split_over_two_silos()
    {
        await cluster.ResetAsync();
        long[] before = await Task.WhenAll(cluster.Silos.Select(silo => silo.CountAsync("vehicles_remote")));

        string id = await cluster.BeginAsync(OneLargeRun, savedRuns: 0);

        await cluster.GivesEmbeddedBytesAsync(id, OneLargeRun);
        await Task.WhenAll(cluster.Silos.Zip(before, (silo, sent) => silo.CountsMoreAsync("vehicles_remote", sent)));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_split_run_survives_the_loss_of_either_arc_and_leaves_no_cell_behind(bool holdsRun)
    {
        string id = await cluster.BeginAsync(OneLargeRun, savedRuns: 1);
        var holder = await cluster.HolderOfRunAsync((await cluster.Redis.ListAsync<RunRecord>()).Single());
        var cells = await CellsAsync();
        Assert.Equal(2, cells.DistinctBy(cell => cell.SiloAddress).Count());

        await KillAsync(holdsRun ? holder : Other(holder), id, OneLargeRun);

        await Wait.Until(async () => !(await CellsAsync()).Intersect(cells).Any(), () => "the lost run's cells to go");
    }

    [Fact]
    public async Task A_rule_gives_the_same_bytes_when_its_run_is_split_and_loses_an_arc()
    {
        const string WithRule = OneLargeRun + "\n" + RuleSweepTests.DiscardingPerVehicle;
        string id = await cluster.BeginAsync(WithRule, savedRuns: 1);
        var holder = await cluster.HolderOfRunAsync((await cluster.Redis.ListAsync<RunRecord>()).Single());
        Assert.Equal(2, (await CellsAsync()).DistinctBy(cell => cell.SiloAddress).Count());

        await KillAsync(Other(holder), id, WithRule);
    }

    [Fact]
    public async Task Every_command_works_through_the_cluster()
    {
        const string Small = Sweeps.Uniform + "name: small\np: [0, 0.5]";
        await cluster.ResetAsync();
        var scratch = cluster.Scratch;
        string spec = scratch.Write("small.yaml", Small);

        string id = (await scratch.Succeed("run", spec, "--detach")).Output.Trim();
        await Task.WhenAll(
            scratch.Succeed("watch", id),
            scratch.Succeed("results", id[..5], "--wait", "--out", "small"));
        await cluster.HoldsEmbeddedBytesAsync("small", Small);

        string endless = (await cluster.Sweeps.SubmitAsync(Spec.Parse(Small + "\ntimes: 1e6"), Wait.Token)).Id;
        var list = scratch.Succeed("list");
        var plan = scratch.Succeed("plan", spec, "--json");
        var cancel = scratch.Succeed("cancel", endless);
        var unknown = scratch.Ftl("status", "zz");
        Assert.Contains(id, (await list).Output);
        Assert.Equal(8, (await plan).Json.GetProperty("stored").GetInt32());
        Assert.Contains("cancelled", (await cancel).Output);
        Assert.Equal((2, true), ((await unknown).Code, (await unknown).Error.Contains("No sweep has an id")));

        await Task.WhenAll(scratch.Succeed("delete", id), scratch.Succeed("delete", endless));
        Assert.Empty(await cluster.Redis.ListAsync<RunRecord>());
    }

    /// <summary>Signals a silo, and sees the other resume a run from its checkpoint and finish the sweep.</summary>
    private async Task StrikeAsync(SiloProcess victim, string signal, string id, string spec, Func<Task> then = null)
    {
        var survivor = Other(victim);
        victim.Process.Signal(signal);
        await (then?.Invoke() ?? Task.CompletedTask);
        await cluster.GivesEmbeddedBytesAsync(id, spec);
        await survivor.CountsMoreAsync("runs_resumed", than: cluster.ResumedBefore[survivor]);
    }

    /// <summary>The sweep may end before the eviction, until which a question to all silos fails.</summary>
    private async Task KillAsync(SiloProcess victim, string id, string spec)
    {
        await StrikeAsync(victim, "KILL", id, spec);
        await EvictedAsync(victim);
    }

    private async Task EvictedAsync(SiloProcess silo)
    {
        var survivor = Other(silo).Process;
        string lost = $"The silo at {silo.Endpoint} is lost";
        await Wait.Until(
            () => survivor.Error.Contains(lost) || survivor.HasExited,
            () => $"'{lost}' in:\n{survivor.Error}The list of silos:\n{cluster.Redis.DescribeMembers()}");
        if (survivor.HasExited)
        {
            Assert.Fail($"The surviving silo has stopped: {await survivor.Ended()}");
        }
    }

    private async Task<int[]> StoredReplicatesAsync() =>
        [.. (await cluster.Redis.ListAsync<RunRecord>()).Select(key => int.Parse(key.Split('-')[1], provider: null))];

    private SiloProcess Other(SiloProcess silo) => cluster.Silos.Single(other => other != silo);

    private async Task<(GrainId Id, SiloAddress SiloAddress)[]> CellsAsync() =>
        [.. (await cluster.Management.GetDetailedGrainStatistics())
            .Where(grain => grain.GrainType.Contains(nameof(CellGrain)))
            .Select(cell => (cell.GrainId, cell.SiloAddress))];
}
