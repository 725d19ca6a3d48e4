using FtlOrleans.Input;
using Microsoft.Win32.SafeHandles;

namespace FtlOrleans.Reports;

/// <summary>
/// One of <see cref="StagedFiles"/>. It stays open, and so locked against clean-up, until it has its name.
/// </summary>
internal sealed class StagedFile : Stream
{
    /// <summary>A virus scanner, or another export that is just ending, holds a file only for a moment.</summary>
    private const int OpenAttempts = 10;
    private const int OpenPauseMilliseconds = 100;

    private readonly OutputFolder folder;
    private readonly string temporary;

    /// <summary>Where the file that it replaces is kept, until the whole set has its names.</summary>
    private readonly string earlier;
    private readonly SafeFileHandle handle;
    private long written;
    private bool isPublished;

    public StagedFile(OutputFolder folder, string name)
    {
        this.folder = folder;
        Name = name;
        temporary = folder.NewTemporary();
        earlier = folder.NewTemporary();
        try
        {
            handle = File.OpenHandle(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.Delete);
        }
        catch (Exception problem) when (IsRefusal(problem))
        {
            throw folder.CannotWrite(name, problem);
        }
    }

    public string Name { get; }

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => written;

    public override long Position { get => written; set => throw new NotSupportedException(); }

    private string Target => folder.PathOf(Name);

    public void FlushToDisk() => ExplainRefusal(() => RandomAccess.FlushToDisk(handle));

    /// <summary>Throws if another program has the file that is to be replaced open. Windows would refuse.</summary>
    public void CheckTargetIsFree()
    {
        for (int attempt = 1; ConflictOverTarget() is { } conflict; attempt++)
        {
            if (attempt == OpenAttempts)
            {
                throw folder.HeldOpen(Name, conflict);
            }

            Thread.Sleep(OpenPauseMilliseconds);
        }
    }

    public void SetTargetAside() => ExplainRefusal(() =>
    {
        if (File.Exists(Target))
        {
            File.Move(Target, earlier);
        }
    });

    public void Publish()
    {
        if (Path.GetDirectoryName(Name) is { Length: > 0 } subfolder)
        {
            ExplainRefusal(() => Directory.CreateDirectory(folder.PathOf(subfolder)));
        }

        // Elsewhere one step does it, so that the name is never missing. Windows' step takes no file that is open.
        if (File.Exists(Target) && !OperatingSystem.IsWindows())
        {
            ExplainRefusal(() => File.Replace(temporary, Target, earlier));
        }
        else
        {
            SetTargetAside();
            ExplainRefusal(() => File.Move(temporary, Target, overwrite: true));
        }

        isPublished = true;
    }

    /// <summary>Undoes whatever <see cref="SetTargetAside"/> and <see cref="Publish"/> have done.</summary>
    public void Withdraw() => ExplainRefusal(() =>
    {
        handle.Dispose();
        if (File.Exists(earlier) && (isPublished || !File.Exists(Target)))
        {
            File.Move(earlier, Target, overwrite: true);
        }
        else if (isPublished)
        {
            File.Delete(Target);
        }
    });

    /// <summary>Closes the file, and removes whichever of the old and the new one has not got the name.</summary>
    public void Release()
    {
        handle.Dispose();
        try
        {
            File.Delete(temporary);
            File.Delete(earlier);
        }
        catch (Exception problem) when (IsRefusal(problem))
        {
            // The next command that opens the folder removes it.
        }
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            RandomAccess.Write(handle, buffer, written);
            written += buffer.Length;
        }
        catch (Exception problem) when (IsRefusal(problem))
        {
            throw folder.CannotWrite(Name, problem);
        }
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
    {
        cancellationToken.ThrowIfCancellationRequested();
        Write(buffer.Span);
        return default;
    }

    public override Task WriteAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        WriteAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

    public override void Flush()
    {
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    // .NET reports a file past the system's size limit as an argument out of range.
    private static bool IsRefusal(Exception problem) =>
        problem is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException;

    private Exception? ConflictOverTarget()
    {
        try
        {
            if (File.Exists(Target))
            {
                File.OpenHandle(Target, share: FileShare.None).Dispose();
            }

            return null;
        }
        catch (Exception problem) when (IsRefusal(problem))
        {
            // A file that cannot be read may still be replaced.
            return FileLocks.IsConflict(problem) ? problem : null;
        }
    }

    private void ExplainRefusal(Action action)
    {
        try
        {
            action();
        }
        catch (Exception problem) when (IsRefusal(problem))
        {
            throw folder.CannotWrite(Name, problem);
        }
    }
}
