using FtlOrleans.Contracts;
using FtlOrleans.Specs;
using Orleans.Concurrency;

namespace FtlOrleans.Grains;

/// <summary>What changes the set of sweeps. Every call may be repeated.</summary>
public interface ICatalog
{
    /// <summary>Checks a spec, and starts or joins its sweep.</summary>
    [ResponseTimeout("00:01:00")]
    Task<SweepStatus> Submit(string spec);

    [ResponseTimeout("00:01:00")]
    Task Cancel(string id);

    /// <summary>Starts or continues the removal of a sweep, and says after one poll whether it is complete.</summary>
    Task<bool> Delete(string id);

    /// <summary>Resumes one interrupted sweep.</summary>
    Task Wake(string id);
}

[Alias("catalog")]
public interface ICatalogGrain : IGrainWithIntegerKey, ICatalog
{
    /// <summary>Resumes every interrupted sweep and removal.</summary>
    Task WakeAll();

    /// <summary>Sets the reminder that calls <see cref="WakeAll"/> in a cluster, so that sweeps recover with no client attached.</summary>
    Task KeepAwake();
}

/// <summary>
/// The one list of sweeps. Submitting and deleting take turns here, so a deletion never takes a run that a new sweep uses.
/// </summary>
[Reentrant]
public sealed class CatalogGrain(Store store, EngineOptions options) : UnlockedGrain, ICatalogGrain, IRemindable, IDisposable
{
    public static readonly TimeSpan WakeEvery = TimeSpan.FromSeconds(3);

    private readonly SemaphoreSlim turns = new(1);
    private readonly Dictionary<string, Task> deletions = [];

    /// <summary>Sweeps known not to be running. Only a submission, which passes through here, starts one again.</summary>
    private readonly HashSet<string> resting = [];
    private Task waking = Task.CompletedTask;
    private int submissions;

    public async Task<SweepStatus> Submit(string spec)
    {
        var record = new SpecRecord(Spec.Parse(spec).ToJson(), options.NumericsVersion);
        string id = Names.SweepId(record);
        return await InTurnAsync(async (entry, catalog) =>
        {
            await store.PutAsync(id, record);
            if (!catalog.Sweeps.Contains(id))
            {
                await entry.WriteAsync(new([.. catalog.Sweeps, id], [.. catalog.Deleting.Except([id])]));
            }

            try
            {
                return await Sweep(id).Submit();
            }
            finally
            {
                submissions++;
                resting.Remove(id);
            }
        });
    }

    public Task Cancel(string id) => Sweep(id).Cancel();

    public Task Wake(string id) => Sweep(id).Wake();

    public async Task<bool> Delete(string id)
    {
        var deletion = deletions.GetValueOrDefault(id) ?? (deletions[id] = DeleteAsync(id));
        await deletion.OrPollEnds();
        if (deletion.IsCompleted)
        {
            deletions.Remove(id);
            await deletion;
        }

        return deletion.IsCompleted;
    }

    public async Task WakeAll() => await (waking = waking.IsCompleted ? WakeAllAsync() : waking).OrPollEnds();

    public Task KeepAwake() => this.RegisterOrUpdateReminder("wake", WakeEvery, WakeEvery);

    public Task ReceiveReminder(string reminderName, TickStatus status) => WakeAll();

    public void Dispose() => turns.Dispose();

    private ISweepGrain Sweep(string id) => GrainFactory.GetGrain<ISweepGrain>(id);

    private async Task WakeAllAsync()
    {
        int before = submissions;
        var catalog = (await store.ReadAsync<CatalogRecord>(CatalogRecord.Key)).Value ?? CatalogRecord.Empty;
        Array.ForEach(catalog.Deleting, id => Delete(id).Ignore());
        await Task.WhenAll(catalog.Sweeps.Where(id => !resting.Contains(id)).ToList().Select(async id =>
        {
            if ((await store.ReadAsync<SweepRecord>(id)).ValueIfIntact?.State == SweepState.Running)
            {
                Wake(id).Ignore();
            }
            else if (submissions == before)
            {
                resting.Add(id);
            }
        }));
    }

    private async Task DeleteAsync(string id)
    {
        await InTurnAsync(async (entry, catalog) =>
        {
            await Cancel(id);
            await entry.WriteAsync(new([.. catalog.Sweeps.Except([id])], [.. catalog.Deleting.Union([id])]));
            return true;
        });

        var purge = await Purge.PlanAsync(store, id);
        while (await InTurnAsync(async (entry, catalog) =>
        {
            // Submitting the sweep again takes it off the list, and what is left of it stays.
            if (!catalog.Deleting.Contains(id) || await purge.RemoveSomeAsync(catalog.Sweeps))
            {
                return catalog.Deleting.Contains(id);
            }

            await store.DeleteAsync<SweepRecord>(id);
            await store.DeleteAsync<SpecRecord>(id);
            await entry.WriteAsync(catalog with { Deleting = [.. catalog.Deleting.Except([id])] });
            return false;
        }))
        {
            await Task.Yield();
        }
    }

    private async Task<T> InTurnAsync<T>(Func<Store.Entry<CatalogRecord>, CatalogRecord, Task<T>> change)
    {
        await turns.WaitAsync();
        try
        {
            var entry = await store.ReadAsync<CatalogRecord>(CatalogRecord.Key);
            return await change(entry, entry.Value ?? CatalogRecord.Empty);
        }
        finally
        {
            turns.Release();
        }
    }
}
