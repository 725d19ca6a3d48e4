using System.Globalization;
using FtlOrleans.Contracts;
using FtlOrleans.Grains;
using Microsoft.Data.Sqlite;

namespace FtlOrleans.Silo;

/// <summary>Orleans' storage interface over SQLite. Any process may read, and a missing store reads as empty.</summary>
internal sealed class SqliteStorage(DatabaseFile database) : IRecordStorage, IDisposable
{
    private const int KeysPerPage = 2000;

    private readonly Lock gate = new();
    private SqliteCommand? select;
    private GroupWriter? writer;
    private bool disposed;

    /// <summary>
    /// Why the last commit, or a read since, has failed. Grains only try again, so this is how a command hears of it.
    /// </summary>
    public InfrastructureException? Failure { get; private set; }

    /// <summary>Allows writes. Only the store's owner may call it while there is no database.</summary>
    public void OpenToWrite()
    {
        try
        {
            database.CreateIfMissing();
            lock (gate)
            {
                writer = new GroupWriter(database.OpenToWrite(), NoteOutcome);
            }
        }
        catch (Exception error) when (IsFileError(error))
        {
            throw database.Explain(error);
        }
    }

    public Task<StoredValue[]> ReadManyAsync(GrainId[] ids)
    {
        try
        {
            lock (gate)
            {
                ObjectDisposedException.ThrowIf(disposed, this);
                return Task.FromResult(Array.ConvertAll(ids, Read));
            }
        }
        catch (Exception error) when (IsFileError(error))
        {
            throw NoteOutcome(error)!;
        }
    }

    /// <summary>A full disk is an error here, so the priority plays no part.</summary>
    public Task<WriteReceipt> WriteManyAsync(RecordChange[] changes, WritePriority priority, GrainId[] owners) =>
        changes.Length == 0 ? Task.FromResult(new WriteReceipt("", [])) : writer!.WriteAsync(changes, owners);

    public async IAsyncEnumerable<string[]> ListKeysAsync(string kind)
    {
        string prefix = kind + "/";
        var page = KeysAfter(prefix, prefix);
        while (page.Count > 0)
        {
            yield return [.. page.Select(key => key[prefix.Length..])];

            // SQLite answers at once, so a whole listing would otherwise be one turn of its grain.
            await Task.Yield();
            page = KeysAfter(page[^1], prefix);
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            if (!disposed)
            {
                disposed = true;
                select?.Connection!.Dispose();
                select?.Dispose();
                writer?.Dispose();
                database.Release();
            }
        }
    }

    private static bool IsFileError(Exception error) =>
        error is SqliteException or IOException or UnauthorizedAccessException;

    private InfrastructureException? NoteOutcome(Exception? error)
    {
        var failure = error is null ? null : database.Explain(error);
        Failure = failure;
        return failure;
    }

    private StoredValue Read(GrainId id)
    {
        using var row = Select(id.ToString());
        return row is not null && row.Read()
            ? new(row.GetInt64(0).ToString(CultureInfo.InvariantCulture), row.GetValue(1) as byte[] ?? [])
            : default;
    }

    private List<string> KeysAfter(string last, string prefix)
    {
        try
        {
            lock (gate)
            {
                ObjectDisposedException.ThrowIf(disposed, this);
                using var command = PreparedSelect()?.Connection!.CreateCommand();
                if (command is null)
                {
                    return [];
                }

                // A tilde sorts after every character of a key.
                command.CommandText =
                    $"SELECT key FROM records WHERE key > $last AND key < $end ORDER BY key LIMIT {KeysPerPage}";
                command.Parameters.AddWithValue("$last", last);
                command.Parameters.AddWithValue("$end", prefix + "~");
                using var rows = command.ExecuteReader();
                List<string> keys = [];
                while (rows.Read())
                {
                    keys.Add(rows.GetString(0));
                }

                return keys;
            }
        }
        catch (Exception error) when (IsFileError(error))
        {
            throw NoteOutcome(error)!;
        }
    }

    private SqliteDataReader? Select(string key)
    {
        var command = PreparedSelect();
        command?.Parameters[0].Value = key;
        return command?.ExecuteReader();
    }

    /// <summary>The statement that reads a record, or null while there is no database.</summary>
    private SqliteCommand? PreparedSelect()
    {
        if (select is null && database.Exists)
        {
            select = database.OpenToRead().CreateCommand();
            select.CommandText = "SELECT etag, value FROM records WHERE key = $key";
            select.Parameters.AddWithValue("$key", "");
        }

        return select;
    }
}
