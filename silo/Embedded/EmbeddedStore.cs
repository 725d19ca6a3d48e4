using FtlOrleans.Contracts;
using FtlOrleans.Grains;

namespace FtlOrleans.Silo;

/// <summary>
/// The folder that <c>--data</c> names. One process at a time owns it and runs the silo that writes it; the system lets go of
/// its lock however it ends. The others read the database themselves, and send it <see cref="Requests"/>.
/// </summary>
public sealed class EmbeddedStore : IDisposable
{
    private readonly Database database;
    private readonly List<IDisposable> locks = [];

    public EmbeddedStore(string folder)
    {
        Folder = string.IsNullOrWhiteSpace(folder) ? throw new BadInputException("--data is empty. Name a folder for the store.")
            : File.Exists(folder) ? throw new BadInputException($"{folder}: this is a file, and --data takes the store's folder.")
            : folder;
        database = new(folder);
        Storage = new(database);
        Records = new(Storage);
        Requests = new(Path.Combine(folder, "requests"));
    }

    public string Folder { get; }

    public SqliteStorage Storage { get; }

    public Store Records { get; }

    public Requests Requests { get; }

    public bool Exists => database.Exists;

    public bool HasOwner => locks.Count > 0 || IsLocked("owner.lock");

    /// <summary>Whether the owner is an <c>ftl silo</c>, which stays when its sweeps are done.</summary>
    public bool HasStandingOwner => IsLocked("silo.lock");

    /// <summary>Takes the store, creating it if need be, unless another process has it.</summary>
    public bool TryOwn(bool standing = false)
    {
        try
        {
            database.Recognise();
            Directory.CreateDirectory(Folder);
            if (!TryLock("owner.lock"))
            {
                return false;
            }

            while (standing && !TryLock("silo.lock"))
            {
                // Someone is only looking whether it is locked.
                Thread.Sleep(1);
            }

            Storage.OpenToWrite();
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw database.Explain(error);
        }
    }

    public void Dispose()
    {
        Storage.Dispose();
        locks.ForEach(held => held.Dispose());
    }

    /// <summary>EWOULDBLOCK on Linux and on macOS, and Windows' sharing violation.</summary>
    private static bool IsHeldElsewhere(IOException error) => error.HResult is 11 or 35 or unchecked((int)0x80070020);

    private bool TryLock(string name)
    {
        try
        {
            locks.Add(File.OpenHandle(Path.Combine(Folder, name), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None));
            return true;
        }
        catch (IOException error) when (IsHeldElsewhere(error))
        {
            return false;
        }
    }

    private bool IsLocked(string name)
    {
        try
        {
            File.OpenHandle(Path.Combine(Folder, name), share: FileShare.ReadWrite).Dispose();
            return false;
        }
        catch (IOException error)
        {
            return IsHeldElsewhere(error);
        }
    }
}
