using System.Diagnostics;
using FtlOrleans.Contracts;

namespace FtlOrleans.Silo;

/// <summary>
/// Keeps a store to one host at a time. SQLite's log needs shared memory, so even a reader on a second host could
/// corrupt it, and locks may reach no further than their host. So each process first makes a file and then looks for
/// those of others: of two that come together, at least one sees the other.
/// </summary>
/// <remarks>Another host's claim never lapses, since a process that is only suspended would wake and write.</remarks>
internal sealed class HostClaim : IDisposable
{
    private const int ReadOnlyFileSystem = 30;
    private const int LongestPauseMilliseconds = 300;

    /// <summary>Enough for a command on another host that only looks at the store.</summary>
    private static readonly TimeSpan WaitLimit = TimeSpan.FromSeconds(3);

    /// <summary>Null in a folder that this process cannot write to, and so cannot harm.</summary>
    private readonly LockFile? own;

    private HostClaim(LockFile? own) => this.own = own;

    /// <exception cref="InfrastructureException">Another host has the store, or locks do not work there.</exception>
    public static HostClaim Take(string folder, StoreUser self)
    {
        var clock = Stopwatch.StartNew();
        while (true)
        {
            var claim = new HostClaim(Announce(folder, self));
            if (FindRival(folder, self) is not { } rival)
            {
                return claim;
            }

            claim.Dispose();
            if (clock.Elapsed > WaitLimit)
            {
                throw InUse(folder, self, rival);
            }

            Thread.Sleep(Random.Shared.Next(LongestPauseMilliseconds));
        }
    }

    public void Dispose() => own?.Remove();

    private static LockFile? Announce(string folder, StoreUser self)
    {
        string path = Path.Combine(folder, self.FileName);
        var file = new LockFile(path);
        try
        {
            // Until it is locked, another process may remove it as a leftover.
            while (!file.TryTake() || !File.Exists(path))
            {
                file.Dispose();
            }

            if (file.KeepsOthersOut)
            {
                return file;
            }
        }
        catch (IOException) when (File.Exists(path))
        {
            // The file could be made, but not locked.
        }
        catch (Exception error) when (IsReadOnly(error) || (error is IOException && !self.IsOnNetwork))
        {
            // Neither a read-only folder nor a full local disk may keep anyone from reading.
            return null;
        }

        file.Remove();
        throw new InfrastructureException(
            $"{folder}: locks do not work on this file system, so two commands could corrupt the store. "
            + "Move the folder to a disk where they do.");
    }

    private static bool IsReadOnly(Exception error) =>
        error is UnauthorizedAccessException or IOException { HResult: ReadOnlyFileSystem };

    /// <summary>Also removes the files of processes that are known to have ended.</summary>
    private static StoreUser? FindRival(string folder, StoreUser self)
    {
        StoreUser? rival = null;
        foreach (string path in Directory.GetFiles(folder, StoreUser.FilePattern))
        {
            if (StoreUser.FromFileName(Path.GetFileName(path)) is not { } other || other == self)
            {
                continue;
            }

            if (self.SharesFilesWith(other) || self.HasOutlived(other, File.GetLastWriteTimeUtc(path)))
            {
                RemoveIfFree(path);
            }
            else
            {
                rival = other;
            }
        }

        return rival;
    }

    private static void RemoveIfFree(string path)
    {
        try
        {
            using var file = new LockFile(path);
            if (file.TryTake())
            {
                file.Remove();
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // It is another user's, and keeps nobody on this host out.
        }
    }

    private static InfrastructureException InUse(string folder, StoreUser self, StoreUser rival)
    {
        string place = rival.Host == self.Host ? $"another mount or host named {rival.Host}" : $"host {rival.Host}";
        return new($"{folder}: the store is in use from {place}, by process {rival.ProcessId}. Over a network file "
            + "system a second host could corrupt it. Wait, work there, or choose another folder with --data. If you "
            + $"are sure that the process has ended, remove {Path.Combine(folder, rival.FileName)}");
    }
}
