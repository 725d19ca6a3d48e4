using Orleans.Concurrency;

namespace FtlOrleans.Grains;

/// <summary>Answers other silos' probes for the silo in its key, over the connection that the work takes.</summary>
[Alias("link")]
internal interface ILinkGrain : IGrainWithStringKey
{
    Task<LinkReport> Probe();
}

[Pinned, Reentrant]
internal sealed class LinkGrain(UnreachableHosts hosts) : DeferredActivationGrain, ILinkGrain
{
    public Task<LinkReport> Probe() => Task.FromResult(hosts.Own);
}

public static class LinkProbes
{
    /// <summary>A silo's report, or null if it answers without one. It throws only if there is no answer.</summary>
    public static async Task<LinkReport?> ProbeAsync(this IGrainFactory grains, SiloAddress silo)
    {
        try
        {
            return await grains.GetGrain<ILinkGrain>(Pinned.Key("link", silo)).Probe();
        }
        catch (Exception error) when (!error.IsOutage())
        {
            // A silo of release 0.1.0 answers that it cannot read the call.
            return null;
        }
    }
}
