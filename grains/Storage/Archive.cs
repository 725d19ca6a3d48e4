using FtlOrleans.Contracts;
using FtlOrleans.Specs;

namespace FtlOrleans.Grains;

/// <summary>Reads sweeps and runs straight from a store. It needs no silo.</summary>
public sealed class Archive(Store store, UnreachableHosts? unreachable = null) : IArchive
{
    private const int MessageBytes = 8 << 20;
    private const int MostRecordsPerRead = 256;

    /// <summary>A running sweep writes its record every few seconds, so one this old has no coordinator.</summary>
    internal static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(30);

    public Task<SweepStatus[]> List() => store.UnlessSilentAsync(ListAsync());

    public Task<SweepStatus> Find(string idOrName) => store.UnlessSilentAsync(FindAsync(idOrName));

    public Task<string> Spec(string id) => store.UnlessSilentAsync(SpecAsync(id));

    public Task<byte[]?[]> Runs(string[] keys) => store.UnlessSilentAsync(RunsAsync(keys));

    public Task<int> CountFinished(string[] keys) => store.UnlessSilentAsync(CountFinishedAsync(keys));

    public async Task<bool> IsCatalogDamagedAsync() =>
        (await store.ReadAsync<CatalogRecord>(CatalogRecord.Key)).IsDamaged;

    /// <summary>Whether the command that started a sweep has left it running, for this waiter among others.</summary>
    public async Task<bool> WasLeftToAsync(string id, string waiter)
    {
        var entry = await store.ReadAsync<SweepRecord>(id);
        return entry.ValueIfIntact?.WasLeftTo(waiter) ?? false;
    }

    private async Task<SweepStatus[]> ListAsync()
    {
        string[] ids = await SweepIdsAsync();
        var statuses = await Task.WhenAll(ids.Select(id => StatusAsync(id, checksSpecOfRunning: true)));
        return [.. statuses.OfType<SweepStatus>().OrderByDescending(status => status.Submitted)];
    }

    private async Task<SweepStatus> FindAsync(string idOrName)
    {
        // Whoever follows a sweep asks by its whole id many times a second, and reads no other sweep.
        string[] ids = await SweepIdsAsync();
        if (ids.Contains(idOrName) && await StatusAsync(idOrName, checksSpecOfRunning: false) is { } status)
        {
            return status;
        }

        var sweeps = await ListAsync();
        SweepLabel[] labels = [.. sweeps.Select(sweep => new SweepLabel(sweep.Id, sweep.Name, sweep.Submitted))];
        string id = SweepLookup.Find(idOrName, labels);
        return sweeps.First(sweep => sweep.Id == id);
    }

    private async Task<string> SpecAsync(string id)
    {
        var entry = await store.ReadAsync<SpecRecord>(id);
        if (entry.IsDamaged)
        {
            throw SweepDamage.Error(SweepDamage.OfSpec(id));
        }

        return entry.Value?.Json ?? throw SweepLookup.NoSuchSweep(id);
    }

    private async Task<byte[]?[]> RunsAsync(string[] keys)
    {
        var records = new List<byte[]?>();
        await foreach (var entry in ReadOneMessageAsync(keys))
        {
            records.Add(entry.Bytes);
        }

        return [.. records];
    }

    private async Task<int> CountFinishedAsync(string[] keys)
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
            foreach (var entry in await store.ReadManyAsync<RunRecord>(keys[read..end]))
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

    private async Task<string[]> SweepIdsAsync() => (await StoredCatalog.ReadAsync(store)).Record.Sweeps;

    private async Task<string?> WhyWorkWaitsAsync() =>
        store.WhyWaiting ?? unreachable?.Why ?? await store.WhyFullAsync();

    /// <param name="id">A whole id.</param>
    /// <param name="checksSpecOfRunning">A spec may be large, and a coordinator has its own copy.</param>
    private async Task<SweepStatus?> StatusAsync(string id, bool checksSpecOfRunning)
    {
        var entry = await store.ReadAsync<SweepRecord>(id);
        if (entry.IsDamaged)
        {
            return SweepDamage.StatusFromSpec(id, (await store.ReadAsync<SpecRecord>(id)).ValueIfIntact);
        }

        if (entry.Value is not { } record)
        {
            // A crash during its submission left only the spec. If that is damaged, it must be seen to be deleted.
            return (await store.ReadAsync<SpecRecord>(id)).IsDamaged ? SweepDamage.StatusFromSpec(id, null) : null;
        }

        var status = record.ToStatus(id);
        if (record.State == SweepState.Running && await WhyWorkWaitsAsync() is { } trouble)
        {
            // Neither a coordinator that is cut off nor a run that waits for the store can record this itself.
            status = status with { Waiting = trouble, SecondsLeft = null };
        }

        if (record.State == SweepState.Running && record.Age() > LongestSilence)
        {
            status = status.AsInterrupted();
        }
        else if (record.State == SweepState.Running && !checksSpecOfRunning)
        {
            return status;
        }

        var spec = await store.ReadAsync<SpecRecord>(id);
        return spec.IsDamaged ? status with { Damage = SweepDamage.OfSpec(id) } : status;
    }
}
