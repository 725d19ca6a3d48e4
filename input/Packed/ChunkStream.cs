namespace FtlOrleans.Input;

/// <summary>Reads a sequence of chunks as one stream. A chunk need only be valid until the next is asked for.</summary>
internal sealed class ChunkStream(IEnumerable<ReadOnlyMemory<byte>> chunks) : Stream
{
    public const int ChunkBytes = 1 << 16;

    private readonly IEnumerator<ReadOnlyMemory<byte>> remaining = chunks.GetEnumerator();
    private ReadOnlyMemory<byte> unread;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public static IEnumerable<ReadOnlyMemory<byte>> ChunksOf(Stream stream)
    {
        byte[] buffer = new byte[ChunkBytes];
        for (int count = stream.Read(buffer); count > 0; count = stream.Read(buffer))
        {
            yield return buffer.AsMemory(0, count);
        }
    }

    public override int Read(Span<byte> buffer)
    {
        while (unread.IsEmpty && remaining.MoveNext())
        {
            unread = remaining.Current;
        }

        int count = Math.Min(buffer.Length, unread.Length);
        unread.Span[..count].CopyTo(buffer);
        unread = unread[count..];
        return count;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        remaining.Dispose();
        base.Dispose(disposing);
    }
}
