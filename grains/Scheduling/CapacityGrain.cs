using Orleans.Concurrency;

namespace FtlOrleans.Grains;

/// <summary>Tells other silos what the silo in its key offers.</summary>
[Alias("capacity")]
internal interface ICapacityGrain : IGrainWithStringKey
{
    [ResponseTimeout("00:00:02")]
    Task<Capacity> Describe();
}

[Pinned, Reentrant]
internal sealed class CapacityGrain(ClusterCapacity cluster) : DeferredActivationGrain, ICapacityGrain
{
    public Task<Capacity> Describe() => Task.FromResult(cluster.Own);
}
