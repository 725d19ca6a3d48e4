using Orleans.Storage;

namespace FtlOrleans.Grains;

/// <summary>
/// An Orleans storage provider that can also list its records, and read and write many at once. Orleans' own methods
/// follow from those.
/// </summary>
public interface IRecordStorage : IGrainStorage
{
    /// <summary>Why reads or writes of this process stand still now, if they do. Asking costs nothing.</summary>
    string? WhyWaiting => null;

    /// <summary>
    /// The keys of one kind of record, in pages of a few thousand at most. A key that is stored throughout comes at
    /// least once, whatever is written or removed meanwhile.
    /// </summary>
    IAsyncEnumerable<string[]> ListKeysAsync(string kind);

    /// <summary>Reads records of one kind.</summary>
    Task<StoredValue[]> ReadManyAsync(GrainId[] ids);

    /// <summary>The same without their bytes. A record that is not stored has no tag.</summary>
    async Task<string?[]> ReadTagsAsync(GrainId[] ids) => Array.ConvertAll(await ReadManyAsync(ids), read => read.Tag);

    /// <summary>Makes each change whose record has the expected tag. It never waits for room.</summary>
    /// <param name="changes">To different records of one kind.</param>
    /// <param name="priority">How full the store may be.</param>
    /// <param name="owners">Unless there are none, one of these must be stored at the moment of each change.</param>
    Task<WriteReceipt> WriteManyAsync(RecordChange[] changes, WritePriority priority, GrainId[] owners);

    /// <summary>Why no process can store a result now, if the store is full.</summary>
    Task<string?> WhyFullAsync() => Task.FromResult<string?>(null);

    /// <summary>Waits a moment, and says whether a result that found no room is worth another try.</summary>
    Task<bool> WaitForRoomAsync() => Task.FromResult(true);

    /// <summary>Makes one change. A store that can fill up decides by the record's kind whether to wait.</summary>
    Task<WriteReceipt> WriteOneAsync(RecordChange change) =>
        WriteManyAsync([change], WritePriority.Bookkeeping, owners: []);

    async Task IGrainStorage.ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        Hold(grainState, (await ReadManyAsync([grainId]))[0]);

    Task IGrainStorage.WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        ChangeAsync(grainState, new(grainId, grainState.ETag, ((Packed)(object)grainState.State!).Bytes));

    Task IGrainStorage.ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        ChangeAsync(grainState, new(grainId, grainState.ETag, Bytes: null));

    /// <summary>Puts a stored value into Orleans' state of a <see cref="Packed"/> record.</summary>
    internal static void Hold<T>(IGrainState<T> state, StoredValue stored)
    {
        state.ETag = stored.Tag;
        state.RecordExists = stored.Bytes is not null;
        state.State = (T)(object)new Packed { Bytes = stored.Bytes ?? [] };
    }

    private async Task ChangeAsync<T>(IGrainState<T> state, RecordChange change)
    {
        var (tag, outcomes) = await WriteOneAsync(change);
        if (outcomes[0] != WriteOutcome.Written)
        {
            throw Store.Conflict(change.Id);
        }

        Hold(state, change.Bytes is null ? default : new(tag, change.Bytes));
    }
}
