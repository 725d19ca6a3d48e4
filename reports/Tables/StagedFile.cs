using Microsoft.Win32.SafeHandles;

namespace FtlOrleans.Reports;

/// <summary>
/// One of <see cref="StagedFiles"/>. It stays open, and so locked against clean-up, until it has its name.
/// </summary>
internal sealed class StagedFile : Stream
{
    private readonly OutputFolder folder;
    private readonly string temporary;
    private readonly SafeFileHandle handle;
    private long written;

    public StagedFile(OutputFolder folder, string name)
    {
        this.folder = folder;
        Name = name;
        temporary = folder.NewTemporary();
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

    public void FlushToDisk() => ExplainRefusal(() => RandomAccess.FlushToDisk(handle));

    public void RemoveTarget() => ExplainRefusal(() => File.Delete(folder.PathOf(Name)));

    public void Publish() => ExplainRefusal(() => File.Move(temporary, folder.PathOf(Name), overwrite: true));

    /// <summary>Closes the file, and removes it unless it was published.</summary>
    public void Release()
    {
        handle.Dispose();
        try
        {
            File.Delete(temporary);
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
