using System.Text;

namespace FtlOrleans.Contracts;

/// <summary>What both ends of a connection over HTTP agree on.</summary>
internal static class Wire
{
    public const string TokenVariable = "FTL_TOKEN";

    /// <summary>On every answer of a silo, which tells it from those of a proxy or of another program.</summary>
    public const string VersionHeader = "Ftl-Version";

    public const string Sweeps = "api/sweeps";

    /// <summary>The routes by which <c>ftl</c> reads stored runs. They are no part of the API, so may change.</summary>
    public const string Internal = "internal/v1";

    /// <summary>The routes by which <c>ftl copy</c> writes to a silo's store.</summary>
    public const string Copies = $"{Internal}/copies";

    /// <summary>The size of a body that holds the largest stored run.</summary>
    public const int LargestRuns = 256 << 20;

    /// <summary>On a submission by a command that will wait for the sweep: the command's random id.</summary>
    public const string WaiterParameter = "waiter";

    /// <summary>How often a sweep's waiter says that it waits, so as not to be forgotten.</summary>
    public static readonly TimeSpan KeepWaitingEvery = TimeSpan.FromSeconds(2);

    private const int LongestToken = 1024;

    /// <summary>The length that stands for a missing record.</summary>
    private const int Missing = -1;

    /// <summary>A POST here says that the waiter waits for the sweep.</summary>
    public static string WaiterPath(string id, string waiter) => $"{Internal}/sweeps/{id}/waiters/{waiter}";

    /// <summary>The token without the line end that a file gives it, or null for none.</summary>
    public static string? CleanToken(string? token)
    {
        if (string.IsNullOrWhiteSpace(token))
        {
            return null;
        }

        string clean = token.Trim();
        if (clean.Length > LongestToken || clean.AsSpan().ContainsAnyExceptInRange(' ', '~'))
        {
            throw new BadInputException($"{TokenVariable}: a token is one line of at most 1,024 ASCII characters. "
                + "'openssl rand -hex 24' makes a good one.");
        }

        return clean;
    }

    /// <summary>Joins stored records into one body, each after its length.</summary>
    public static byte[] Pack(byte[]?[] records)
    {
        byte[] bytes = new byte[records.Sum(record => sizeof(int) + (record?.Length ?? 0))];
        using var writer = new BinaryWriter(new MemoryStream(bytes));
        foreach (byte[]? record in records)
        {
            writer.Write(record?.Length ?? Missing);
            writer.Write(record ?? []);
        }

        return bytes;
    }

    /// <summary>Joins runs into one body: their keys on the lines of a first record, and then their records.</summary>
    public static byte[] PackKeysAndRuns(IEnumerable<string> keys, IEnumerable<byte[]> records) =>
        Pack([Encoding.UTF8.GetBytes(string.Join('\n', keys)), .. records]);

    /// <exception cref="InvalidDataException">The bytes are not what <see cref="PackKeysAndRuns"/> writes.</exception>
    public static (string KeyLines, byte[]?[] Records) UnpackKeysAndRuns(byte[] bytes) =>
        Unpack(bytes) is [{ } keys, .. var records]
            ? (Encoding.UTF8.GetString(keys), records)
            : throw new InvalidDataException("the keys are missing");

    /// <exception cref="InvalidDataException">The bytes are not what <see cref="Pack"/> writes.</exception>
    public static byte[]?[] Unpack(byte[] bytes)
    {
        List<byte[]?> records = [];
        using var reader = new BinaryReader(new MemoryStream(bytes));
        while (reader.BaseStream.Position < bytes.Length)
        {
            RequireBytes(sizeof(int));
            int length = reader.ReadInt32();
            RequireBytes(length);
            records.Add(length < 0 ? null : reader.ReadBytes(length));
        }

        return [.. records];

        void RequireBytes(int count)
        {
            if (count > bytes.Length - reader.BaseStream.Position)
            {
                throw new InvalidDataException("a record is cut short");
            }
        }
    }
}
