using System.Collections.Concurrent;

namespace FtlOrleans.Grains;

/// <summary>
/// Finds the records of the sweeps that a run is computed for. A run is written only while one of them is stored, and
/// a deletion removes its sweep's first. So a write lands before the deletion looks for runs, or not at all.
/// </summary>
internal sealed class RunOwners(Store store)
{
    private const int MostRemembered = 10_000;

    private readonly ConcurrentDictionary<string, Task<Finding>> findings = [];

    /// <summary>The sweeps of these submissions. There are none if all were deleted or submitted anew.</summary>
    public async Task<GrainId[]> FindAsync(IEnumerable<string> submissionIds)
    {
        var sweeps = await Task.WhenAll(submissionIds.Distinct().Select(FindAsync));
        return [.. sweeps.SelectMany(ids => ids).Distinct().Select(Store.IdOf<SweepRecord>)];
    }

    private async Task<string[]> FindAsync(string submissionId)
    {
        if (findings.Count > MostRemembered)
        {
            findings.Clear();
        }

        Finding? finding = null;
        try
        {
            finding = await findings.GetOrAdd(submissionId, id => Task.Run(() => SearchAsync(id)));
            return finding.Sweeps;
        }
        finally
        {
            if (finding is not { IsCertain: true })
            {
                findings.TryRemove(submissionId, out _);
            }
        }
    }

    private async Task<Finding> SearchAsync(string submissionId)
    {
        var (_, catalog) = await StoredCatalog.ReadAsync(store);
        var entries = await store.ReadManyAsync<SweepRecord>(catalog.Sweeps);
        int own = Array.FindIndex(entries, entry => entry.ValueIfIntact?.SubmissionId == submissionId);
        if (own >= 0)
        {
            return new([catalog.Sweeps[own]], IsCertain: true);
        }

        // It may be in a damaged record, which its coordinator is about to write anew.
        return new([.. catalog.Sweeps.Where((_, index) => entries[index].IsDamaged)], IsCertain: false);
    }

    private sealed record Finding(string[] Sweeps, bool IsCertain);
}
