using FtlOrleans.Contracts;
using Orleans.Storage;

namespace FtlOrleans.Grains;

/// <summary>
/// Typed records over an Orleans storage provider. The provider holds bytes, so a damaged record can still be
/// replaced. It needs no silo, so a second terminal can read what a running one writes.
/// </summary>
public sealed class Store(IRecordStorage storage)
{
    /// <summary>Orleans' name for the one state that each key has.</summary>
    public const string StateName = "state";

    /// <inheritdoc cref="IRecordStorage.WhyWaiting"/>
    public string? WhyWaiting => storage.WhyWaiting;

    internal RunOwners RunOwners => LazyInitializer.EnsureInitialized(ref field, () => new(this));

    /// <summary>The error for a write that came after somebody else's.</summary>
    internal static InconsistentStateException Conflict(GrainId id) =>
        new($"The record {id} has changed since it was read.");

    internal static GrainId IdOf<T>(string key)
        where T : class, IRecord => GrainId.Create(T.Kind, key);

    /// <summary>An entry for a record that is taken not to be stored, without asking.</summary>
    internal Entry<T> Absent<T>(string key)
        where T : class, IRecord => new(storage, IdOf<T>(key));

    internal async Task<Entry<T>> ReadAsync<T>(string key)
        where T : class, IRecord
    {
        var entry = Absent<T>(key);
        await entry.ReloadAsync();
        return entry;
    }

    /// <summary>Reads records in as few round trips as their size allows. All are in memory at once.</summary>
    internal async Task<Entry<T>[]> ReadManyAsync<T>(IEnumerable<string> keys)
        where T : class, IRecord
    {
        Entry<T>[] entries = [.. keys.Select(Absent<T>)];
        var values = await storage.ReadManyAsync(Array.ConvertAll(entries, entry => entry.Id));
        foreach (var (entry, value) in entries.Zip(values))
        {
            entry.Hold(value, decoded: null);
        }

        return entries;
    }

    /// <summary>Writes records together (see <see cref="IRecordStorage.WriteManyAsync"/>).</summary>
    internal async Task<WriteOutcome[]> WriteManyAsync<T>(
        IReadOnlyList<(Entry<T> Entry, T Record)> writes, WritePriority priority, GrainId[] owners)
        where T : class, IRecord
    {
        RecordChange[] changes = [.. writes.Select(write => write.Entry.ChangeTo(StateSerializer.Pack(write.Record)))];
        var (tag, outcomes) = await storage.WriteManyAsync(changes, priority, owners);
        for (int i = 0; i < changes.Length; i++)
        {
            if (outcomes[i] == WriteOutcome.Written)
            {
                writes[i].Entry.Hold(new(tag, changes[i].Bytes), writes[i].Record);
            }
        }

        return outcomes;
    }

    /// <summary>The changes that would remove these records, found without reading their bytes.</summary>
    internal async Task<RecordChange[]> PlanRemovalAsync<T>(IEnumerable<string> keys)
        where T : class, IRecord
    {
        GrainId[] ids = [.. keys.Select(IdOf<T>)];
        return [.. ids.Zip(await storage.ReadTagsAsync(ids), (id, tag) => new RecordChange(id, tag, Bytes: null))];
    }

    /// <summary>Removes those records that were stored and have not changed since, and counts them.</summary>
    internal async Task<int> RemoveAsync(IEnumerable<RecordChange> removals)
    {
        RecordChange[] stored = [.. removals.Where(removal => removal.ExpectedTag is not null)];
        var receipt = await storage.WriteManyAsync(stored, WritePriority.Bookkeeping, owners: []);
        return receipt.Outcomes.Count(outcome => outcome == WriteOutcome.Written);
    }

    /// <inheritdoc cref="IRecordStorage.WhyFullAsync"/>
    internal Task<string?> WhyFullAsync() => storage.WhyFullAsync();

    /// <summary>Ends when a result that found no room is worth another try, or all its owners are gone.</summary>
    internal async Task WaitForRoomAsync(GrainId[] owners)
    {
        bool isOver = false;
        while (!isOver)
        {
            isOver = await storage.WaitForRoomAsync() || (await storage.ReadTagsAsync(owners)).All(tag => tag is null);
        }
    }

