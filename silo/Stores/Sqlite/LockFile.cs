using System.Runtime.InteropServices;
using FtlOrleans.Input;
using Microsoft.Win32.SafeHandles;

namespace FtlOrleans.Silo;

/// <summary>A lock between processes. The system lets go of it however its holder ends.</summary>
internal sealed class LockFile(string path) : IDisposable
{
    // The operations of flock(2), which are the same on Linux and macOS.
    private const int Shared = 1;
    private const int Exclusive = 2;
    private const int WithoutWaiting = 4;

    private SafeFileHandle? handle;

    public bool IsHeldHere => handle is not null;

    /// <summary>Whether any process holds it. Looking takes a shared lock for an instant.</summary>
    public bool IsHeld => IsHeldHere || KeepsOthersOut;

    /// <summary>Whether a newcomer is refused. If one is not while it is held here, locks do nothing there.</summary>
    public bool KeepsOthersOut
    {
        get
        {
            try
            {
                Open(FileMode.Open, FileAccess.Read, FileShare.ReadWrite, Shared).Dispose();
                return false;
            }
            catch (IOException error)
            {
                return FileLocks.IsConflict(error);
            }
        }
    }

    /// <summary>When it was last taken, as far as its holder could note that.</summary>
    public DateTime TakenAt => File.GetLastWriteTimeUtc(path);

    public bool TryTake()
    {
        try
        {
            handle = Open(FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, Exclusive);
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

    /// <summary>Removes the file of a lock that is held here, and lets go.</summary>
    public void Remove()
    {
        if (OperatingSystem.IsWindows())
        {
            // There an open file cannot be removed. Elsewhere the lock is kept, so that nobody takes it meanwhile.
            Dispose();
        }

        try
        {
            File.Delete(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Its folder is gone or closed. A free lock is what a crash leaves too.
        }

        Dispose();
    }

    public void Dispose() => handle?.Dispose();

    [DllImport("libc", EntryPoint = "flock", SetLastError = true)]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static extern int Lock(int descriptor, int operation);

    /// <summary>On Unix .NET takes the same lock for <see cref="FileShare"/>, but can be set to leave it out.</summary>
    private SafeFileHandle Open(FileMode mode, FileAccess access, FileShare share, int operation)
    {
        var file = File.OpenHandle(path, mode, access, share);
        if (OperatingSystem.IsWindows() || Lock((int)file.DangerousGetHandle(), operation | WithoutWaiting) == 0)
        {
            return file;
        }

        int code = Marshal.GetLastPInvokeError();
        file.Dispose();
        throw new IOException($"{path} cannot be locked: {Marshal.GetPInvokeErrorMessage(code)}", code);
    }
}
