using System.Globalization;
using FtlOrleans.Contracts;
using FtlOrleans.Grains;
using Microsoft.Data.Sqlite;
using Orleans.Storage;

namespace FtlOrleans.Silo;

/// <summary>Orleans' storage interface over SQLite. Any process may read, and a store that does not exist yet reads as empty.</summary>
public sealed class SqliteStorage(Database database) : IGrainStorage, IDisposable
{
    private readonly Lock reading = new();
    private SqliteCommand? select;
    private GroupWriter? writer;
    private bool disposed;

    /// <summary>
    /// Why the last commit, or a read since, has failed. Grains only try again, so this is how a waiting command hears of it.
    /// </summary>
    public InfrastructureException? Trouble { get; private set; }

    /// <summary>Allows writes. Only the store's owner may call it.</summary>
    public void OpenToWrite()
    {
        try
        {
            database.CreateIfMissing();
            lock (reading)
            {
                writer = new(database.OpenToWrite(), error => Trouble = error is null ? null : database.Explain(error));
            }
        }
        catch (Exception error) when (error is SqliteException or IOException or UnauthorizedAccessException)
        {
            throw database.Explain(error);
        }
    }

    public Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        try
        {
            lock (reading)
            {
                ObjectDisposedException.ThrowIf(disposed, this);
                using var row = Select(grainId.ToString());
                grainState.RecordExists = row?.Read() == true;
                grainState.ETag = grainState.RecordExists ? row!.GetInt64(0).ToString(CultureInfo.InvariantCulture) : null;
                grainState.State = (T)(object)new Packed { Bytes = grainState.RecordExists ? row!.GetValue(1) as byte[] ?? [] : [] };
            }

            return Task.CompletedTask;
        }
        catch (Exception error) when (error is SqliteException or IOException or UnauthorizedAccessException)
        {
            throw Trouble = database.Explain(error);
        }
    }

    public async Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        long tag = await Change(grainId, grainState.ETag, ((Packed)(object)grainState.State!).Bytes);
        (grainState.ETag, grainState.RecordExists) = (tag.ToString(CultureInfo.InvariantCulture), true);
    }

    public async Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        await Change(grainId, grainState.ETag, null);
        (grainState.ETag, grainState.RecordExists) = (null, false);
    }

    public void Dispose()
    {
        lock (reading)
        {
            if (!disposed)
            {
                disposed = true;
                select?.Connection!.Dispose();
                select?.Dispose();
                writer?.Dispose();
            }
        }
    }

    private Task<long> Change(GrainId id, string? tag, byte[]? value) =>
        writer!.WriteAsync(id.ToString(), tag is null ? null : long.Parse(tag, CultureInfo.InvariantCulture), value);

    private SqliteDataReader? Select(string key)
    {
        if (select is null && database.Exists)
        {
            select = database.OpenToRead().CreateCommand();
            select.CommandText = "SELECT etag, value FROM records WHERE key = $key";
            select.Parameters.AddWithValue("$key", "");
        }

        select?.Parameters[0].Value = key;
        return select?.ExecuteReader();
    }
}
