using FtlOrleans.Input;
using Microsoft.Win32.SafeHandles;

namespace FtlOrleans.Silo;

/// <summary>A lock between processes. The system lets go of it however its holder ends.</summary>
internal sealed class LockFile(string path) : IDisposable
{
    private SafeFileHandle? handle;

    public bool IsHeldHere => handle is not null;

    /// <summary>Whether any process holds it. Looking takes a shared lock for an instant.</summary>
    public bool IsHeld => IsHeldHere || IsHeldElsewhere();

    /// <summary>When it was last taken, as far as its holder could note that.</summary>
    public DateTime TakenAt => File.GetLastWriteTimeUtc(path);

    public bool TryTake()
    {
        try
        {
            handle = File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException error) when (FileLocks.IsConflict(error))
        {
            return false;
        }

        try
        {
            File.SetLastWriteTimeUtc(handle, DateTime.UtcNow);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Only the user who made the file may set its time. The lock holds without it.
        }

        return true;
    }

    public void Dispose() => handle?.Dispose();

    private bool IsHeldElsewhere()
    {
        try
        {
            File.OpenHandle(path, share: FileShare.ReadWrite).Dispose();
            return false;
        }
        catch (IOException error)
        {
            return FileLocks.IsConflict(error);
        }
    }
}
