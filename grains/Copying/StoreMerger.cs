using System.Diagnostics;
using FtlOrleans.Contracts;
using FtlOrleans.Specs;
using Orleans.Storage;

namespace FtlOrleans.Grains;

/// <summary>
/// Merges copied sweeps into a store. It needs no silo and may work beside any: each write holds only if the record is
/// still as it was read, and is otherwise decided again.
/// </summary>
/// <param name="store">Open to write.</param>
/// <param name="mayHaveSilo">False only if it is certain that nothing computes or deletes in the store.</param>
public sealed class StoreMerger(Store store, Func<bool> mayHaveSilo) : ICopyTarget
{
    /// <summary>A copied sweep has no submission: its runs keep the ids of those that computed them.</summary>
    private const string NoSubmission = "";

    /// <summary>Far longer than a deletion takes for one page of runs.</summary>
    private static readonly TimeSpan LongestDeletionStep = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan LookAtDeletionsEvery = TimeSpan.FromMilliseconds(100);

    private readonly Archive archive = new(store);

    public Task Admit(string spec, int numericsVersion) => store.UnlessSilentAsync(AdmitAsync(spec, numericsVersion));

    public async Task<HeldRun[]> Holds(string[] keys)
    {
        var held = new List<HeldRun>(keys.Length);
        while (held.Count < keys.Length)
        {
            byte[]?[] records = await archive.Runs(keys[held.Count..]);
            held.AddRange(records.Select(record => KindOf(UnpackIfIntact(record))));
        }

        return [.. held];
    }

    public Task<bool> Put(string sweepId, IReadOnlyList<PackedRun> runs) =>
        store.UnlessSilentAsync(PutAsync(sweepId, [.. runs.Select(run => (run.Key, Decode(run)))]));

    public Task<bool> Conclude(SweepStatus sweep) => store.UnlessSilentAsync(ConcludeAsync(sweep));

    internal static HeldRun KindOf(RunRecord? run) => run switch
    {
        { Result: not null } => HeldRun.Result,
        { Failure: not null } => HeldRun.Failure,
        _ => HeldRun.Nothing,
    };

