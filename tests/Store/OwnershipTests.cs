using FtlOrleans.Grains;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;
using Microsoft.Extensions.DependencyInjection;

namespace FtlOrleans.Tests;

/// <summary>Whenever a run writes, a deletion leaves nothing that no sweep owns.</summary>
public class OwnershipTests
{
    private const string Small = "solver: homogeneous\nrho: 0.3\nparticles: 64\ntimes: 1\nreplicates: 3";

    private static readonly string[] OnlyCatalog = ["catalog/sweeps"];

    [Theory]
    [InlineData(Way.Folder)]
    [InlineData(Way.Redis)]
    public async Task What_runs_write_after_their_sweep_was_deleted_is_refused(Way way)
    {
        await using var test = await TestStore.StartAsync(way);
        var store = test.Records;
        string id = await test.FinishAsync(Small);
        string submission = (await store.ReadAsync<SweepRecord>(id)).Value.SubmissionId;
        var point = PointKey.Of(Spec.Parse(Small).PointAt(0).Scenario, Solvers.NumericsVersion);
        await store.RemoveAsync(await store.PlanRemovalAsync<RunRecord>([point.Run(0), point.Run(1), point.Run(2)]));
        RunJournal JournalOf(int replicate) => new(store, store.Absent<RunRecord>(point.Run(replicate)), [submission]);

        // One run is in the middle of a checkpoint, one begins its first, and one has ended.
        var saving = JournalOf(0).CheckpointAsync(parts: 2, async checkpoint =>
        {
            await store.WritePartAsync(checkpoint, 0, [1]);
            await test.Sweeps.DeleteAsync(id, Wait.Token);
            await store.WritePartAsync(checkpoint, 1, [2]);
            Assert.Equal(OnlyCatalog, await test.KeysAsync());
        });

        Assert.False(await saving);
        await Assert.ThrowsAsync<OperationCanceledException>(
            () => JournalOf(1).CheckpointAsync(parts: 1, checkpoint => store.WritePartAsync(checkpoint, 0, [1])));
        await Assert.ThrowsAsync<OperationCanceledException>(() => JournalOf(2).EndAsync(submission, null, "cause"));
        Assert.Equal(OnlyCatalog, await test.KeysAsync());
    }

    [Theory]
    [InlineData(Way.Folder)]
    [InlineData(Way.Redis)]
    public async Task Deleting_a_sweep_amid_its_checkpoints_leaves_no_key(Way way)
    {
        await using var test = await TestStore.StartAsync(way, checkpointSeconds: 0.01);
        string id = await test.SubmitAsync(Roads.FirstTest + "particles: 50000\nepsilon: 1e-7\ncells: 8");
        await Wait.Until(async () => (await test.KeysAsync("checkpoint")).Length > 0, () => "a checkpoint");

        await test.Sweeps.DeleteAsync(id, Wait.Token);

        var scheduler = test.Silo.Services.GetRequiredService<Scheduler>();
        await Wait.Until(() => scheduler.Runs == 0, () => "the runs to stop");
        Assert.Equal(OnlyCatalog, await test.KeysAsync());
    }
}
