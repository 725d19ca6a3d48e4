using System.Text;
using FtlOrleans.Contracts;

namespace FtlOrleans.Input;

/// <summary>
/// Decodes a user's file as it streams by: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark.
/// Bytes that are not UTF-8 are read as Windows-1252, which can garble a label but never a digit or a delimiter.
/// </summary>
public sealed class TextFile
{
    /// <summary>The warning for text that is kept from a file which <see cref="HasLegacyBytes"/>.</summary>
    public const string LegacyWarning = "the file is not UTF-8, so it was read as Windows-1252, "
        + "which garbles the letters of other code pages. Save it as UTF-8.";

    private static readonly Encoding Utf8 = Encoding.UTF8;
    private static readonly Encoding Utf32BigEndian = new UTF32Encoding(bigEndian: true, byteOrderMark: true);

    // UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
    private static readonly Encoding[] Marked =
        [Encoding.UTF32, Utf32BigEndian, Encoding.Unicode, Encoding.BigEndianUnicode, Utf8];

    private readonly Stream stream;
    private readonly Decoder decoder;
    private readonly LegacyBytes legacyBytes = new();
    private readonly string source;
    private readonly byte[] bytes = new byte[1 << 16];
    private int next;
    private int end;

    /// <summary>
    /// The stream need not seek, and stays the caller's to close. <paramref name="source"/> names it in errors.
    /// </summary>
    public TextFile(Stream stream, string source)
    {
        this.stream = stream;
        this.source = source;
        end = stream.ReadAtLeast(bytes, minimumBytes: 1024, throwOnEndOfStream: false);
        BytesRead = end;
        var encoding = Marked.FirstOrDefault(marked => bytes.AsSpan(0, end).StartsWith(marked.Preamble));
        next = encoding?.Preamble.Length ?? 0;
        encoding ??= Detect(bytes.AsSpan(0, Math.Min(end, 1024)), source);
        if (encoding == Utf8)
        {
            encoding = Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, legacyBytes);
        }

        decoder = encoding.GetDecoder();
    }

    public long BytesRead { get; private set; }

    /// <summary>Whether some of the bytes so far were not UTF-8.</summary>
    public bool HasLegacyBytes => legacyBytes.WereSeen;

    /// <summary>Opens a file that the user named, even one that a spreadsheet holds open.</summary>
    public static FileStream Open(string path)
    {
        try
        {
            return new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0,
                FileOptions.SequentialScan);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            if (Directory.Exists(path))
            {
                throw new BadInputException($"{path}: this is a folder. Name a file in it.");
            }

            throw new BadInputException(File.Exists(path)
                ? $"{path}: the file cannot be read. {failure.Message}"
                : $"{path}: there is no such file. Check the name and the folder.");
        }
    }

    /// <summary>The whole text, refused as soon as it passes <paramref name="maxBytes"/>.</summary>
    public string ReadAll(int maxBytes)
    {
        var text = new StringBuilder();
        Span<char> chunk = stackalloc char[4096];
        int count = Read(chunk);
        while (count > 0)
        {
            if (BytesRead > maxBytes)
            {
                throw new BadInputException(
                    $"{source}: the file is larger than the limit of {maxBytes:N0} bytes. Shorten or split it.");
            }

            text.Append(chunk[..count]);
            count = Read(chunk);
        }

        return text.ToString();
    }

    /// <summary>
    /// Decodes some more into <paramref name="text"/>, which must have room for 16 characters. Returns 0 at the end.
    /// </summary>
    public int Read(Span<char> text)
    {
        while (true)
        {
            if (next == end)
            {
                end = stream.Read(bytes);
                next = 0;
                BytesRead += end;
            }

            // No byte gives more than one character, and the decoder holds back at most three.
            int taken = Math.Min(end - next, text.Length - 8);
            int count = decoder.GetChars(bytes.AsSpan(next, taken), text, flush: end == 0);
            next += taken;
            if (count > 0 || end == 0)
            {
                return count;
            }
        }
    }

    private static Encoding Detect(ReadOnlySpan<byte> head, string source)
    {
        string? kind = head switch
        {
            [0x50, 0x4b, 3, 4, ..] or [0xd0, 0xcf, 0x11, 0xe0, ..] =>
                "a workbook or a zip archive. Save it as CSV, or unpack it",
            [0x1f, 0x8b, ..] or [0x28, 0xb5, 0x2f, 0xfd, ..] or [0xfd, 0x37, 0x7a, ..] => "compressed. Unpack it first",
            [0x42, 0x5a, 0x68, _, 0x31, 0x41, ..] => "compressed. Unpack it first",
            [0x50, 0x41, 0x52, 0x31, 0x15, ..] => "a Parquet file. Export it as CSV",
            _ => null,
        };

        // Our files are mostly ASCII, so the places of the zero bytes give the width and the order away.
        Span<int> zeros = stackalloc int[4];
        for (int i = 0; i < head.Length; i++)
        {
            if (head[i] == 0)
            {
                zeros[i % 4]++;
            }
        }

        int half = head.Length / 8;
        return (kind, zeros[0] > half, zeros[1] > half, zeros[2] > half, zeros[3] > half) switch
        {
            (null, false, _, true, true) => Encoding.UTF32,
            (null, true, true, _, false) => Utf32BigEndian,
            (null, false, true, false, _) => Encoding.Unicode,
            (null, true, false, _, false) => Encoding.BigEndianUnicode,
            (null, _, _, _, _) when !head.TrimEnd((byte)0).Contains((byte)0) => Utf8,
            _ => throw new BadInputException(
                $"{source}: this is {kind ?? "not a text file. Save it as text, best in UTF-8"}."),
        };
    }

    private sealed class LegacyBytes : DecoderFallback
    {
        public override int MaxCharCount => 1;

        public bool WereSeen { get; private set; }

        public override DecoderFallbackBuffer CreateFallbackBuffer() => new Pending(this);

        private sealed class Pending(LegacyBytes owner) : DecoderFallbackBuffer
        {
            private static readonly Encoding Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
            private string text = "";
            private int next;

            public override int Remaining => text.Length - next;

            public override bool Fallback(byte[] bytesUnknown, int index)
            {
                owner.WereSeen = true;
                text = Windows1252.GetString(bytesUnknown);
                next = 0;
                return true;
            }

            public override char GetNextChar() => next < text.Length ? text[next++] : '\0';

            public override bool MovePrevious()
            {
                if (next == 0)
                {
                    return false;
                }

                next--;
                return true;
            }
        }
    }
}
