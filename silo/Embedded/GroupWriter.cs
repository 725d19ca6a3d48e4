using Microsoft.Data.Sqlite;
using Orleans.Storage;

namespace FtlOrleans.Silo;

/// <summary>
/// The one thread that writes a store. Whatever arrives while it syncs one transaction shares the next, so a sync is paid
/// by a group of runs, and a write is confirmed only once it is on the disk.
/// </summary>
internal sealed class GroupWriter : IDisposable
{
    /// <summary>Under load, a commit waits this long for company.</summary>
    private const int GatherMilliseconds = 4, Load = 8;

    private readonly SqliteConnection connection;
    private readonly SqliteCommand insert, update, delete;
    private readonly Func<Exception?, Exception?> onCommit;
    private readonly Thread thread;
    private readonly object gate = new();
    private List<Change> waiting = [];
    private bool closing;

    /// <param name="connection">Owned from now on.</param>
    /// <param name="onCommit">Hears of each commit, with its error or null, and returns the error that its writers get.</param>
    public GroupWriter(SqliteConnection connection, Func<Exception?, Exception?> onCommit)
    {
        (this.connection, this.onCommit) = (connection, onCommit);
        insert = Prepare("INSERT OR IGNORE INTO records VALUES ($key, $etag, $value)");
        update = Prepare("UPDATE records SET etag = $etag, value = $value WHERE key = $key AND etag = $expected");
        delete = Prepare("DELETE FROM records WHERE key = $key AND etag = $expected");
        (thread = new(Drain) { IsBackground = true, Name = "store" }).Start();
    }

    /// <summary>Writes a value, or with null deletes it, if the record still has the expected tag. Returns its new tag.</summary>
    public Task<long> WriteAsync(string key, long? expected, byte[]? value)
    {
        var change = new Change(key, expected, value);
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
        Array.ForEach<IDisposable>([insert, update, delete, connection], part => part.Dispose());
    }

    private SqliteCommand Prepare(string sql)
    {
        var command = connection.CreateCommand();
        command.CommandText = sql;
        Array.ForEach(["$key", "$etag", "$value", "$expected"], name => command.Parameters.AddWithValue(name, DBNull.Value));
        return command;
    }

    private void Drain()
    {
        for (List<Change> group; (group = NextGroup()).Count > 0;)
        {
            var error = onCommit(Commit(group));
            foreach (var change in group)
            {
                _ = error is not null ? change.TrySetException(error)
                    : change.Applied ? change.TrySetResult(change.Tag)
                    : change.TrySetException(new InconsistentStateException($"The record {change.Key} has changed since it was read."));
            }

            if (group.Count >= Load)
            {
                Thread.Sleep(GatherMilliseconds);
            }
        }
    }

    private List<Change> NextGroup()
    {
        lock (gate)
        {
            while (waiting.Count == 0 && !closing)
            {
                Monitor.Wait(gate);
            }

            return Interlocked.Exchange(ref waiting, []);
        }
    }

    private SqliteException? Commit(List<Change> group)
    {
        try
        {
            using var transaction = connection.BeginTransaction();
            foreach (var change in group)
            {
                var command = change.Value is null ? delete : change.Expected is null ? insert : update;
                command.Transaction = transaction;
                (command.Parameters[0].Value, command.Parameters[1].Value) = (change.Key, change.Tag);
                (command.Parameters[2].Value, command.Parameters[3].Value) = (change.Value ?? [], change.Expected ?? 0);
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

    private sealed class Change(string key, long? expected, byte[]? value)
        : TaskCompletionSource<long>(TaskCreationOptions.RunContinuationsAsynchronously)
    {
        public string Key => key;

        public long? Expected => expected;

        public byte[]? Value => value;

        /// <summary>Random, so that a record which was deleted and written again does not get an old tag back.</summary>
        public long Tag { get; } = Random.Shared.NextInt64();

        public bool Applied { get; set; }
    }
}
