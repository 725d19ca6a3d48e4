using FtlOrleans.Contracts;
using Orleans.Concurrency;

namespace FtlOrleans.Grains;

/// <summary>The archive, as a client of a cluster reaches it.</summary>
[Alias("archive")]
public interface IArchiveGrain : IGrainWithIntegerKey, IArchive;

/// <summary>Lets an Orleans client read the store, on whichever silo it is connected to.</summary>
[StatelessWorker, Reentrant]
internal sealed class ArchiveGrain(Archive archive) : DeferredActivationGrain, IArchiveGrain
{
    public Task<SweepStatus[]> List() => archive.List();

    public Task<SweepStatus> Find(string idOrName) => archive.Find(idOrName);

    public Task<string> Spec(string id) => archive.Spec(id);

    public Task<byte[]?[]> Runs(string[] keys) => archive.Runs(keys);

    public Task<int> CountFinished(string[] keys) => archive.CountFinished(keys);
}
