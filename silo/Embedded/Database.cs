using System.Buffers.Binary;
using FtlOrleans.Contracts;
using FtlOrleans.Grains;
using Microsoft.Data.Sqlite;

namespace FtlOrleans.Silo;

/// <summary>The SQLite file of an embedded store: how it is created, recognised and opened.</summary>
public sealed class Database(string folder)
{
    /// <summary>"FTLO", in the file's header.</summary>
    private const int ApplicationId = 0x46544C4F;
    private const int ReadOnly = 8, Corrupt = 11, Full = 13, CannotOpen = 14, NotADatabase = 26;

    private readonly string path = Path.Combine(folder, "store.db");
    private bool recognised;

    public bool Exists => recognised || File.Exists(path);

    /// <summary>Refuses a file that is not a store or is from a newer version, from its header alone and so without touching it.</summary>
    public void Recognise()
    {
        // Only once: closing any handle of the file would drop the locks that SQLite holds on it for this process.
        if (recognised || !File.Exists(path))
        {
            return;
        }

        Span<byte> header = stackalloc byte[100];
        using (var file = File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete))
        {
            if (RandomAccess.Read(file, header, 0) < header.Length || BinaryPrimitives.ReadInt32BigEndian(header[68..]) != ApplicationId)
            {
                throw Damaged("it does not start as a store does", null);
            }
        }

        CheckVersion(BinaryPrimitives.ReadInt32BigEndian(header[60..]));
        recognised = true;
    }

    /// <summary>Only the store's owner may call this. The file takes its name once it is whole, so no reader sees half of it.</summary>
    public void CreateIfMissing()
    {
        if (Exists)
        {
            return;
        }

        string fresh = path + ".new";
        Array.ForEach([fresh, fresh + "-journal", fresh + "-wal", fresh + "-shm", path + "-wal", path + "-shm"], File.Delete);
        using (var connection = Connect(fresh, SqliteOpenMode.ReadWriteCreate))
        {
            Execute(connection, $"""
                PRAGMA auto_vacuum = FULL;
                BEGIN;
                PRAGMA application_id = {ApplicationId};
                PRAGMA user_version = {StateSerializer.FormatVersion};
                CREATE TABLE records (key TEXT PRIMARY KEY NOT NULL, etag INTEGER NOT NULL, value BLOB NOT NULL);
                COMMIT;
                PRAGMA journal_mode = WAL;
                """);
        }

        File.Move(fresh, path);
    }

    public SqliteConnection OpenToRead()
    {
        try
        {
            return Open(path, SqliteOpenMode.ReadWrite, "PRAGMA query_only = ON; PRAGMA cache_size = -8000");
        }
        catch (SqliteException refusal) when (refusal.SqliteErrorCode is ReadOnly or CannotOpen && !File.Exists(path + "-wal"))
        {
            // In a read-only folder SQLite cannot make its index of the log. With no log, it needs none.
            return Open($"{new Uri(Path.GetFullPath(path)).AbsoluteUri}?immutable=1", SqliteOpenMode.ReadOnly, "PRAGMA query_only = ON");
        }
    }

    public SqliteConnection OpenToWrite() => Open(path, SqliteOpenMode.ReadWrite,
        "PRAGMA synchronous = FULL; PRAGMA cache_size = -32000; PRAGMA wal_autocheckpoint = 8000; PRAGMA journal_size_limit = 67108864");

    public static object? Execute(SqliteConnection connection, string sql)
    {
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        return command.ExecuteScalar();
    }

    public InfrastructureException Explain(Exception error) => error switch
    {
        InfrastructureException explained => explained,
        SqliteException { SqliteErrorCode: Corrupt or NotADatabase } => Damaged(error.Message.TrimEnd('.'), error),
        SqliteException { SqliteErrorCode: Full } =>
            new($"{folder}: the store's disk is full. The runs in it are safe: make room, and run the command again.", error),
        _ => new($"{folder}: the store cannot be used: {error.Message.TrimEnd('.')}. The runs in it are safe. "
            + "Check that the folder is writable and its disk has room, or choose another with --data.", error),
    };

    private static SqliteConnection Connect(string source, SqliteOpenMode mode)
    {
        // A relative name that starts with "file:" or is ":memory:" must not take SQLite's special meanings.
        source = mode == SqliteOpenMode.ReadOnly ? source : Path.GetFullPath(source);
        var connection =
            new SqliteConnection(new SqliteConnectionStringBuilder { DataSource = source, Mode = mode, Pooling = false }.ToString());
        connection.Open();
        return connection;
    }

    private SqliteConnection Open(string source, SqliteOpenMode mode, string pragmas)
    {
        Recognise();
        var connection = Connect(source, mode);
        try
        {
            CheckVersion((int)(long)Execute(connection, "PRAGMA user_version")!);
            Execute(connection, pragmas);
            return connection;
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }

    private void CheckVersion(int version)
    {
        if (version > StateSerializer.FormatVersion)
        {
            throw StateSerializer.TooNew($"The store in {folder}", version);
        }
    }

    private InfrastructureException Damaged(string cause, Exception? error) => new(
        $"{path}: the store is damaged: {cause}. It was left as it is. Restore it from a copy, or choose another folder with --data.",
            error);
}
