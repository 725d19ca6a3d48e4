using FtlOrleans.Kinetics.Core;
using Orleans.Storage;

namespace FtlOrleans.Grains;

/// <summary>
/// The writes of one run, ordered so that a crash between any two leaves a record that resumes, and that names every
/// part which is still to be removed.
/// </summary>
internal sealed class RunJournal(Store store, Store.Entry<RunRecord> entry)
{
    public RunRecord Record { get; private set; } = RecordIn(entry);

    public async Task CheckpointAsync(IAttempt attempt)
    {
        var fresh = new Checkpoint(Ids.Fresh(), attempt.Parts);
        await store.DiscardAsync(Record.Stale);

        // The new checkpoint counts as stale until all its parts are written. Then the old one does.
        await WriteAsync(Record with { Failure = null, Stale = fresh });
        await attempt.SaveAsync(fresh.Id);
        await WriteAsync(Record with { Checkpoint = fresh, Stale = Record.Checkpoint });
        await store.DiscardAsync(Record.Stale);
    }

    /// <summary>Stores the result or the failure, unless a result is stored already.</summary>
    public async Task EndAsync(string submissionId, RunResult? result, string? failure)
    {
        while (Record.Result is null)
        {
            try
            {
                await WriteAsync(Record with { SubmissionId = submissionId, Result = result, Failure = failure });
                break;
            }
            catch (InconsistentStateException)
            {
                // Another activation wrote meanwhile, as happens around a silo's eviction. This work still counts.
                await entry.ReloadAsync();
                Record = RecordIn(entry);
            }
        }

        await DiscardCheckpointsAsync();
    }

    /// <summary>Removes the checkpoints of a run that has ended.</summary>
    public async Task DiscardCheckpointsAsync()
    {
        if (Record.Checkpoint is not null || Record.Stale is not null)
        {
            await store.DiscardAsync(Record.Checkpoint);
            await store.DiscardAsync(Record.Stale);
            await WriteAsync(Record with { Checkpoint = null, Stale = null });
        }
    }

    /// <summary>A damaged record counts as none, so the run is computed again and replaces it.</summary>
    private static RunRecord RecordIn(Store.Entry<RunRecord> entry) => entry.ValueIfIntact ?? new(SubmissionId: "");

    private async Task WriteAsync(RunRecord record)
    {
        await entry.WriteAsync(record);
        Record = record;
    }
}
