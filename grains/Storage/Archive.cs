using FtlOrleans.Contracts;

namespace FtlOrleans.Grains;

/// <summary>Reads the store. It runs beside the store itself, or in a silo for a client of a cluster.</summary>
public interface IArchive
{
    /// <summary>Every sweep, the newest first.</summary>
    Task<SweepStatus[]> List();

    /// <summary>The sweep whose id starts with this.</summary>
    Task<SweepStatus> Find(string prefix);

    /// <summary>The canonical spec of the sweep with this whole id.</summary>
    Task<string> Spec(string id);

    /// <summary>The packed records of the first of these runs, as many as fit one message; null for one that is not stored.</summary>
    Task<byte[]?[]> Runs(string[] keys);

    /// <summary>How many of these runs are finished.</summary>
    Task<int> CountFinished(string[] keys);
}

public sealed class Archive(Store store) : IArchive
{
    private const int MessageBytes = 8 << 20;

    /// <summary>A running sweep writes its record every few seconds, so one this old has no coordinator.</summary>
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(30);

    public async Task<SweepStatus[]> List() =>
        [.. (await Task.WhenAll((await Ids()).Select(StatusOf))).OfType<SweepStatus>().OrderByDescending(status => status.Submitted)];

    public async Task<SweepStatus> Find(string prefix)
    {
        string[] matches = [.. (await Ids()).Where(id => prefix.Length > 0 && id.StartsWith(prefix, StringComparison.OrdinalIgnoreCase))];
        return matches.Length > 1
            ? throw new BadInputException(
                $"{matches.Length} sweeps have an id that starts with '{prefix}': {string.Join(", ", matches.Take(5))}. Give more of it.")
            : (matches is [var id] ? await StatusOf(id) : null) ?? throw Unknown(prefix);
    }

    public async Task<string> Spec(string id) => (await store.ReadAsync<SpecRecord>(id)).Value?.Json ?? throw Unknown(id);

    public async Task<byte[]?[]> Runs(string[] keys)
    {
        var records = new List<byte[]?>();
        await foreach (var entry in ReadRuns(keys))
        {
            records.Add(entry.Bytes);
        }

        return [.. records];
    }

    public async Task<int> CountFinished(string[] keys)
    {
        int finished = 0;
        for (int read = 0; read < keys.Length;)
        {
            await foreach (var entry in ReadRuns(keys[read..]))
            {
                read++;
                finished += entry.ValueIfIntact?.Result is null ? 0 : 1;
            }
        }

        return finished;
    }

    private static BadInputException Unknown(string prefix) =>
        new($"No sweep has an id that starts with '{(prefix.Length > 40 ? prefix[..40] + "…" : prefix)}'. 'ftl list' shows them.");

    /// <summary>Reads in growing groups, so that small records share a round trip and large ones do not fill the memory.</summary>
    private async IAsyncEnumerable<Store.Entry<RunRecord>> ReadRuns(string[] keys)
    {
        long bytes = 0;
        for (int read = 0; read < keys.Length && bytes < MessageBytes;)
        {
            int group = Math.Min(keys.Length - read,
                (int)Math.Clamp((MessageBytes - bytes) * read / (bytes + 1), 1, Math.Min(1 + (3 * read), 256)));
            foreach (var entry in await Task.WhenAll(keys[read..(read + group)].Select(store.ReadAsync<RunRecord>)))
            {
                if (bytes < MessageBytes)
                {
                    bytes += entry.Bytes?.Length ?? 0;
                    read++;
                    yield return entry;
                }
            }
        }
    }

    private async Task<string[]> Ids() => (await store.ReadAsync<CatalogRecord>(CatalogRecord.Key)).Value?.Sweeps ?? [];

    private async Task<SweepStatus?> StatusOf(string id)
    {
        var record = (await store.ReadAsync<SweepRecord>(id)).Value;
        var status = record?.ToStatus(id);
        bool silent = status?.State == SweepState.Running
            && DateTimeOffset.UtcNow - DateTimeOffset.FromUnixTimeMilliseconds(record!.Updated) > Silence;
        return silent ? status!.AsInterrupted() : status;
    }
}
