using FtlOrleans.Kinetics.Core;
using Orleans.Storage;

namespace FtlOrleans.Grains;

/// <summary>
/// The writes of one run, ordered so that a crash between any two leaves a record that resumes, and that names every part
/// which is still to be removed.
/// </summary>
internal sealed class RunJournal(Store store, Store.Entry<RunRecord> entry)
{
    /// <summary>A damaged record counts as none, so the run is computed again and replaces it.</summary>
    public RunRecord Record { get; private set; } = entry.ValueIfIntact ?? new("");

    public async Task CheckpointAsync(IAttempt attempt)
    {
        var fresh = new Checkpoint(Names.Fresh(), attempt.Parts);
        await store.DiscardAsync(Record.Stale);
        await WriteAsync(Record with { Failure = null, Stale = fresh });
        await attempt.SaveAsync(fresh.Id);
        await WriteAsync(Record with { Checkpoint = fresh, Stale = Record.Checkpoint });
        await store.DiscardAsync(Record.Stale);
    }

    public async Task EndAsync(string origin, RunResult? result, string? failure)
    {
        while (Record.Result is null)
        {
            try
            {
                await WriteAsync(Record with { Origin = origin, Result = result, Failure = failure });
                break;
            }
            catch (InconsistentStateException)
            {
                // Another activation wrote meanwhile, as happens around a silo's eviction. The work done here still counts.
                await entry.ReloadAsync();
                Record = entry.ValueIfIntact ?? new("");
            }
        }

        await TidyAsync();
    }

    /// <summary>Removes the checkpoints of a run that has ended.</summary>
    public async Task TidyAsync()
    {
        if (Record.Checkpoint is not null || Record.Stale is not null)
        {
            await store.DiscardAsync(Record.Checkpoint);
            await store.DiscardAsync(Record.Stale);
            await WriteAsync(Record with { Checkpoint = null, Stale = null });
        }
    }

    private async Task WriteAsync(RunRecord record)
    {
        await entry.WriteAsync(record);
        Record = record;
    }
}
