using FtlOrleans.Kinetics.Core;
using Orleans.Storage;

namespace FtlOrleans.Grains;

/// <summary>How a run has ended: with a result, or with the cause of its failure.</summary>
internal readonly record struct RunEnding(RunJournal Journal, RunResult? Result, string? Failure);

/// <summary>
/// The writes of one run, ordered so that a crash between any two leaves a record that resumes, and that names every
/// part which is still to be removed. Once its sweeps are deleted, they throw <see cref="OperationCanceledException"/>.
/// </summary>
/// <param name="store">Holds the run.</param>
/// <param name="entry">The run's record.</param>
/// <param name="submissionIds">Every submission that has asked for the run. It may grow.</param>
internal sealed class RunJournal(Store store, Store.Entry<RunRecord> entry, IEnumerable<string> submissionIds)
{
    private static readonly RunRecord NotBegun = new(SubmissionId: "");

    /// <summary>A damaged record counts as none, so the run is computed again and replaces it.</summary>
    public RunRecord Record => entry.ValueIfIntact ?? NotBegun;

    private Store Store => store;

    private Store.Entry<RunRecord> Entry => entry;

    private IEnumerable<string> SubmissionIds => submissionIds;

    private bool NamesCheckpoint => Record.Checkpoint is not null || Record.Stale is not null;

    /// <summary>
    /// Stores how runs have ended, in as few commands as the store can, unless their results are stored already.
    /// It waits for as long as the store is full.
    /// </summary>
    public static async Task EndAllAsync(string submissionId, IReadOnlyList<RunEnding> endings)
    {
        var byOwners = endings.GroupBy(ending => string.Join(' ', ending.Journal.SubmissionIds));
        await Task.WhenAll(byOwners.Select(group => StoreEndingsAsync(submissionId, [.. group])));
        await Task.WhenAll(endings
            .Where(ending => ending.Journal.NamesCheckpoint)
            .Select(ending => ending.Journal.DiscardCheckpointsAsync()));
    }

    /// <summary>The same for this run alone.</summary>
    public Task EndAsync(string submissionId, RunResult? result, string? failure) =>
        EndAllAsync(submissionId, [new(this, result, failure)]);

    /// <summary>Replaces the run's checkpoint. If the new one does not fit, it keeps the old and gives false.</summary>
    /// <param name="parts">How many parts it may have.</param>
    /// <param name="saveParts">Has each written under the given id, with <see cref="CheckpointParts"/>.</param>
    public async Task<bool> CheckpointAsync(int parts, Func<string, Task> saveParts)
    {
        var fresh = new Checkpoint(Ids.Fresh(), parts);
        var owners = await FindOwnersAsync(submissionIds);
        await store.DiscardAsync(Record.Stale);

        // The new checkpoint counts as stale until all its parts are written. Then the old one does.
        if (!await TryWriteAsync(Record with { Failure = null, Stale = fresh }, WritePriority.Checkpoint, owners))
        {
            return false;
        }

        bool isWhole;
        try
        {
            isWhole = await store.TryWriteCheckpointAsync(fresh.Id, owners, saveParts);
            if (isWhole)
            {
                var committed = Record with { Checkpoint = fresh, Stale = Record.Checkpoint };
                await TryWriteAsync(committed, WritePriority.Bookkeeping, owners);
            }
        }
        catch
        {
            // The record may be somebody else's by now, and no longer name it.
            await store.DiscardAsync(fresh);
            throw;
        }

        await store.DiscardAsync(Record.Stale);
        return isWhole;
    }

    /// <summary>Removes the checkpoints of a run that has ended.</summary>
    public async Task DiscardCheckpointsAsync()
    {
        if (NamesCheckpoint)
        {
            await store.DiscardAsync(Record.Checkpoint);
            await store.DiscardAsync(Record.Stale);

            // This needs no owner, since it can only change a record that is still there.
            await TryWriteAsync(Record with { Checkpoint = null, Stale = null }, WritePriority.Bookkeeping, owners: []);
        }
    }

    private static async Task StoreEndingsAsync(string submissionId, List<RunEnding> pending)
    {
        var any = pending[0].Journal;
        pending.RemoveAll(ending => ending.Journal.Record.Result is not null);
        while (pending.Count > 0)
        {
            var owners = await any.FindOwnersAsync(any.SubmissionIds.Append(submissionId));
            var changes = pending.ConvertAll(ending => (ending.Journal.Entry, RecordOf(ending)));
            var outcomes = await any.Store.WriteManyAsync(changes, WritePriority.Result, owners);
            var refused = pending.Zip(outcomes).Where(attempt => attempt.Second != WriteOutcome.Written).ToList();
            await Task.WhenAll(refused.Select(attempt => attempt.First.Journal.PrepareRetryAsync(attempt.Second)));
            pending = [.. refused.Select(attempt => attempt.First).Where(end => end.Journal.Record.Result is null)];
            if (outcomes.Contains(WriteOutcome.NoRoom))
            {
                await any.Store.WaitForRoomAsync(owners);
            }
        }

        RunRecord RecordOf(RunEnding ending) => ending.Journal.Record with
        {
            SubmissionId = submissionId,
            Result = ending.Result,
            Failure = ending.Failure,
        };
    }

    private static OperationCanceledException SweepIsGone() => new("The run's sweep was deleted or submitted anew.");

    private async Task PrepareRetryAsync(WriteOutcome refusal)
    {
        if (refusal == WriteOutcome.Unowned)
        {
            throw SweepIsGone();
        }

        if (refusal == WriteOutcome.Conflict)
        {
            // Another activation wrote meanwhile, as happens around a silo's eviction. This work still counts.
            await entry.ReloadAsync();
            return;
        }

        try
        {
            // The run's own checkpoint may be all that keeps its result out.
            await DiscardCheckpointsAsync();
        }
        catch (InconsistentStateException)
        {
            await entry.ReloadAsync();
        }
    }

    private async Task<GrainId[]> FindOwnersAsync(IEnumerable<string> submissions)
    {
        var owners = await store.RunOwners.FindAsync(submissions);
        return owners.Length > 0 ? owners : throw SweepIsGone();
    }

    /// <summary>False if the store has no room for a write of this priority.</summary>
    private async Task<bool> TryWriteAsync(RunRecord record, WritePriority priority, GrainId[] owners)
    {
        var outcomes = await store.WriteManyAsync([(entry, record)], priority, owners);
        return outcomes[0] switch
        {
            WriteOutcome.Written => true,
            WriteOutcome.NoRoom => false,
            WriteOutcome.Unowned => throw SweepIsGone(),
            _ => throw Store.Conflict(entry.Id),
        };
    }
}