    internal static RunRecord? UnpackIfIntact(byte[]? record)
    {
        try
        {
            return record is null ? null : StateSerializer.Unpack<RunRecord>(record);
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }

    private static RunRecord Decode(PackedRun run) =>
        UnpackIfIntact(run.Record) is { } record && KindOf(record) != HeldRun.Nothing
            ? record
            : throw new BadInputException($"The copy of {RunRecord.Kind}/{run.Key} is damaged, or has not ended.");

    private static SweepRecord EmptyRecord(Spec spec, int numericsVersion) => ToRecord(new()
    {
        Name = spec.Name,
        NumericsVersion = numericsVersion,
        Points = spec.Points,
        Submitted = DateTimeOffset.UtcNow,
        State = SweepState.Cancelled,
        Runs = new() { Total = spec.Runs },
    });

    private static SweepRecord ToRecord(SweepStatus sweep)
    {
        var tally = RunTally.Zero with
        {
            Total = sweep.Runs.Total,
            Computed = sweep.Runs.Computed,
            Reused = sweep.Runs.Reused,
            Collisions = sweep.Collisions,
        };
        var failures = RunTally.Zero with
        {
            Failed = sweep.Runs.Failed,
            Failures = [.. sweep.Failures.Select(run => new FailedRun(run.Point, run.Replicate, run.Cause))],
        };

        // A cluster would start to compute a sweep that is recorded as running.
        var record = new SweepRecord(
            sweep.Name,
            sweep.NumericsVersion,
            sweep.Points,
            NoSubmission,
            sweep.Submitted.ToUnixTimeMilliseconds(),
            sweep.State == SweepState.Running ? SweepState.Cancelled : sweep.State,
            sweep.PointsDone,
            Settled: tally + failures,
            Progress: tally + failures,
            sweep.Seconds);
        return record.UpdatedNow();
    }

    /// <summary>Orders the records of one sweep: by how it has ended, then by its finished runs.</summary>
    private static (bool IsDone, bool HasEnded, long Finished) Advance(SweepRecord record) => (
        record.State == SweepState.Done,
        record.State is SweepState.Done or SweepState.Failed,
        record.Progress.Computed + record.Progress.Reused);

    private static RunRecord? Merge(RunRecord? held, RunRecord copied)
    {
        // Another store's failure is no reason to disturb a run that is being tried here.
        bool isNews = held is null || (held.Result is null && copied.Result is not null);

        // The record goes on naming this store's checkpoints, so that a submission or a deletion removes them.
        return isNews ? copied with { Checkpoint = held?.Checkpoint, Stale = held?.Stale } : null;
    }

    private bool IsCoordinated(SweepRecord? record) =>
        record is { State: SweepState.Running } && record.Age() <= Archive.LongestSilence && mayHaveSilo();

    private bool GivesWay(SweepRecord held, SweepRecord copied)
    {
        if (held.State == SweepState.Running)
        {
            // An interrupted sweep is still wanted, and a cluster goes on with it. Only its end replaces that.
            return !IsCoordinated(held) && Advance(copied).HasEnded;
        }

        return held.State != SweepState.Done && Advance(copied).CompareTo(Advance(held)) >= 0;
    }

    private async Task<string> AdmitAsync(string spec, int numericsVersion)
    {
        var stored = new SpecRecord(spec, numericsVersion);
        string id = Ids.OfSweep(stored);
        var empty = EmptyRecord(Spec.ParseStored(spec), numericsVersion);
        if (!await IsListedAsync(id))
        {
            // A record that an unfinished deletion has left counts runs that are gone.
            await MergeAsync<SpecRecord>(id, held => held is null ? stored : null);
            await MergeAsync<SweepRecord>(id, held => IsCoordinated(held) ? null : empty);
            await OutlastAsync(deletions: await ListAsync(id), id);
        }

        await MergeAsync<SpecRecord>(id, held => held is null ? stored : null);
        await MergeAsync<SweepRecord>(id, held => held is null ? empty : null);
        return id;
    }

    /// <summary>The sweep's record owns these writes, as it does a silo's (see <see cref="RunOwners"/>).</summary>
    private async Task<bool> PutAsync(string sweepId, List<(string Key, RunRecord Record)> runs)
    {
        while (runs.Count > 0)
        {
            var entries = await store.ReadManyAsync<RunRecord>(runs.Select(run => run.Key));
            var news = runs
                .Zip(entries, (run, entry) => (Run: run, Entry: entry, Merged: Merge(entry.ValueIfIntact, run.Record)))
                .Where(write => write.Merged is not null)
                .ToList();
            var outcomes = await store.WriteManyAsync(
                news.ConvertAll(write => (write.Entry, write.Merged!)),
                WritePriority.Result,
                owners: [Store.IdOf<SweepRecord>(sweepId)]);
            if (outcomes.Contains(WriteOutcome.Unowned))
            {
                return false;
            }

            if (outcomes.Contains(WriteOutcome.NoRoom))
            {
                string cause = await store.WhyFullAsync() ?? "The target is nearly full";
                throw new InfrastructureException($"{cause}. With more room, the same command goes on.");
            }

            runs = [.. news.Where((_, index) => outcomes[index] == WriteOutcome.Conflict).Select(write => write.Run)];
        }

        return true;
    }

    private async Task<bool> ConcludeAsync(SweepStatus sweep)
    {
        var copied = ToRecord(sweep);
        await MergeAsync<SweepRecord>(sweep.Id, held => held is not null && GivesWay(held, copied) ? copied : null);
        return await IsListedAsync(sweep.Id);
    }

    private async Task<bool> IsListedAsync(string id) =>
        (await StoredCatalog.ReadAsync(store)).Record.Sweeps.Contains(id);

    /// <summary>Adds a sweep to the catalog, and returns the deletions that were under way at that moment.</summary>
    private async Task<string[]> ListAsync(string id)
    {
        while (true)
        {
            var (entry, catalog) = await StoredCatalog.ReadAsync(store);
            try
            {
                await entry.WriteAsync(catalog.Sweeps.Contains(id) ? catalog : catalog.WithSweep(id));
                return catalog.Deleting;
            }
            catch (InconsistentStateException)
            {
                // A submission or a deletion came between.
            }
        }
    }

    /// <summary>
    /// A deletion reads the catalog before each page of runs, so only the page in hand can take those of a sweep that
    /// has just been listed. The wait has a limit, since a deletion may also be stalled.
    /// </summary>
    private async Task OutlastAsync(string[] deletions, string id)
    {
        var clock = Stopwatch.StartNew();
        while (deletions.Length > 0 && mayHaveSilo() && clock.Elapsed < LongestDeletionStep)
        {
            await Task.Delay(LookAtDeletionsEvery);

            // Listing a sweep has called off its own deletion, so the catalog cannot show when that stops.
            string[] deleting = (await StoredCatalog.ReadAsync(store)).Record.Deleting;
            deletions = Array.FindAll(deletions, other => other == id || deleting.Contains(other));
        }
    }

    /// <param name="key">The record's.</param>
    /// <param name="merge">From the record, or null if it is missing or damaged, to its successor, or null.</param>
    private async Task MergeAsync<T>(string key, Func<T?, T?> merge)
        where T : class, IRecord
    {
        while (true)
        {
            var entry = await store.ReadAsync<T>(key);
            try
            {
                if (merge(entry.ValueIfIntact) is { } merged)
                {
                    await entry.WriteAsync(merged);
                }

                return;
            }
            catch (InconsistentStateException)
            {
                // A silo or another copy wrote it meanwhile.
            }
        }
    }
}
