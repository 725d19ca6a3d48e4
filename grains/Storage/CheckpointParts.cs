using System.Runtime.InteropServices;

namespace FtlOrleans.Grains;

/// <summary>Stores the parts of checkpoints, each cut into chunks so that no write is large.</summary>
internal static class CheckpointParts
{
    private const int DoublesPerChunk = 1 << 18;
    private const int PartsDiscardedAtOnce = 32;

    public static async Task WritePartAsync(this Store store, string checkpointId, int part, double[] values)
    {
        int chunks = (values.Length / DoublesPerChunk) + 1;

        // The first chunk says how many there are, so it is written first and removed last.
        for (int chunk = 0; chunk < chunks; chunk++)
        {
            int start = chunk * DoublesPerChunk;
            int length = Math.Min(DoublesPerChunk, values.Length - start);
            byte[] bytes = MemoryMarshal.AsBytes(values.AsSpan(start, length)).ToArray();
            await store.PutAsync(Key(checkpointId, part, chunk), new ChunkRecord(chunks, bytes));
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

        foreach (int[] parts in Enumerable.Range(0, checkpoint.Parts).Chunk(PartsDiscardedAtOnce))
        {
            await Task.WhenAll(parts.Select(part => DiscardPartAsync(store, checkpoint.Id, part)));
        }
    }

    /// <summary>The id of the checkpoint that the chunk with this key belongs to.</summary>
    public static string CheckpointOf(string chunkKey) => chunkKey.Split('-')[0];

    private static async Task DiscardPartAsync(Store store, string checkpointId, int part)
    {
        var first = await store.ReadAsync<ChunkRecord>(Key(checkpointId, part, 0));
        int chunks = first.IsDamaged ? await CountChunksAsync(store, checkpointId, part) : first.Value?.Chunks ?? 0;
        for (int chunk = 1; chunk < chunks; chunk++)
        {
            await store.DeleteAsync<ChunkRecord>(Key(checkpointId, part, chunk));
        }

        await first.DeleteAsync();
    }

    private static async Task<int> CountChunksAsync(Store store, string checkpointId, int part)
    {
        int chunks = 1;
        while ((await store.ReadAsync<ChunkRecord>(Key(checkpointId, part, chunks))).Bytes is not null)
        {
            chunks++;
        }

        return chunks;
    }

    private static string Key(string checkpointId, int part, int chunk) => $"{checkpointId}-{part}-{chunk}";
}
