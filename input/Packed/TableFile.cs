using FtlOrleans.Contracts;

namespace FtlOrleans.Input;

/// <summary>
/// The text of a user's table, for a <see cref="TableReader"/>. A file is known by its first bytes, whatever its name.
/// Gzip is unpacked, and a workbook or a Parquet file is turned into CSV as it is read, so one set of rules reads all.
/// </summary>
/// <param name="Text">Has a line for each row of a sheet, so errors name the row that the user sees.</param>
/// <param name="Sheet">The sheet that is read, if the file is a workbook.</param>
public sealed record TableFile(Stream Text, string? Sheet = null)
{
    private const int SignatureLength = 5;

    /// <summary>The stream need not seek, and stays the caller's to close.</summary>
    public static TableFile Open(Stream stream, string source, TableRequest request)
    {
        var file = Open(stream, source, request, mayBeGzip: true);
        if (request.Sheet is not null && file.Sheet is null)
        {
            throw new BadInputException($"{source}: a sheet is named, but this is no workbook. Leave the sheet out.");
        }

        return file;
    }

    // Each format has a class of its own, so that its library is loaded only for a file that needs it.
    private static TableFile Open(Stream stream, string source, TableRequest request, bool mayBeGzip)
    {
        byte[] signature = new byte[SignatureLength];
        int count = stream.ReadAtLeast(signature, SignatureLength, throwOnEndOfStream: false);
        var whole = PutBack(signature.AsMemory(0, count), stream);
        return signature switch
        {
            [0x1f, 0x8b, ..] when mayBeGzip => Open(Gzip.Unpack(whole, source), source, request, mayBeGzip: false),
            [0x50, 0x4b, 3, 4, ..] => Workbook.OpenZipped(Seekable(whole, source), source, request),
            [0xd0, 0xcf, 0x11, 0xe0, ..] => Workbook.Open(Seekable(whole, source), source, request),
            [0x50, 0x41, 0x52, 0x31, 0x15] => new(ParquetTable.AsCsv(Seekable(whole, source), source, request)),
            _ => new(whole),
        };
    }

    private static Stream PutBack(ReadOnlyMemory<byte> taken, Stream stream)
    {
        if (!stream.CanSeek)
        {
            return new ChunkStream(ChunkStream.ChunksOf(stream).Prepend(taken));
        }

        stream.Position -= taken.Length;
        return stream;
    }

    /// <summary>Workbooks and Parquet files keep their index at the end, so a pipe must be read whole.</summary>
    private static Stream Seekable(Stream stream, string source)
    {
        if (stream.CanSeek)
        {
            return stream;
        }

        var copy = new MemoryStream();
        foreach (var chunk in ChunkStream.ChunksOf(stream))
        {
            Unpacking.CheckHeld(copy.Length + chunk.Length, source);
            copy.Write(chunk.Span);
        }

        copy.Position = 0;
        return copy;
    }
}
