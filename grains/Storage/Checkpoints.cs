using System.Runtime.InteropServices;

namespace FtlOrleans.Grains;

/// <summary>The parts of checkpoints, each cut into chunks so that no write is large.</summary>
internal static class Checkpoints
{
    private const int ChunkValues = 1 << 18;

    public static async Task WritePartAsync(this Store store, string checkpoint, int part, double[] values)
    {
        int chunks = (values.Length / ChunkValues) + 1;

        // The first chunk says how many there are, so it is written first and removed last.
        for (int chunk = 0; chunk < chunks; chunk++)
        {
            int start = chunk * ChunkValues;
            byte[] bytes = MemoryMarshal.AsBytes(values.AsSpan(start, Math.Min(ChunkValues, values.Length - start))).ToArray();
            await store.PutAsync(Key(checkpoint, part, chunk), new ChunkRecord(chunks, bytes));
        }
    }

    /// <exception cref="InvalidDataException">A chunk is missing or damaged.</exception>
    public static async Task<double[]> ReadPartAsync(this Store store, string checkpoint, int part)
    {
        var values = new List<double>();
        for (int chunk = 0, chunks = 1; chunk < chunks; chunk++)
        {
            var record = (await store.ReadAsync<ChunkRecord>(Key(checkpoint, part, chunk))).ValueIfIntact
                ?? throw new InvalidDataException("A checkpoint is incomplete.");
            chunks = record.Chunks;
            values.AddRange(MemoryMarshal.Cast<byte, double>(record.Bytes));
        }

        return [.. values];
    }

    public static async Task DiscardAsync(this Store store, Checkpoint? checkpoint)
    {
        foreach (int[] parts in Enumerable.Range(0, checkpoint?.Parts ?? 0).Chunk(32))
        {
            await Task.WhenAll(parts.Select(part => DiscardPartAsync(store, checkpoint!.Id, part)));
        }
    }

    private static async Task DiscardPartAsync(Store store, string checkpoint, int part)
    {
        var first = await store.ReadAsync<ChunkRecord>(Key(checkpoint, part, 0));
        for (int chunk = 1; chunk < first.ValueIfIntact?.Chunks; chunk++)
        {
            await store.DeleteAsync<ChunkRecord>(Key(checkpoint, part, chunk));
        }

        await first.DeleteAsync();
    }

    private static string Key(string checkpoint, int part, int chunk) => $"{checkpoint}-{part}-{chunk}";
}
