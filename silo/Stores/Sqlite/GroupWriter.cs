using Microsoft.Data.Sqlite;
using Orleans.Storage;

namespace FtlOrleans.Silo;

/// <summary>
/// The one thread that writes a store. Whatever arrives while it syncs one transaction shares the next, so a group of
/// runs pays for one sync. A write is confirmed only once it is on the disk.
/// </summary>
internal sealed class GroupWriter : IDisposable
{
    /// <summary>A group this large shows load, and the next commit then waits a moment for more writes.</summary>
    private const int LargeGroup = 8;
    private const int GatherMilliseconds = 4;

    // The places of the parameters, which every statement has in this order.
    private const int KeyParameter = 0;
    private const int TagParameter = 1;
    private const int ValueParameter = 2;
    private const int ExpectedTagParameter = 3;

    private readonly SqliteConnection connection;
    private readonly SqliteCommand insert;
    private readonly SqliteCommand update;
    private readonly SqliteCommand delete;
    private readonly Func<Exception?, Exception?> onCommit;
    private readonly Thread thread;
    private readonly object gate = new();
    private List<Change> waiting = [];
    private bool closing;

    /// <param name="connection">Owned from now on.</param>
    /// <param name="onCommit">Hears of each commit's error or null, and returns the error that its writers get.</param>
    public GroupWriter(SqliteConnection connection, Func<Exception?, Exception?> onCommit)
    {
        this.connection = connection;
        this.onCommit = onCommit;
        insert = Prepare("INSERT OR IGNORE INTO records VALUES ($key, $etag, $value)");
        update = Prepare("UPDATE records SET etag = $etag, value = $value WHERE key = $key AND etag = $expected");
        delete = Prepare("DELETE FROM records WHERE key = $key AND etag = $expected");
        thread = new Thread(WriteUntilClosed) { IsBackground = true, Name = "store" };
        thread.Start();
    }

    /// <summary>Writes a value, or deletes it for null, if its tag is as expected. Returns the new tag.</summary>
    public Task<long> WriteAsync(string key, long? expectedTag, byte[]? value)
    {
        var change = new Change(key, expectedTag, value);
        lock (gate)
        {
            ObjectDisposedException.ThrowIf(closing, this);
            waiting.Add(change);
            if (waiting.Count == 1)
            {
                Monitor.Pulse(gate);
            }
        }

        return change.Task;
    }

    /// <summary>Commits what is waiting, and closes.</summary>
    public void Dispose()
    {
        lock (gate)
        {
            closing = true;
            Monitor.Pulse(gate);
        }

        thread.Join();
        insert.Dispose();
        update.Dispose();
        delete.Dispose();
        connection.Dispose();
    }

    private SqliteCommand Prepare(string sql)
    {
        var command = connection.CreateCommand();
        command.CommandText = sql;
        command.Parameters.AddWithValue("$key", DBNull.Value);
        command.Parameters.AddWithValue("$etag", DBNull.Value);
        command.Parameters.AddWithValue("$value", DBNull.Value);
        command.Parameters.AddWithValue("$expected", DBNull.Value);
        return command;
    }

    private void WriteUntilClosed()
    {
        while (true)
        {
            var group = TakeGroup();
            if (group.Count == 0)
            {
                return;
            }

            var error = onCommit(Commit(group));
            foreach (var change in group)
            {
                change.Complete(error);
            }

            if (group.Count >= LargeGroup)
            {
                Thread.Sleep(GatherMilliseconds);
            }
        }
    }

    /// <summary>Waits for changes and takes them all. It returns none only when the writer is closing.</summary>
    private List<Change> TakeGroup()
    {
        lock (gate)
        {
            while (waiting.Count == 0 && !closing)
            {
                Monitor.Wait(gate);
            }

            var group = waiting;
            waiting = [];
            return group;
        }
    }

    private SqliteException? Commit(List<Change> group)
    {
        try
        {
            using var transaction = connection.BeginTransaction();
            foreach (var change in group)
            {
                var command = CommandFor(change);
                command.Transaction = transaction;
                command.Parameters[KeyParameter].Value = change.Key;
                command.Parameters[TagParameter].Value = change.Tag;
                command.Parameters[ValueParameter].Value = change.Value ?? [];
                command.Parameters[ExpectedTagParameter].Value = change.ExpectedTag ?? 0;
                change.Applied = command.ExecuteNonQuery() == 1;
            }

            transaction.Commit();
            return null;
        }
        catch (SqliteException error)
        {
            return error;
        }
    }

    private SqliteCommand CommandFor(Change change) => change switch
    {
        { Value: null } => delete,
        { ExpectedTag: null } => insert,
        _ => update,
    };

    /// <summary>One write, and the task that its writer waits for.</summary>
    private sealed class Change(string key, long? expectedTag, byte[]? value)
        : TaskCompletionSource<long>(TaskCreationOptions.RunContinuationsAsynchronously)
    {
        public string Key => key;

        public long? ExpectedTag => expectedTag;

        public byte[]? Value => value;

        /// <summary>Random, so that a record that is deleted and written again does not get an old tag back.</summary>
        public long Tag { get; } = Random.Shared.NextInt64();

        public bool Applied { get; set; }

        public void Complete(Exception? commitError)
        {
            if (commitError is not null)
            {
                SetException(commitError);
            }
            else if (Applied)
            {
                SetResult(Tag);
            }
            else
            {
                SetException(new InconsistentStateException($"The record {Key} has changed since it was read."));
            }
        }
    }
}
