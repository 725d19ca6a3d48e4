using Orleans.Concurrency;

namespace FtlOrleans.Grains;

/// <summary>Knows which runs are in some bundle now, so that two sweeps that want one compute it once.</summary>
[Alias("claims")]
internal interface IClaimsGrain : IGrainWithIntegerKey
{
    /// <summary>Gives a bundle, named by its key, those of these runs that no other has. Says which.</summary>
    [ResponseTimeout("00:00:02")]
    Task<bool[]> Claim(string bundleKey, string[] runKeys);

    [OneWay]
    Task Release(string bundleKey);
}

/// <summary>Stores nothing: a claim that is lost costs at most a bundle's work, which gives the same bytes.</summary>
[GrainType("claims")]
internal sealed class ClaimsGrain(ISiloStatusOracle silos) : DeferredActivationGrain, IClaimsGrain
{
    private const long PruneEveryMilliseconds = 500;

    private readonly HashSet<string> claimedRuns = [];
    private readonly Dictionary<string, BundleClaim> claimOfBundle = [];
    private long lastPruned;

    public Task<bool[]> Claim(string bundleKey, string[] runKeys)
    {
        if (Polls.Now - lastPruned > PruneEveryMilliseconds)
        {
            DropVoidClaims();
            lastPruned = Polls.Now;
        }

        Drop(bundleKey);
        bool[] isGranted = Array.ConvertAll(runKeys, claimedRuns.Add);
        string[] granted = [.. runKeys.Where((_, run) => isGranted[run])];
        claimOfBundle[bundleKey] = new(granted, Pinned.SiloOf(bundleKey), Polls.Now);
        return Task.FromResult(isGranted);
    }

    public Task Release(string bundleKey)
    {
        Drop(bundleKey);
        return Task.CompletedTask;
    }

    /// <summary>A claim ends with its silo, and lapses in case its release was lost.</summary>
    private void DropVoidClaims()
    {
        foreach (var (bundleKey, claim) in claimOfBundle)
        {
            if (silos.IsDeadSilo(claim.Silo) || Polls.HasLapsed(claim.Made))
            {
                Drop(bundleKey);
            }
        }
    }

    private void Drop(string bundleKey)
    {
        if (claimOfBundle.Remove(bundleKey, out var claim))
        {
            claimedRuns.ExceptWith(claim.RunKeys);
        }
    }

    private sealed record BundleClaim(string[] RunKeys, SiloAddress Silo, long Made);
}
