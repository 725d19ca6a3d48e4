using FtlOrleans.Contracts;
using FtlOrleans.Grains;
using Microsoft.Extensions.DependencyInjection;

namespace FtlOrleans.Tests;

/// <summary>A flipped bit in any record stays with its own sweep, is named, and is cured by run or delete.</summary>
public class FlippedBitTests
{
    // Two runs each, of which they share one.
    private const string Base = "solver: homogeneous\nrho: 0.3\nparticles: 64\ntimes: 1\nreplicates: 1\n";
    private const string Victim = Base + "name: victim\np: [0, 0.5]";
    private const string Neighbour = Base + "name: neighbour\np: [0.5, 1]";

    /// <summary>The format version, and the record itself.</summary>
    private static readonly Index[] Places = [1, ^1];

    [Fact]
    public void Every_bit_of_a_record_is_checked_and_none_makes_it_look_too_new()
    {
        byte[] whole = StateSerializer.Pack(new SpecRecord("{}", 1));
        for (int bit = 0; bit < 8 * whole.Length; bit++)
        {
            byte[] flipped = [.. whole];
            flipped[bit / 8] ^= (byte)(1 << (bit % 8));
            Assert.Throws<InvalidDataException>(() => StateSerializer.Unpack<SpecRecord>(flipped));
        }
    }

    [Theory]
    [InlineData(Way.Folder)]
    [InlineData(Way.Redis)]
    public async Task Damage_to_a_sweep_is_named_and_cured_by_running_or_deleting_it(Way way)
    {
        await using var store = await TestStore.StartAsync(way);
        var sweeps = (await store.ConnectAsync()).Sweeps;
        string neighbour = await store.FinishAsync(Neighbour);
        string[] ofNeighbour = await store.KeysAsync();
        foreach (string kind in (string[])["spec", "sweep", "run"])
        {
            foreach (var place in Places)
            {
                string victim = await store.FinishAsync(Victim);
                string key = (await store.KeysAsync(kind)).Except(ofNeighbour).Single();
                await store.FlipAsync(key, place);

                var listed = await sweeps.ListAsync(Wait.Token);
                Assert.Equal(["neighbour", "victim"], listed.Select(sweep => sweep.Name).Order());
                Assert.Equal(kind == "run" ? 0 : 1, listed.Count(sweep => sweep.Damage?.Contains(key) ?? false));
                await AssertWholeAsync(sweeps, neighbour, Neighbour);
                var error = await Assert.ThrowsAsync<InfrastructureException>(() => TableAsync(sweeps, "victim"));
                Assert.Contains(key, error.Message);

                long computed = store.RunsComputed;
                await store.FinishAsync(Victim);
                await AssertWholeAsync(sweeps, victim, Victim);
                Assert.Equal(kind == "run" ? 1 : 0, store.RunsComputed - computed);

                await store.FlipAsync(key, place);
                await sweeps.DeleteAsync("victim", Wait.Token);
                Assert.Equal(ofNeighbour, await store.KeysAsync());
            }
        }
    }

    [Theory]
    [InlineData(Way.Folder)]
    [InlineData(Way.Redis)]
    public async Task A_deletion_beside_a_damaged_spec_loses_no_run_and_strands_none(Way way)
    {
        await using var store = await TestStore.StartAsync(way);
        string victim = await store.FinishAsync(Victim);
        string[] ofVictim = await store.KeysAsync();
        await store.FinishAsync(Neighbour);

        // The victim has computed its runs itself, which shows in them.
        await store.FlipAsync($"spec/{victim}", ^1);
        await store.Sweeps.DeleteAsync("neighbour", Wait.Token);
        Assert.Equal(ofVictim, await store.KeysAsync());

        // Now it has reused them, and only its spec says which they are.
        await store.FinishAsync(Victim);
        await store.FinishAsync(Neighbour);
        await store.FlipAsync($"spec/{victim}", ^1);
        await store.Sweeps.DeleteAsync("neighbour", Wait.Token);
        Assert.Equal(victim, (await store.Sweeps.ListAsync(Wait.Token)).Single().Id);
        await store.FinishAsync(Victim);
        await Wait.Until(async () => (await store.KeysAsync()).SequenceEqual(ofVictim), () => "the neighbour to go");
        Assert.Equal(4, store.RunsComputed);

        // Two at once, one of them with nothing left to read.
        string neighbour = await store.FinishAsync(Neighbour);
        foreach (string key in (string[])[$"spec/{victim}", $"sweep/{victim}", $"spec/{neighbour}"])
        {
            await store.FlipAsync(key, ^1);
        }

        await store.Sweeps.DeleteAsync(victim, Wait.Token);
        Assert.Equal(3, (await store.KeysAsync("run")).Length);
        await store.Sweeps.DeleteAsync(neighbour, Wait.Token);
        Assert.Equal(["catalog/sweeps"], await store.KeysAsync());
    }

