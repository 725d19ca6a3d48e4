using System.Globalization;
using FtlOrleans.Grains;
using Microsoft.Data.Sqlite;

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
    private readonly SqliteCommand find;
    private readonly Func<Exception?, Exception?> onCommit;
    private readonly Thread thread;
    private readonly object gate = new();
    private List<Batch> waiting = [];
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
        find = Prepare("SELECT 1 FROM records WHERE key = $key");
        thread = new Thread(WriteUntilClosed) { IsBackground = true, Name = "store" };
        thread.Start();
    }

    /// <summary>Makes changes in one transaction (see <see cref="IRecordStorage.WriteManyAsync"/>).</summary>
    public Task<WriteReceipt> WriteAsync(RecordChange[] changes, GrainId[] owners)
    {
        var batch = new Batch(changes, owners);
        lock (gate)
        {
            ObjectDisposedException.ThrowIf(closing, this);
            waiting.Add(batch);
            if (waiting.Count == 1)
            {
                Monitor.Pulse(gate);
            }
        }

        return batch.Task;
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
        find.Dispose();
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
            foreach (var batch in group)
            {
                batch.Complete(error);
            }

            if (group.Count >= LargeGroup)
            {
                Thread.Sleep(GatherMilliseconds);
            }
        }
    }

    /// <summary>Waits for changes and takes them all. It returns none only when the writer is closing.</summary>
    private List<Batch> TakeGroup()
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

    private SqliteException? Commit(List<Batch> group)
    {
        try
        {
            using var transaction = connection.BeginTransaction();
            foreach (var batch in group)
            {
                bool isOwned = batch.Owners.Length == 0 || batch.Owners.Any(owner => IsStored(owner, transaction));
                batch.Outcomes = Array.ConvertAll(
                    batch.Changes, change => isOwned ? Apply(change, batch.Tag, transaction) : WriteOutcome.Unowned);
            }

            transaction.Commit();
            return null;
        }
        catch (SqliteException error)
        {
            return error;
        }
    }

    private bool IsStored(GrainId id, SqliteTransaction transaction)
    {
        find.Transaction = transaction;
        find.Parameters[KeyParameter].Value = id.ToString();
        return find.ExecuteScalar() is not null;
    }

    private WriteOutcome Apply(RecordChange change, long tag, SqliteTransaction transaction)
    {
        var command = change switch
        {
            { Bytes: null } => delete,
            { ExpectedTag: null } => insert,
            _ => update,
        };
        long expectedTag = long.Parse(change.ExpectedTag ?? "0", CultureInfo.InvariantCulture);
        command.Transaction = transaction;
        command.Parameters[KeyParameter].Value = change.Id.ToString();
        command.Parameters[TagParameter].Value = tag;
        command.Parameters[ValueParameter].Value = change.Bytes ?? [];
        command.Parameters[ExpectedTagParameter].Value = expectedTag;
        return command.ExecuteNonQuery() == 1 ? WriteOutcome.Written : WriteOutcome.Conflict;
    }

    /// <summary>The changes of one caller, and the task that it waits for.</summary>
    private sealed class Batch(RecordChange[] changes, GrainId[] owners)
        : TaskCompletionSource<WriteReceipt>(TaskCreationOptions.RunContinuationsAsynchronously)
    {
        public RecordChange[] Changes => changes;

        public GrainId[] Owners => owners;

        /// <summary>Random, so that a record that is deleted and written again does not get an old tag back.</summary>
        public long Tag { get; } = Random.Shared.NextInt64();

        public WriteOutcome[] Outcomes { get; set; } = [];

        public void Complete(Exception? commitError)
        {
            if (commitError is not null)
            {
                SetException(commitError);
            }
            else
            {
                SetResult(new(Tag.ToString(CultureInfo.InvariantCulture), Outcomes));
            }
        }
    }
}
