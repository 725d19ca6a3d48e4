using System.IO.Compression;

namespace FtlOrleans.Input;

/// <summary>
/// Unpacks gzip as it streams by. <see cref="GZipStream"/> takes a file that is cut off for a whole one. So a small
/// member of our own is put after the user's, and its text comes out at the end only if theirs was whole.
/// </summary>
internal static class Gzip
{
    private static readonly byte[] EndMark = [.. "\0the file is whole\0"u8];

    public static Stream Unpack(Stream packed, string source)
    {
        long packedBytes = 0;
        var counted = ChunkStream.ChunksOf(packed).Select(chunk =>
        {
            packedBytes += chunk.Length;
            return chunk;
        });
        var marked = new ChunkStream(counted.Append(PackedEndMark()));
        return Unpacking.Limited(UpToEndMark(marked), () => packedBytes, source, "gzip file");
    }

    private static byte[] PackedEndMark()
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(EndMark);
        }

        return packed.ToArray();
    }

    private static IEnumerable<ReadOnlyMemory<byte>> UpToEndMark(Stream marked)
    {
        using var gzip = new GZipStream(marked, CompressionMode.Decompress);
        byte[] buffer = new byte[ChunkStream.ChunkBytes];
        int filled = Fill(gzip, buffer, from: 0);
        while (filled == buffer.Length)
        {
            // The last bytes may be the mark, so they wait for the next turn.
            yield return buffer.AsMemory(..^EndMark.Length);
            buffer.AsSpan(^EndMark.Length).CopyTo(buffer);
            filled = Fill(gzip, buffer, from: EndMark.Length);
        }

        if (!buffer.AsSpan(0, filled).EndsWith(EndMark))
        {
            throw new InvalidDataException("it does not end where its data does");
        }

        yield return buffer.AsMemory(0, filled - EndMark.Length);
    }

    private static int Fill(Stream stream, byte[] buffer, int from) =>
        from + stream.ReadAtLeast(buffer.AsSpan(from), buffer.Length - from, throwOnEndOfStream: false);
}
