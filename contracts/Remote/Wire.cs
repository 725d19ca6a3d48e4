namespace FtlOrleans.Contracts;

/// <summary>What both ends of a connection over HTTP agree on.</summary>
internal static class Wire
{
    public const string TokenVariable = "FTL_TOKEN";

    /// <summary>On every answer of a silo, which tells it from those of a proxy or of another program.</summary>
    public const string VersionHeader = "Ftl-Version";

    public const string Sweeps = "api/sweeps";

    /// <summary>The routes by which <c>ftl</c> reads stored runs. They are no part of the API, and may change with any version.</summary>
    public const string Internal = "internal/v1";

    /// <summary>The token without the line end that a file gives it, or null for none.</summary>
    public static string? CleanToken(string? token) => token?.Trim() switch
    {
        null or "" => null,
        var clean when clean.Length <= 1024 && clean.All(c => c is >= ' ' and <= '~') => clean,
        _ => throw new BadInputException(
            $"{TokenVariable}: a token is one line of at most 1,024 ASCII characters. 'openssl rand -hex 24' makes a good one."),
    };

    /// <summary>Stored records, each after its length; −1 stands for one that is missing.</summary>
    public static byte[] Pack(byte[]?[] records)
    {
        byte[] bytes = new byte[records.Sum(record => sizeof(int) + (record?.Length ?? 0))];
        using var writer = new BinaryWriter(new MemoryStream(bytes));
        foreach (byte[]? record in records)
        {
            writer.Write(record?.Length ?? -1);
            writer.Write(record ?? []);
        }

        return bytes;
    }

    /// <exception cref="InvalidDataException">The bytes are not what <see cref="Pack"/> writes.</exception>
    public static byte[]?[] Unpack(byte[] bytes)
    {
        List<byte[]?> records = [];
        using var reader = new BinaryReader(new MemoryStream(bytes));
        for (long left; (left = bytes.Length - reader.BaseStream.Position - sizeof(int)) > -sizeof(int);)
        {
            int length = left < 0 ? int.MaxValue : reader.ReadInt32();
            records.Add(length > left ? throw new InvalidDataException("a record is cut short")
                : length < 0 ? null : reader.ReadBytes(length));
        }

        return [.. records];
    }
}
