namespace FtlOrleans.Grains;

/// <summary>
/// Removes the checkpoints that no run names. Only damage to a run's record leaves one. Finding them takes a reading of
/// every run, so it is done only after such damage, and only if the store holds any checkpoint.
/// </summary>
public sealed class OrphanedCheckpoints(Store store)
{
    private readonly Lock gate = new();
    private Task removing = Task.CompletedTask;

    /// <summary>Callers that come together share one search.</summary>
    internal Task RemoveAsync()
    {
        lock (gate)
        {
            if (removing.IsCompleted)
            {
                removing = Task.Run(FindAndRemoveAsync);
            }

            return removing;
        }
    }

    private async Task FindAndRemoveAsync()
    {
        // A run names a checkpoint before it writes any of it. So with the chunks listed first, none in use is taken.
        var chunks = await store.ListKeysAsync<ChunkRecord>()
            .SelectMany(page => page)
            .ToLookupAsync(CheckpointParts.CheckpointOf);
        if (chunks.Count == 0)
        {
            return;
        }

        var named = await store.ListKeysAsync<RunRecord>().SelectMany(CheckpointsOfAsync).ToHashSetAsync();
        foreach (var orphan in chunks.Where(checkpoint => !named.Contains(checkpoint.Key)))
        {
            await store.RemoveAsync(await store.PlanRemovalAsync<ChunkRecord>(orphan.Distinct()));
        }
    }

    private async IAsyncEnumerable<string?> CheckpointsOfAsync(string[] runKeys)
    {
        // Few at a time, since a run may be large.
        const int RunsAtOnce = 16;
        foreach (string[] keys in runKeys.Chunk(RunsAtOnce))
        {
            foreach (var run in await store.ReadManyAsync<RunRecord>(keys))
            {
                yield return run.ValueIfIntact?.Checkpoint?.Id;
                yield return run.ValueIfIntact?.Stale?.Id;
            }
        }
    }
}
