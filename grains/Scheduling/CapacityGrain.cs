using Orleans.Concurrency;

namespace FtlOrleans.Grains;

/// <summary>Tells other silos what the silo in its key offers.</summary>
[Alias("capacity2")]
internal interface ICapacityGrain : IGrainWithStringKey
{
    [ResponseTimeout("00:00:02")]
    Task<Capacity> Describe();
}

[GrainType("capacity2"), Pinned, Reentrant]
internal sealed class CapacityGrain(ClusterCapacity cluster) : DeferredActivationGrain, ICapacityGrain
{
    public Task<Capacity> Describe() => Task.FromResult(cluster.Own);
}
