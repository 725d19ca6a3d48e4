using FtlOrleans.Contracts;

namespace FtlOrleans.Grains;

/// <summary>Reads sweeps and runs straight from a store. It needs no silo.</summary>
public sealed class Archive(Store store) : IArchive
{
    private const int MessageBytes = 8 << 20;
    private const int MostRecordsPerRead = 256;
    private const int MostIdsQuoted = 5;
    private const int LongestPrefixQuoted = 40;

    /// <summary>A running sweep writes its record every few seconds, so one this old has no coordinator.</summary>
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(30);

    public async Task<SweepStatus[]> List()
    {
        string[] ids = await SweepIdsAsync();
        var statuses = await Task.WhenAll(ids.Select(StatusAsync));
        return [.. statuses.OfType<SweepStatus>().OrderByDescending(status => status.Submitted)];
    }

    public async Task<SweepStatus> Find(string prefix)
    {
        string[] ids = await SweepIdsAsync();
        string[] matches = Array.FindAll(ids, id => id.StartsWith(prefix, StringComparison.OrdinalIgnoreCase));
        if (prefix.Length == 0 || matches.Length == 0)
        {
            throw NoSuchSweep(prefix);
        }

        if (matches.Length > 1)
        {
            string some = string.Join(", ", matches.Take(MostIdsQuoted));
            throw new BadInputException(
                $"{matches.Length} sweeps have an id that starts with '{prefix}': {some}. Give more of it.");
        }

        return await StatusAsync(matches[0]) ?? throw NoSuchSweep(prefix);
    }

    public async Task<string> Spec(string id)
    {
        var entry = await store.ReadAsync<SpecRecord>(id);
        return entry.Value?.Json ?? throw NoSuchSweep(id);
    }

    public async Task<byte[]?[]> Runs(string[] keys)
    {
        var records = new List<byte[]?>();
        await foreach (var entry in ReadOneMessageAsync(keys))
        {
            records.Add(entry.Bytes);
        }

        return [.. records];
    }

    public async Task<int> CountFinished(string[] keys)
    {
        int finished = 0;
        int read = 0;
        while (read < keys.Length)
        {
            await foreach (var entry in ReadOneMessageAsync(keys[read..]))
            {
                read++;
                if (entry.ValueIfIntact?.Result is not null)
                {
                    finished++;
                }
            }
        }

        return finished;
    }

    private static BadInputException NoSuchSweep(string prefix)
    {
        string quoted = prefix.Length > LongestPrefixQuoted ? prefix[..LongestPrefixQuoted] + "…" : prefix;
        return new($"No sweep has an id that starts with '{quoted}'. 'ftl list' shows them.");
    }

    /// <summary>
    /// How many records to ask for next. The groups grow (1, 4, 16, …), so that small records share a round trip and
    /// large ones do not fill the memory.
    /// </summary>
    private static int NextGroupSize(int recordsRead, long bytesRead)
    {
        long likelyToFit = (MessageBytes - bytesRead) * recordsRead / (bytesRead + 1);
        int most = Math.Min(1 + (3 * recordsRead), MostRecordsPerRead);
        return (int)Math.Clamp(likelyToFit, 1, most);
    }

    /// <summary>The first of these runs, until they fill a message.</summary>
    private async IAsyncEnumerable<Store.Entry<RunRecord>> ReadOneMessageAsync(string[] keys)
    {
        int read = 0;
        long bytes = 0;
        while (read < keys.Length)
        {
            int end = Math.Min(keys.Length, read + NextGroupSize(read, bytes));
            foreach (var entry in await Task.WhenAll(keys[read..end].Select(store.ReadAsync<RunRecord>)))
            {
                read++;
                bytes += entry.Bytes?.Length ?? 0;
                yield return entry;
                if (bytes >= MessageBytes)
                {
                    yield break;
                }
            }
        }
    }

    private async Task<string[]> SweepIdsAsync()
    {
        var entry = await store.ReadAsync<CatalogRecord>(CatalogRecord.Key);
        return entry.Value?.Sweeps ?? [];
    }

    private async Task<SweepStatus?> StatusAsync(string id)
    {
        var entry = await store.ReadAsync<SweepRecord>(id);
        if (entry.Value is not { } record)
        {
            return null;
        }

        var status = record.ToStatus(id);
        bool isInterrupted = record.State == SweepState.Running && record.Age() > LongestSilence;
        return isInterrupted ? status.AsInterrupted() : status;
    }
}