    [Theory]
    [InlineData(Way.Folder)]
    [InlineData(Way.Redis)]
    public async Task A_damaged_catalog_loses_no_sweep_and_stops_no_command(Way way)
    {
        await using var store = await TestStore.StartAsync(way);
        string neighbour = await store.FinishAsync(Neighbour);
        string[] ofNeighbour = await store.KeysAsync();
        foreach (var place in Places)
        {
            await store.FlipAsync("catalog/sweeps", place);
            Assert.Equal(neighbour, (await store.Sweeps.ListAsync(Wait.Token)).Single().Id);
            await store.FinishAsync(Victim);
            Assert.Equal(2, (await store.Records.ReadAsync<CatalogRecord>(CatalogRecord.Key)).Value.Sweeps.Length);

            await store.FlipAsync("catalog/sweeps", place);
            await store.Sweeps.DeleteAsync("victim", Wait.Token);
            Assert.Equal(ofNeighbour, await store.KeysAsync());
        }
    }

    [Theory]
    [InlineData(Way.Folder, "checkpoint")]
    [InlineData(Way.Folder, "run")]
    [InlineData(Way.Redis, "checkpoint")]
    [InlineData(Way.Redis, "run")]
    public async Task Damage_to_a_saved_run_changes_no_byte_and_leaves_no_checkpoint_behind(Way way, string kind)
    {
        // It takes over a second, so that it seldom ends between its first checkpoint and the cancel.
        const string Slow =
            Roads.FirstTest + "cells: 3\np: 0.5\nepsilon: 2e-6\nparticles: 20000\ntimes: 2\nreplicates: 1";
        await using var store = await TestStore.StartAsync(way, checkpointSeconds: 0.01);

        await store.Sweeps.DeleteAsync(await SaveAndFlipAsync(store, Slow, kind, 1), Wait.Token);
        Assert.Equal(["catalog/sweeps"], await store.KeysAsync());

        await SaveAndFlipAsync(store, Slow, kind, ^1);
        await AssertWholeAsync(store.Sweeps, await store.FinishAsync(Slow), Slow);
        Assert.Empty(await store.KeysAsync("checkpoint"));
    }

    [Fact]
    public async Task The_commands_and_the_pages_name_the_damage_and_show_the_other_sweeps()
    {
        await using var store = await TestStore.StartAsync(Way.Http);
        string neighbour = await store.FinishAsync(Neighbour);
        string victim = await store.FinishAsync(Victim);
        await store.FlipAsync($"sweep/{victim}", ^1);
        string named = $"The stored record sweep/{victim} is damaged";

        var list = await store.Scratch.Succeed("list", "--cluster", store.Silo.Url);

        Assert.Matches($@"\n{neighbour} +done .*\n{victim} +damaged .* victim\n", list.Output);
        Assert.Contains(named, list.Error);
        using var http = Site.HttpFor(store.Silo.Url);
        Assert.Contains(named, await http.Text("/"));
        Assert.Contains(named, await Site.Problem(500, http.Send("GET", $"/sweeps/{victim}")));
    }

    [Fact]
    public async Task An_interrupted_sweep_with_a_damaged_spec_fails_and_does_not_seem_to_run()
    {
        await using var store = await TestStore.StartAsync(Way.Folder);
        string victim = await store.FinishAsync(Victim);
        var record = (await store.Records.ReadAsync<SweepRecord>(victim)).Value;
        await store.FlipAsync($"spec/{victim}", ^1);
        await store.Records.PutAsync(victim, record with { State = SweepState.Running, Updated = 0 });

        await store.Silo.Catalog.Wake(victim);

        var status = await store.StatusAsync(victim);
        Assert.Equal(SweepState.Failed, status.State);
        Assert.Contains($"spec/{victim} is damaged", status.Damage);
    }

    private static async Task<string> TableAsync(SweepService sweeps, string id) =>
        await (await sweeps.OpenAsync(id, Wait.Token)).Text("runs.csv");

    private static async Task AssertWholeAsync(SweepService sweeps, string id, string spec) =>
        Assert.Equal(await PlainLoop.Data(spec).Text("runs.csv"), await TableAsync(sweeps, id));

    /// <summary>Stops a sweep of one run once that has a checkpoint, and damages all records of a kind.</summary>
    private static async Task<string> SaveAndFlipAsync(TestStore store, string spec, string kind, Index place)
    {
        string id = null;
        await Wait.Until(async () => (id = await TrySaveAsync(store, spec)) is not null, () => "a saved run");
        foreach (string key in await store.KeysAsync(kind))
        {
            await store.FlipAsync(key, place);
        }

        return id;
    }

    /// <summary>The id of the stopped sweep, or null if its run ended first, in which case it is deleted.</summary>
    private static async Task<string> TrySaveAsync(TestStore store, string spec)
    {
        string id = await store.SubmitAsync(spec);
        await Wait.Until(
            async () => (await store.KeysAsync("checkpoint")).Length > 0
                || (await store.StatusAsync(id)).State != SweepState.Running,
            () => "a checkpoint");
        await store.Sweeps.CancelAsync(id, Wait.Token);
        await Wait.Until(() => store.Silo.Services.GetRequiredService<Scheduler>().Runs == 0, () => "the run to stop");
        string runKey = (await store.KeysAsync("run/")).Single()["run/".Length..];
        if ((await store.Records.ReadAsync<RunRecord>(runKey)).Value.Result is not null)
        {
            await store.Sweeps.DeleteAsync(id, Wait.Token);
            return null;
        }

        Assert.NotEmpty(await store.KeysAsync("checkpoint"));
        return id;
    }
}
