using FtlOrleans.Specs;

namespace FtlOrleans.Grains;

/// <summary>
/// Removes the runs that only one sweep uses. Which runs a sweep uses follows from its spec, so there are no reference
/// counts that a crash could leave wrong.
/// </summary>
internal sealed class Purge
{
    private const int Page = 2000;

    private readonly Store store;

    /// <summary>For each point, the replicates from <c>From</c> up to <c>To</c> that are still to go.</summary>
    private readonly Dictionary<PointKey, (int From, int To)> doomed = [];
    private readonly Stack<PointKey> order = new();
    private readonly HashSet<string> spared = [];

    private Purge(Store store) => this.store = store;

    public static async Task<Purge> PlanAsync(Store store, string id)
    {
        var purge = new Purge(store);
        await foreach (var (key, replicates) in purge.PointsOfAsync(id))
        {
            purge.doomed[key] = (0, replicates);
            purge.order.Push(key);
        }

        return purge;
    }

    /// <summary>Removes a page of runs that none of the <paramref name="others"/> uses, and says whether more remain.</summary>
    public async Task<bool> RemoveSomeAsync(string[] others)
    {
        foreach (string other in others.Where(spared.Add))
        {
            await foreach (var (key, replicates) in PointsOfAsync(other))
            {
                if (doomed.TryGetValue(key, out var range))
                {
                    doomed[key] = (Math.Max(range.From, replicates), range.To);
                }
            }
        }

        var removals = new List<Task>();
        while (removals.Count < Page && order.TryPeek(out var key))
        {
            var (from, to) = doomed[key];
            if (from < to)
            {
                doomed[key] = (from, to - 1);
                removals.Add(RemoveAsync(key.Run(to - 1)));
            }
            else
            {
                order.Pop();
            }
        }

        await Task.WhenAll(removals);
        return order.Count > 0;
    }

    private async Task RemoveAsync(string key)
    {
        var entry = await store.ReadAsync<RunRecord>(key);
        var (checkpoint, stale) = (entry.ValueIfIntact?.Checkpoint, entry.ValueIfIntact?.Stale);
        await store.DiscardAsync(checkpoint);
        await store.DiscardAsync(stale);
        await entry.DeleteAsync();
    }

    /// <summary>A sweep's points, each with the most replicates that it may use.</summary>
    private async IAsyncEnumerable<(PointKey Key, int Replicates)> PointsOfAsync(string id)
    {
        if ((await store.ReadAsync<SpecRecord>(id)).Value is not { } stored)
        {
            yield break;
        }

        var spec = Spec.Parse(stored.Json);
        for (int index = 0; index < spec.Points; index++)
        {
            var scenario = spec.PointAt(index).Scenario;
            yield return (PointKey.Of(scenario, stored.NumericsVersion), spec.ReplicatesOf(scenario).Max);
            if (index % Page == Page - 1)
            {
                await Task.Yield();
            }
        }
    }
}
