using FtlOrleans.Contracts;
using FtlOrleans.Specs;

namespace FtlOrleans.Grains;

/// <summary>How a removal stands after one step.</summary>
internal enum RemovalStep
{
    MoreRemain,
    Complete,

    /// <summary>Another sweep's spec is damaged, and nothing else says which runs that sweep uses.</summary>
    PutOff,
}

/// <summary>
/// Removes the runs that only one sweep uses. Which runs a sweep may use follows from its spec, so there are no
/// reference counts that a crash could leave wrong. Which of them exist follows from the store's keys, so neither a
/// limit that was never reached nor a gap among the replicates matters.
/// </summary>
internal sealed class RunRemoval(Store store, OrphanedCheckpoints orphans) : IAsyncDisposable
{
    /// <summary>How many points are listed before other work gets a turn.</summary>
    private const int PointsPerTurn = 2000;

    /// <summary>Each is read whole, to find its checkpoints.</summary>
    private const int RunsAtOnce = 250;

    /// <summary>For each of the sweep's points, how many of its first replicates other sweeps may use.</summary>
    private readonly Dictionary<PointKey, int> replicatesSpared = [];

    /// <summary>The other sweeps that <see cref="replicatesSpared"/> takes into account.</summary>
    private readonly HashSet<string> sparedSweeps = [];

    /// <summary>The submissions whose runs are spared in place of those of a damaged spec.</summary>
    private readonly HashSet<string> sparedSubmissions = [];

    private readonly IAsyncEnumerator<string[]> storedRuns = store.ListKeysAsync<RunRecord>().GetAsyncEnumerator();

    public static async Task<RunRemoval> PlanAsync(Store store, OrphanedCheckpoints orphans, string sweepId)
    {
        var entry = await store.ReadAsync<SpecRecord>(sweepId);

        // Without its spec, a sweep's runs are those that no other sweep uses.
        var points = entry.IsDamaged
            ? store.ListKeysAsync<RunRecord>().SelectMany(PointsOfRuns)
            : PointsOfAsync(entry.Value).Select(point => point.Key);
        var removal = new RunRemoval(store, orphans);
        await foreach (var point in points)
        {
            removal.replicatesSpared[point] = 0;
        }

        return removal;
    }

    /// <summary>Goes through a page of the stored runs, and removes those that are this sweep's alone.</summary>
    public async Task<RemovalStep> RemoveSomeAsync(string[] otherSweeps)
    {
        foreach (string sweepId in otherSweeps.Where(sweepId => !sparedSweeps.Contains(sweepId)))
        {
            if (!await TrySpareRunsOfAsync(sweepId))
            {
                return RemovalStep.PutOff;
            }

            sparedSweeps.Add(sweepId);
        }

        if (!await storedRuns.MoveNextAsync())
        {
            return RemovalStep.Complete;
        }

        foreach (string[] keys in storedRuns.Current.Distinct().Where(IsToGo).Chunk(RunsAtOnce))
        {
            await RemoveAsync(keys);
        }

        return RemovalStep.MoreRemain;
    }

    public ValueTask DisposeAsync() => storedRuns.DisposeAsync();

    private static IEnumerable<PointKey> PointsOfRuns(string[] runKeys)
    {
        foreach (string key in runKeys)
        {
            if (PointKey.TryParseRun(key, out var point, out _))
            {
                yield return point;
            }
        }
    }

    /// <summary>A sweep's points, each with the most replicates that it may use.</summary>
    private static async IAsyncEnumerable<(PointKey Key, int Replicates)> PointsOfAsync(SpecRecord? stored)
    {
        if (stored is null)
        {
            yield break;
        }

        var spec = Spec.ParseStored(stored.Json);
        foreach (var (index, scenario) in spec.Computed.Index())
        {
            yield return (PointKey.Of(scenario, stored.NumericsVersion), spec.ReplicatesOf(scenario).Max);
            if (index % PointsPerTurn == PointsPerTurn - 1)
            {
                await Task.Yield();
            }
        }
    }

    private bool IsToGo(string runKey) =>
        PointKey.TryParseRun(runKey, out var point, out int replicate)
        && replicatesSpared.TryGetValue(point, out int spared)
        && replicate >= spared;

    private async Task<bool> TrySpareRunsOfAsync(string sweepId)
    {
        var spec = await store.ReadAsync<SpecRecord>(sweepId);
        if (!spec.IsDamaged)
        {
            await SpareRunsOfAsync(spec.Value);
            return true;
        }

        // A sweep that has computed all its runs itself has left its submission's id in each. A copy has no id.
        var sweep = await store.ReadAsync<SweepRecord>(sweepId);
        if (sweep.ValueIfIntact is not { State: SweepState.Done, Progress.Reused: 0, SubmissionId: not "" } whole)
        {
            return false;
        }

        sparedSubmissions.Add(whole.SubmissionId);
        return true;
    }

    private async Task SpareRunsOfAsync(SpecRecord? other)
    {
        await foreach (var (point, replicates) in PointsOfAsync(other))
        {
            if (replicatesSpared.TryGetValue(point, out int spared))
            {
                replicatesSpared[point] = Math.Max(spared, replicates);
            }
        }
    }

    private async Task RemoveAsync(string[] runKeys)
    {
        // A run that has just ended may change its record once more, to say that its checkpoints are gone.
        bool haveAllGone = false;
        while (!haveAllGone)
        {
            var runs = Array.FindAll(await store.ReadManyAsync<RunRecord>(runKeys), IsStoredAndNotSpared);
            if (runs.Any(run => run.IsDamaged))
            {
                await orphans.RemoveAsync();
            }

            await Task.WhenAll(runs.Select(run => DiscardCheckpointsAsync(run.ValueIfIntact)));
            haveAllGone = await store.RemoveAsync(runs.Select(run => run.ChangeTo(null))) == runs.Length;
        }
    }

    private bool IsStoredAndNotSpared(Store.Entry<RunRecord> run) =>
        run.ValueIfIntact is { } record ? !sparedSubmissions.Contains(record.SubmissionId) : run.IsDamaged;

    private async Task DiscardCheckpointsAsync(RunRecord? run)
    {
        await store.DiscardAsync(run?.Checkpoint);
        await store.DiscardAsync(run?.Stale);
    }
}
