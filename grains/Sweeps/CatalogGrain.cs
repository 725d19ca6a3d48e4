using FtlOrleans.Contracts;
using FtlOrleans.Specs;
using Orleans.Concurrency;

namespace FtlOrleans.Grains;

/// <summary>
/// The one list of sweeps. Submitting and deleting take turns here, so no deletion takes a run that a new sweep uses.
/// </summary>
[Reentrant]
public sealed class CatalogGrain(Store store, EngineOptions options)
    : DeferredActivationGrain, ICatalogGrain, IRemindable, IDisposable
{
    public static readonly TimeSpan WakeEvery = TimeSpan.FromSeconds(3);

    private readonly CommandLock commands = new();
    private readonly Dictionary<string, Task> deletions = [];

    /// <summary>Sweeps that need no waking. Only a submission, which passes through here, starts one again.</summary>
    private readonly HashSet<string> knownNotRunning = [];
    private Task waking = Task.CompletedTask;
    private int submissions;

    public async Task<SweepStatus> Submit(string spec)
    {
        var record = new SpecRecord(Spec.Parse(spec).ToJson(), options.NumericsVersion);
        string id = Ids.OfSweep(record);

        using var held = await commands.EnterAsync();
        var (entry, catalog) = await ReadCatalogAsync();
        await store.PutAsync(id, record);
        if (!catalog.Sweeps.Contains(id))
        {
            await entry.WriteAsync(catalog.WithSweep(id));
        }

        try
        {
            return await Sweep(id).Submit();
        }
        finally
        {
            submissions++;
            knownNotRunning.Remove(id);
        }
    }

    public Task Cancel(string id) => Sweep(id).Cancel();

    public Task Wake(string id) => Sweep(id).Wake();

    public async Task<bool> Delete(string id)
    {
        if (!deletions.TryGetValue(id, out var deletion))
        {
            deletion = DeleteAsync(id);
            deletions[id] = deletion;
        }

        await deletion.OrPollEnds();
        if (!deletion.IsCompleted)
        {
            return false;
        }

        deletions.Remove(id);

        // Passes on its error, if it had one.
        await deletion;
        return true;
    }

    public async Task WakeAll()
    {
        if (waking.IsCompleted)
        {
            waking = WakeAllAsync();
        }

        await waking.OrPollEnds();
    }

    public Task KeepAwake() => this.RegisterOrUpdateReminder("wake", WakeEvery, WakeEvery);

    public Task ReceiveReminder(string reminderName, TickStatus status) => WakeAll();

    public void Dispose() => commands.Dispose();

    private ISweepGrain Sweep(string id) => GrainFactory.GetGrain<ISweepGrain>(id);

    private async Task<(Store.Entry<CatalogRecord> Entry, CatalogRecord Catalog)> ReadCatalogAsync()
    {
        var entry = await store.ReadAsync<CatalogRecord>(CatalogRecord.Key);
        return (entry, entry.Value ?? CatalogRecord.Empty);
    }

    private async Task WakeAllAsync()
    {
        int submissionsBefore = submissions;
        var (_, catalog) = await ReadCatalogAsync();
        foreach (string id in catalog.Deleting)
        {
            Delete(id).Ignore();
        }

        string[] mayBeRunning = Array.FindAll(catalog.Sweeps, id => !knownNotRunning.Contains(id));
        await Task.WhenAll(mayBeRunning.Select(id => WakeIfRunningAsync(id, submissionsBefore)));
    }

    private async Task WakeIfRunningAsync(string id, int submissionsBefore)
    {
        var entry = await store.ReadAsync<SweepRecord>(id);
        if (entry.ValueIfIntact is { State: SweepState.Running })
        {
            Wake(id).Ignore();
        }
        else if (submissions == submissionsBefore)
        {
            // Had a submission come meanwhile, what was just read might be out of date.
            knownNotRunning.Add(id);
        }
    }

    private async Task DeleteAsync(string id)
    {
        using (await commands.EnterAsync())
        {
            var (entry, catalog) = await ReadCatalogAsync();
            await Cancel(id);
            await entry.WriteAsync(catalog.WithDeletion(id));
        }

        var removal = await RunRemoval.PlanAsync(store, id);
        while (await DeleteSomeAsync(id, removal))
        {
            await Task.Yield();
        }
    }

    /// <summary>Removes a page of a sweep's runs, and the sweep after the last. Says whether more remain.</summary>
    private async Task<bool> DeleteSomeAsync(string id, RunRemoval removal)
    {
        using var held = await commands.EnterAsync();
        var (entry, catalog) = await ReadCatalogAsync();
        if (!catalog.Deleting.Contains(id))
        {
            // The sweep was submitted again, and what is left of it stays.
            return false;
        }

        if (await removal.RemoveSomeAsync(catalog.Sweeps))
        {
            return true;
        }

        await store.DeleteAsync<SweepRecord>(id);
        await store.DeleteAsync<SpecRecord>(id);
        await entry.WriteAsync(catalog.WithoutDeletion(id));
        return false;
    }
}
