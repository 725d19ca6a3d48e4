using System.Runtime.InteropServices;

namespace FtlOrleans.Grains;

/// <summary>
/// Stores the parts of checkpoints, each cut into chunks so that no write is large. While a checkpoint is written it
/// has a marker, which owns its chunks. Removing the marker calls it off on every silo, also for chunks on their way.
/// </summary>
internal static class CheckpointParts
{
    private const int DoublesPerChunk = 1 << 18;

    /// <summary>Lets parts be written under an id for the length of a call, and says whether all are stored.</summary>
    public static async Task<bool> TryWriteCheckpointAsync(
        this Store store, string checkpointId, GrainId[] owners, Func<string, Task> saveParts)
    {
        string marker = MarkerKey(checkpointId);
        if (await CreateAsync(store, marker, new ChunkRecord(0, []), owners) != WriteOutcome.Written)
        {
            return false;
        }

        await saveParts(checkpointId);
        return await CloseAsync(store, checkpointId);
    }

    /// <summary>Writes one part. If it does not fit, it calls off the whole checkpoint, and the run goes on.</summary>
    public static async Task WritePartAsync(this Store store, string checkpointId, int part, double[] values)
    {
        int chunks = (values.Length / DoublesPerChunk) + 1;
        GrainId[] marker = [Store.IdOf<ChunkRecord>(MarkerKey(checkpointId))];

        // Chunks are written from the first and removed from the last, so that those stored have no gap.
        for (int chunk = 0; chunk < chunks; chunk++)
        {
            int start = chunk * DoublesPerChunk;
            int length = Math.Min(DoublesPerChunk, values.Length - start);
            var record = new ChunkRecord(chunks, MemoryMarshal.AsBytes(values.AsSpan(start, length)).ToArray());

            // A conflict can only be with the same chunk, from a call that was repeated.
            var outcome = await CreateAsync(store, Key(checkpointId, part, chunk), record, marker);
            if (outcome is WriteOutcome.NoRoom or WriteOutcome.Unowned)
            {
                await CloseAsync(store, checkpointId);
                return;
            }
        }
    }

    /// <exception cref="InvalidDataException">A chunk is missing or damaged.</exception>
    public static async Task<double[]> ReadPartAsync(this Store store, string checkpointId, int part)
    {
        var values = new List<double>();
        int chunks = 1;
        for (int chunk = 0; chunk < chunks; chunk++)
        {
            var entry = await store.ReadAsync<ChunkRecord>(Key(checkpointId, part, chunk));
            var record = entry.ValueIfIntact
                ?? throw new InvalidDataException($"The stored record {entry.Name} is damaged or missing.");
            chunks = record.Chunks;
            values.AddRange(MemoryMarshal.Cast<byte, double>(record.Bytes));
        }

        return [.. values];
    }

    /// <summary>Removes whatever is stored of a checkpoint, if there is one.</summary>
    public static async Task DiscardAsync(this Store store, Checkpoint? checkpoint)
    {
        if (checkpoint is null)
        {
            return;
        }

        await CloseAsync(store, checkpoint.Id);

        // The first chunks of all parts, then the second chunks of those that have a first, and so on.
        Stack<RecordChange[]> rounds = [];
        int[] parts = [.. Enumerable.Range(0, checkpoint.Parts)];
        while (parts.Length > 0)
        {
            string[] keys = Array.ConvertAll(parts, part => Key(checkpoint.Id, part, rounds.Count));
            var removals = await store.PlanRemovalAsync<ChunkRecord>(keys);
            rounds.Push(removals);
            parts = [.. parts.Where((_, index) => removals[index].ExpectedTag is not null)];
        }

        foreach (var removals in rounds)
        {
            await store.RemoveAsync(removals);
        }
    }

    /// <summary>The id of the checkpoint that the chunk with this key belongs to.</summary>
    public static string CheckpointOf(string chunkKey) => chunkKey.Split('-')[0];

    private static async Task<WriteOutcome> CreateAsync(Store store, string key, ChunkRecord chunk, GrainId[] owners)
    {
        var entry = store.Absent<ChunkRecord>(key);
        return (await store.WriteManyAsync([(entry, chunk)], WritePriority.Checkpoint, owners))[0];
    }

    /// <summary>Removes a checkpoint's marker, and says whether it was there until now.</summary>
    private static async Task<bool> CloseAsync(Store store, string checkpointId) =>
        await store.RemoveAsync(await store.PlanRemovalAsync<ChunkRecord>([MarkerKey(checkpointId)])) == 1;

    private static string MarkerKey(string checkpointId) => $"{checkpointId}-open-0";

    private static string Key(string checkpointId, int part, int chunk) => $"{checkpointId}-{part}-{chunk}";
}