    /// <summary>The keys of the stored records of a kind, in pages.</summary>
    internal IAsyncEnumerable<string[]> ListKeysAsync<T>()
        where T : class, IRecord => storage.ListKeysAsync(T.Kind);

    /// <summary>Writes a record, whatever was there.</summary>
    internal async Task PutAsync<T>(string key, T record)
        where T : class, IRecord
    {
        while (true)
        {
            try
            {
                var entry = await ReadAsync<T>(key);
                await entry.WriteAsync(record);
                return;
            }
            catch (InconsistentStateException)
            {
                // Somebody wrote between the reading and the writing.
            }
        }
    }

    internal async Task DeleteAsync<T>(string key)
        where T : class, IRecord
    {
        var entry = await ReadAsync<T>(key);
        await entry.DeleteAsync();
    }

    /// <summary>
    /// A record as last read or written. Writing fails with <see cref="InconsistentStateException"/> if someone else
    /// has written it since.
    /// </summary>
    internal sealed class Entry<T>(IGrainStorage storage, GrainId id)
        where T : class, IRecord
    {
        private readonly GrainState<Packed> state = new();
        private T? value;
        private Task lastUpdate = Task.CompletedTask;

        /// <summary>The record, or null where there is none.</summary>
        public T? Value
        {
            get
            {
                if (value is null && Bytes is not null)
                {
                    value = Decode();
                }

                return value;
            }
        }

        /// <summary>The same, but null too where it is damaged.</summary>
        public T? ValueIfIntact
        {
            get
            {
                try
                {
                    return Value;
                }
                catch (InfrastructureException damage) when (damage.InnerException is InvalidDataException)
                {
                    return null;
                }
            }
        }

        /// <summary>Whether a record is stored, and cannot be read.</summary>
        public bool IsDamaged => Bytes is not null && ValueIfIntact is null;

        /// <summary>What messages call it, such as <c>spec/3fa9c0de1234</c>.</summary>
        public string Name => id.ToString();

        public byte[]? Bytes => state.RecordExists ? state.State?.Bytes : null;

        public GrainId Id => id;

        /// <summary>The change that replaces what was last read, or for null, removes it.</summary>
        public RecordChange ChangeTo(byte[]? bytes) => new(id, state.ETag, bytes);

        /// <summary>Takes what was read or written together with other records.</summary>
        public void Hold(StoredValue stored, T? decoded)
        {
            IRecordStorage.Hold(state, stored);
            value = decoded;
        }

        public Task ReloadAsync()
        {
            value = null;
            return storage.ReadStateAsync(StateName, id, state);
        }

        public async Task WriteAsync(T record)
        {
            state.State = new() { Bytes = StateSerializer.Pack(record) };
            await storage.WriteStateAsync(StateName, id, state);
            value = record;
        }

        /// <summary>Changes a record that several calls of one grain write. The changes take turns.</summary>
        public Task UpdateAsync(Func<T, T> change)
        {
            lastUpdate = UpdateAfterAsync(lastUpdate, change);
            return lastUpdate;
        }

        public Task DeleteAsync()
        {
            value = null;
            return state.RecordExists ? storage.ClearStateAsync(StateName, id, state) : Task.CompletedTask;
        }

        private async Task UpdateAfterAsync(Task earlier, Func<T, T> change)
        {
            // Its error goes to its own caller.
            await earlier.ConfigureAwait(
                ConfigureAwaitOptions.ContinueOnCapturedContext | ConfigureAwaitOptions.SuppressThrowing);
            await WriteAsync(change(Value!));
        }

        private T Decode()
        {
            try
            {
                return StateSerializer.Unpack<T>(Bytes);
            }
            catch (InvalidDataException damage)
            {
                throw new InfrastructureException($"The stored record {id} is damaged: {damage.Message}.", damage);
            }
        }
    }
}

/// <summary>A record in the format of <see cref="StateSerializer"/>.</summary>
public sealed class Packed
{
    public byte[] Bytes { get; init; } = [];
}
