using FtlOrleans.Contracts;

namespace FtlOrleans.Input;

/// <summary>Limits what a packed file may unpack to, and gives damage a clear error.</summary>
internal static class Unpacking
{
    /// <summary>Any file may unpack to this much.</summary>
    public const long FreeBytes = 128 << 20;

    /// <summary>Past <see cref="FreeBytes"/>, a file may unpack to this many times its size.</summary>
    public const int MaxRatio = 100;

    /// <summary>The most for what must be unpacked at once: a workbook, or a row group of a Parquet file.</summary>
    public const long HeldBytes = 1 << 30;

    public static void CheckRatio(double unpacked, long packed, string source)
    {
        if (unpacked > Math.Max(FreeBytes, MaxRatio * packed))
        {
            throw new BadInputException($"{source}: the file unpacks past the limit of {FreeBytes >> 20} MiB, "
                + $"or of {MaxRatio} times its size if that is more. If it is sound, save it as plain CSV.");
        }
    }

    public static void CheckHeld(double unpacked, string source)
    {
        if (unpacked > HeldBytes)
        {
            throw new BadInputException(
                $"{source}: reading it would unpack more than the limit of {HeldBytes >> 30} GiB at once. "
                + "Save it as CSV, or as Parquet with smaller row groups.");
        }
    }

    /// <summary>The unpacked chunks as a stream that keeps to the limit.</summary>
    public static Stream Limited(
        IEnumerable<ReadOnlyMemory<byte>> chunks, Func<long> packedBytes, string source, string format)
    {
        return new ChunkStream(Checked());

        IEnumerable<ReadOnlyMemory<byte>> Checked()
        {
            using var remaining = chunks.GetEnumerator();
            long unpacked = 0;
            while (Guard(remaining.MoveNext, source, format))
            {
                unpacked += remaining.Current.Length;
                CheckRatio(unpacked, packedBytes(), source);
                yield return remaining.Current;
            }
        }
    }

    /// <summary>Takes one step of unpacking. On damaged bytes the libraries throw errors of any type.</summary>
    public static T Guard<T>(Func<T> step, string source, string format)
    {
        try
        {
            return step();
        }
        catch (Exception failure) when (failure is not BadInputException)
        {
            throw new BadInputException($"{source}: this {format} cannot be read, and may be damaged or cut off "
                + $"({failure.Message.TrimEnd('.')}). Fetch or save it again.");
        }
    }
}
