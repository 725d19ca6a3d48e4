using System.Collections.Concurrent;
using FtlOrleans.Grains;

namespace FtlOrleans.Silo;

/// <summary>
/// Does for an embedded silo what the reminder does for a cluster: it wakes sweeps at intervals, which resumes any that
/// was interrupted. That happens when the store fails for a while, or calls time out while the process is suspended.
/// </summary>
internal sealed class SweepWaker
{
    private readonly ConcurrentDictionary<string, bool> ownSweeps = new();

    /// <summary>Notes a sweep that this silo was asked to compute.</summary>
    public void Add(string id) => ownSweeps[id] = true;

    /// <param name="catalog">This silo's.</param>
    /// <param name="everySweep">True for a standing silo. A command's silo leaves others' old sweeps alone.</param>
    /// <param name="stopping">Ends it.</param>
    public async Task RunAsync(ICatalogGrain catalog, bool everySweep, CancellationToken stopping)
    {
        while (!stopping.IsCancellationRequested)
        {
            var waking = everySweep ? catalog.WakeAll() : Task.WhenAll(ownSweeps.Keys.Select(catalog.Wake));
            waking.Ignore();
            await Task.Delay(CatalogGrain.WakeEvery, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
