using Orleans.Concurrency;

namespace FtlOrleans.Grains;

/// <summary>Reads stored runs for a coordinator, on the silo in its key, so that all share the decoding.</summary>
[Alias("lookup")]
internal interface ILookupGrain : IGrainWithStringKey
{
    Task<WorkReport> LookUp(WorkRequest request);
}

[GrainType("lookup"), Pinned, Reentrant]
internal sealed class LookupGrain(Store store) : DeferredActivationGrain, ILookupGrain
{
    public async Task<WorkReport> LookUp(WorkRequest request)
    {
        var entries = await store.ReadManyAsync<RunRecord>(request.Bundle.Keys(request.NumericsVersion));
        var reports = entries.Zip(
            request.Bundle.Runs, (entry, run) => RunReport.OfStored(entry, request.SubmissionId, run.Watched));
        return new([.. reports]);
    }
}
