using Orleans.Storage;

namespace FtlOrleans.Grains;

/// <summary>An Orleans storage provider that can also say which records it holds.</summary>
public interface IRecordStorage : IGrainStorage
{
    /// <summary>
    /// The keys of one kind of record, in pages of a few thousand at most. A key that is stored throughout comes at
    /// least once, whatever is written or removed meanwhile.
    /// </summary>
    IAsyncEnumerable<string[]> ListKeysAsync(string kind);
}
