using FtlOrleans.Specs;

namespace FtlOrleans.Grains;

/// <summary>
/// Removes the runs that only one sweep uses. Which runs a sweep uses follows from its spec, so there are no reference
/// counts that a crash could leave wrong.
/// </summary>
internal sealed class RunRemoval
{
    /// <summary>How many runs are removed, or points listed, before other work gets a turn.</summary>
    private const int PageSize = 2000;

    private readonly Store store;

    /// <summary>For each point, the replicates from <c>From</c> up to <c>To</c> that are still to go.</summary>
    private readonly Dictionary<PointKey, (int From, int To)> replicatesToRemove = [];
    private readonly Stack<PointKey> pointsLeft = new();

    /// <summary>The other sweeps whose runs have been taken out of <see cref="replicatesToRemove"/>.</summary>
    private readonly HashSet<string> sparedSweeps = [];

    private RunRemoval(Store store) => this.store = store;

    public static async Task<RunRemoval> PlanAsync(Store store, string sweepId)
    {
        var removal = new RunRemoval(store);
        await foreach (var (point, replicates) in removal.PointsOfAsync(sweepId))
        {
            removal.replicatesToRemove[point] = (0, replicates);
            removal.pointsLeft.Push(point);
        }

        return removal;
    }

    /// <summary>Removes a page of runs that none of the other sweeps uses, and says whether more remain.</summary>
    public async Task<bool> RemoveSomeAsync(string[] otherSweeps)
    {
        foreach (string sweepId in otherSweeps)
        {
            if (sparedSweeps.Add(sweepId))
            {
                await SpareRunsOfAsync(sweepId);
            }
        }

        var removals = new List<Task>();
        while (removals.Count < PageSize && pointsLeft.TryPeek(out var point))
        {
            var (from, to) = replicatesToRemove[point];
            if (from < to)
            {
                int last = to - 1;
                replicatesToRemove[point] = (from, last);
                removals.Add(RemoveAsync(point.Run(last)));
            }
            else
            {
                pointsLeft.Pop();
            }
        }

        await Task.WhenAll(removals);
        return pointsLeft.Count > 0;
    }

    private async Task SpareRunsOfAsync(string sweepId)
    {
        await foreach (var (point, replicates) in PointsOfAsync(sweepId))
        {
            if (replicatesToRemove.TryGetValue(point, out var range))
            {
                replicatesToRemove[point] = (Math.Max(range.From, replicates), range.To);
            }
        }
    }

    private async Task RemoveAsync(string runKey)
    {
        var entry = await store.ReadAsync<RunRecord>(runKey);
        var record = entry.ValueIfIntact;
        await store.DiscardAsync(record?.Checkpoint);
        await store.DiscardAsync(record?.Stale);
        await entry.DeleteAsync();
    }

    /// <summary>A sweep's points, each with the most replicates that it may use.</summary>
    private async IAsyncEnumerable<(PointKey Point, int Replicates)> PointsOfAsync(string sweepId)
    {
        var entry = await store.ReadAsync<SpecRecord>(sweepId);
        if (entry.Value is not { } stored)
        {
            yield break;
        }

        var spec = Spec.ParseStored(stored.Json);
        foreach (var (index, scenario) in spec.Computed.Index())
        {
            yield return (PointKey.Of(scenario, stored.NumericsVersion), spec.ReplicatesOf(scenario).Max);
            if (index % PageSize == PageSize - 1)
            {
                await Task.Yield();
            }
        }
    }
}
