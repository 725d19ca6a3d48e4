using System.Buffers.Binary;
using FtlOrleans.Contracts;
using FtlOrleans.Grains;
using Microsoft.Data.Sqlite;

namespace FtlOrleans.Silo;

/// <summary>The SQLite file of an embedded store: how it is created, recognised and opened.</summary>
internal sealed class DatabaseFile(string folder)
{
    /// <summary>"FTLO", in the file's header.</summary>
    private const int ApplicationId = 0x46544C4F;

    // The layout of the header: https://sqlite.org/fileformat.html
    private const int HeaderLength = 100;
    private const int UserVersionOffset = 60;
    private const int ApplicationIdOffset = 68;

    // SQLite's result codes.
    private const int ReadOnly = 8;
    private const int Corrupt = 11;
    private const int Full = 13;
    private const int CannotOpen = 14;
    private const int NotADatabase = 26;

    private readonly string path = Path.Combine(folder, "store.db");
    private readonly Lock gate = new();
    private bool headerChecked;
    private HostClaim? claim;

    /// <summary>The file system that it is on, once it has been claimed.</summary>
    public Mount? Mount { get; private set; }

    public bool Exists => headerChecked || File.Exists(path);

    /// <summary>Refuses a file that is not a store or is from a newer version, without touching it.</summary>
    public void CheckHeader()
    {
        // Only once: closing any handle of the file would drop the locks that SQLite holds on it for this process.
        if (headerChecked || !File.Exists(path))
        {
            return;
        }

        Span<byte> header = stackalloc byte[HeaderLength];
        using (var file = File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete))
        {
            bool isWhole = RandomAccess.Read(file, header, 0) == HeaderLength;
            if (!isWhole || BinaryPrimitives.ReadInt32BigEndian(header[ApplicationIdOffset..]) != ApplicationId)
            {
                throw Damaged("it does not start as a store does", null);
            }
        }

        CheckVersion(BinaryPrimitives.ReadInt32BigEndian(header[UserVersionOffset..]));
        headerChecked = true;
    }

    /// <summary>Keeps other hosts out from now on, or refuses if one is in. The folder must exist.</summary>
    public void Claim()
    {
        lock (gate)
        {
            Mount ??= Mount.Of(folder);
            claim ??= HostClaim.Take(folder, StoreUser.ThisProcess(Mount));
        }
    }

    /// <summary>Lets other hosts in. Every connection must be closed.</summary>
    public void Release()
    {
        lock (gate)
        {
            claim?.Dispose();
            claim = null;
        }
    }

    /// <summary>For the owner only. The file takes its name once it is whole, so no reader sees half of it.</summary>
    public void CreateIfMissing()
    {
        if (Exists)
        {
            return;
        }

        string draft = path + ".new";
        string[] leftovers = [draft, draft + "-journal", draft + "-wal", draft + "-shm", path + "-wal", path + "-shm"];
        foreach (string leftover in leftovers)
        {
            File.Delete(leftover);
        }

        using (var connection = Connect(draft, SqliteOpenMode.ReadWriteCreate))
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

        File.Move(draft, path);
    }

    public SqliteConnection OpenToRead()
    {
        try
        {
            return Open(path, SqliteOpenMode.ReadWrite, "PRAGMA query_only = ON; PRAGMA cache_size = -8000");
        }
        catch (SqliteException error) when (error.SqliteErrorCode is ReadOnly or CannotOpen && !HasLog())
        {
            // In a read-only folder SQLite cannot make its index of the log. With no log, it needs none.
            string immutable = $"{new Uri(Path.GetFullPath(path)).AbsoluteUri}?immutable=1";
            return Open(immutable, SqliteOpenMode.ReadOnly, "PRAGMA query_only = ON");
        }
    }

    public SqliteConnection OpenToWrite() => Open(path, SqliteOpenMode.ReadWrite, """
        PRAGMA synchronous = FULL;
        PRAGMA busy_timeout = 1000;
        PRAGMA cache_size = -32000;
        PRAGMA wal_autocheckpoint = 8000;
        PRAGMA journal_size_limit = 67108864
        """);

    /// <summary>Says in the user's terms what an error of SQLite or of the file system means.</summary>
    public InfrastructureException Explain(Exception error) => error switch
    {
        InfrastructureException explained => explained,
        SqliteException { SqliteErrorCode: Corrupt or NotADatabase } => Damaged(error.Message.TrimEnd('.'), error),
        SqliteException { SqliteErrorCode: Full } => new(
            $"{folder}: the store's disk is full. The runs in it are safe: make room, and run the command again.",
            error),
        _ => new(
            $"{folder}: the store cannot be used: {error.Message.TrimEnd('.')}. The runs in it are safe. "
            + "Check that the folder is writable and its disk has room, or choose another with --data.",
            error),
    };

    private static object? Execute(SqliteConnection connection, string sql)
    {
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        return command.ExecuteScalar();
    }

    private static SqliteConnection Connect(string source, SqliteOpenMode mode)
    {
        var settings = new SqliteConnectionStringBuilder
        {
            // A relative name that starts with "file:" or is ":memory:" must not take SQLite's special meanings.
            DataSource = mode == SqliteOpenMode.ReadOnly ? source : Path.GetFullPath(source),
            Mode = mode,
            Pooling = false,
        };
        var connection = new SqliteConnection(settings.ToString());
        connection.Open();

        // Without this, a sync on macOS only reaches the drive's cache. Readers need it too: the last connection to
        // close moves the log into the database.
        Execute(connection, "PRAGMA fullfsync = ON");
        return connection;
    }

    private bool HasLog() => File.Exists(path + "-wal");

    private SqliteConnection Open(string source, SqliteOpenMode mode, string pragmas)
    {
        CheckHeader();
        Claim();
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
        $"{path}: the store is damaged: {cause}. It was left as it is. "
        + "Restore it from a copy, or choose another folder with --data.",
        error);
}
