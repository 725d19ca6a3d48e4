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

    internal async Task<Entry<T>> ReadAsync<T>(string key)
        where T : class, IRecord
    {
        var entry = new Entry<T>(storage, GrainId.Create(T.Kind, key));
        await entry.ReloadAsync();
        return entry;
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
                // A write whose answer was lost, and which was then repeated.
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
