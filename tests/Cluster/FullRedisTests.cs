using FtlOrleans.Client;
using FtlOrleans.Contracts;
using FtlOrleans.Grains;
using Microsoft.Extensions.DependencyInjection;

namespace FtlOrleans.Tests;

[Collection<Alone>]
public sealed class FullRedisTests : InnerCluster
{
    private const string Finished = Sweeps.Uniform + "name: finished\np: 0";
    private const string Waiting = Sweeps.Uniform + "name: waiting\np: 1";

    [Fact]
    public async Task On_a_full_Redis_a_silo_starts_and_people_read_cancel_and_delete()
    {
        await JoinAsync();
        await GivesPlainBytesAsync(await SubmitAsync(Finished), Finished);
        await Redis.Keys.ExecuteAsync("CONFIG", "SET", "maxmemory", "1");

        await LeaveAsync(0);
        var scheduler = (await JoinAsync()).GetRequiredService<Scheduler>();
        await using var command = await StoreClient.OpenAsync(new() { Cluster = Redis.Address }, true, Wait.Token);
        var sweeps = command.Sweeps;
        await sweeps.SubmitAsync(Spec.Parse(Waiting), Wait.Token);

        var waiting = await sweeps.StatusAsync("waiting", Wait.Token);
        Assert.Equal($"Redis at {Redis.Address} is full: delete a sweep, or raise its maxmemory", waiting.Waiting);
        Assert.Null(waiting.SecondsLeft);
        Assert.Equal(["waiting", "finished"], (await sweeps.ListAsync(Wait.Token)).Select(sweep => sweep.Name));
        var results = await sweeps.OpenAsync("finished", Wait.Token);
        Assert.Equal(await PlainLoop.Data(Finished).Text("runs.csv"), await results.Text("runs.csv"));
        Assert.Equal(SweepState.Cancelled, (await sweeps.CancelAsync("waiting", Wait.Token)).State);
        await sweeps.DeleteAsync("waiting", Wait.Token);
        await sweeps.DeleteAsync("finished", Wait.Token);
        await Wait.Until(() => scheduler.Runs == 0, () => "the runs of the deleted sweep to give up");
        Assert.Empty(await Redis.ListAsync<RunRecord>());
        Assert.Empty(await sweeps.ListAsync(Wait.Token));
    }

    [Fact]
    public async Task A_sweep_that_waits_for_room_ends_once_there_is_some_and_computes_nothing_twice()
    {
        var counters = (await JoinAsync()).GetRequiredService<Counters>();
        await Redis.FillToAsync(0.97);
        string id = await SubmitAsync(Waiting);
        await Wait.Until(() => counters.Collisions.Value > 0, () => "a run to be computed");
        Assert.Contains("is full", (await Service.StatusAsync(id, Wait.Token)).Waiting);

        await Redis.Keys.KeyDeleteAsync("ballast");

        await GivesPlainBytesAsync(id, Waiting);
        Assert.Equal((await Redis.StatusAsync(id)).Collisions, counters.Collisions.Value);
    }

    [Fact]
    public async Task A_run_whose_checkpoints_do_not_fit_ends_without_them()
    {
        // It lasts for several of the tenths of a second at which a run looks whether a checkpoint is due.
        const string Road = Roads.FirstTest + "particles: 100000\ncells: 8\nepsilon: 5e-5\nreplicates: 1";
        await JoinAsync(new() { Workers = 1, CheckpointInterval = TimeSpan.FromMilliseconds(1) });
        await Redis.FillToAsync(0.78);

        await GivesPlainBytesAsync(await SubmitAsync(Road), Road);

        Assert.True(await Redis.InfoAsync("total_net_input_bytes") > 500_000, "No checkpoint was tried.");
        Assert.Empty(await Redis.ListAsync<ChunkRecord>());
    }
}
