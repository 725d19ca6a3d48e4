using FtlOrleans.Contracts;
using FtlOrleans.Specs;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;

namespace FtlOrleans.Grains;

/// <summary>
/// The one list of sweeps. Submitting and deleting take turns here, so no deletion takes a run that a new sweep uses.
/// </summary>
[Reentrant]
public sealed partial class CatalogGrain(
    Store store, OrphanedCheckpoints orphans, EngineOptions options, ILogger<CatalogGrain> log)
    : DeferredActivationGrain, ICatalogGrain, IRemindable, IDisposable
{
    public static readonly TimeSpan WakeEvery = TimeSpan.FromSeconds(3);

    private readonly CommandLock commands = new();

    /// <summary>What each <see cref="Delete"/> that is being polled waits for.</summary>
    private readonly Dictionary<string, Task> deletions = [];

    /// <summary>The removals under way, and those that another sweep's damaged spec has put off.</summary>
    private readonly Dictionary<string, Task<RemovalStep>> removals = [];

    /// <summary>Sweeps that need no waking. Only a submission, which passes through here, starts one again.</summary>
    private readonly HashSet<string> knownNotRunning = [];
    private Task waking = Task.CompletedTask;
    private int submissions;

    public Task<SweepStatus> Submit(string spec) => SubmitAsync(spec, waiter: null);

    public Task<SweepStatus> SubmitFor(string spec, string waiter) => SubmitAsync(spec, waiter);

    public Task KeepWaiting(string id, string waiter) => Sweep(id).KeepWaiting(waiter);

    public Task<SweepFate> StopWaiting(string id, string waiter, bool mayCancel) =>
        Sweep(id).StopWaiting(waiter, mayCancel);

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

    /// <summary>Reads the catalog, and writes it anew if it is damaged. The caller holds the lock.</summary>
    private async Task<StoredCatalog> ReadAndMendAsync()
    {
        var catalog = await StoredCatalog.ReadAsync(store);
        if (catalog.Entry.IsDamaged)
        {
            await catalog.Entry.WriteAsync(catalog.Record);
            LogMended(catalog.Entry.Name);
        }

        return catalog;
    }

    private async Task<SweepStatus> SubmitAsync(string spec, string? waiter)
    {
        var record = new SpecRecord(Spec.Parse(spec).ToJson(), options.NumericsVersion);
        string id = Ids.OfSweep(record);
        var stored = await store.ReadAsync<SpecRecord>(id);
        var status = await ListAndStartAsync(id, record, waiter);
        if (stored.IsDamaged)
        {
            LogMended(stored.Name);
            await RemoveAllDeletedAsync().OrPollEnds();
        }

        return status;
    }

    private async Task<SweepStatus> ListAndStartAsync(string id, SpecRecord spec, string? waiter)
    {
        using var held = await commands.EnterAsync();
        var (entry, catalog) = await ReadAndMendAsync();
        await store.PutAsync(id, spec);
        if (!catalog.Sweeps.Contains(id))
        {
            await entry.WriteAsync(catalog.WithSweep(id));

            // A deletion that nobody polled to its end must not pass for the next one.
            deletions.Remove(id);
        }

        try
        {
            return await Sweep(id).Submit(waiter);
        }
        finally
        {
            submissions++;
            knownNotRunning.Remove(id);
        }
    }

    private async Task WakeAllAsync()
    {
        int submissionsBefore = submissions;
        var (entry, catalog) = await StoredCatalog.ReadAsync(store);
        if (entry.IsDamaged)
        {
            using var held = await commands.EnterAsync();
            await ReadAndMendAsync();
        }

        foreach (string id in catalog.Deleting.Where(id => !IsPutOff(id)))
        {
            StartOrJoinRemoval(id).Ignore();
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
        else if (submissions == submissionsBefore && !entry.IsDamaged)
        {
            // Had a submission come meanwhile, what was just read might be out of date.
            knownNotRunning.Add(id);
        }
    }

    private async Task DeleteAsync(string id)
    {
        using (await commands.EnterAsync())
        {
            var (entry, catalog) = await ReadAndMendAsync();
            await Cancel(id);
            await entry.WriteAsync(catalog.WithDeletion(id));
        }

        await RemoveAllDeletedAsync();
    }

    /// <summary>This takes along the removals that were interrupted or put off.</summary>
    private async Task RemoveAllDeletedAsync()
    {
        var (_, catalog) = await StoredCatalog.ReadAsync(store);
        await Task.WhenAll(catalog.Deleting.Select(StartOrJoinRemoval));
    }

    private bool IsPutOff(string id) =>
        removals.GetValueOrDefault(id) is { IsCompletedSuccessfully: true, Result: RemovalStep.PutOff };

    private Task<RemovalStep> StartOrJoinRemoval(string id)
    {
        if (!removals.TryGetValue(id, out var removal) || removal.IsCompleted)
        {
            removal = RemoveAsync(id);
            removals[id] = removal;
        }

        return removal;
    }

    private async Task<RemovalStep> RemoveAsync(string id)
    {
        await using var removal = await RunRemoval.PlanAsync(store, orphans, id);
        RemovalStep step;
        do
        {
            await Task.Yield();
            step = await RemoveSomeAsync(id, removal);
        }
        while (step == RemovalStep.MoreRemain);

        if (step == RemovalStep.Complete)
        {
            removals.Remove(id);
        }

        return step;
    }

    /// <summary>Removes a page of a sweep's runs, and its spec after the last.</summary>
    private async Task<RemovalStep> RemoveSomeAsync(string id, RunRemoval removal)
    {
        using var held = await commands.EnterAsync();
        var (entry, catalog) = await ReadAndMendAsync();
        if (!catalog.Deleting.Contains(id))
        {
            // The sweep was submitted again, and what is left of it stays.
            return RemovalStep.Complete;
        }

        // Runs may still be saving themselves. Without this record the store refuses them (see RunOwners).
        await store.DeleteAsync<SweepRecord>(id);
        var step = await removal.RemoveSomeAsync(catalog.Sweeps);
        if (step == RemovalStep.Complete)
        {
            await store.DeleteAsync<SpecRecord>(id);
            await entry.WriteAsync(catalog.WithoutDeletion(id));
        }

        return step;
    }

    [LoggerMessage(LogLevel.Warning, "The stored record {Name} was damaged, and has been written anew.")]
    private partial void LogMended(string name);
}
