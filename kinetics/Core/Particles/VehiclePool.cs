using System.Buffers;
using System.Numerics;

namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// Lends the arrays that hold vehicles. A bundle of runs has thousands of small ones at once, where
/// <see cref="ArrayPool{T}.Shared"/> keeps a few dozen. They are pinned, so that the collector neither copies them nor
/// spoils their alignment.
/// </summary>
public static class VehiclePool
{
    private const int Shortest = 1 << 6;

    /// <summary>Longer arrays are few, and the shared pool gives them up when memory runs short.</summary>
    private const int Longest = 1 << 19;

    private static readonly long MostBytesKept = Math.Min(1L << 30, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 8);

    private static readonly Lock Gate = new();

    /// <summary>The free arrays, by the logarithm of their length.</summary>
    private static readonly Stack<double[]>[] Free =
        [.. Enumerable.Range(0, BitOperations.Log2(Longest) + 1).Select(_ => new Stack<double[]>())];

    private static long bytesKept;

    /// <summary>An array of at least this length, with any contents.</summary>
    public static double[] Rent(int leastLength)
    {
        if (leastLength > Longest)
        {
            return ArrayPool<double>.Shared.Rent(leastLength);
        }

        uint length = BitOperations.RoundUpToPowerOf2((uint)Math.Max(Shortest, leastLength));
        lock (Gate)
        {
            if (Free[BitOperations.Log2(length)].TryPop(out double[]? array))
            {
                bytesKept -= Buffer.ByteLength(array);
                return array;
            }
        }

        return GC.AllocateUninitializedArray<double>((int)length, pinned: true);
    }

    /// <summary>Takes back an array that nobody uses any more. One of an odd length is left alone.</summary>
    public static void Return(double[] array)
    {
        if (array.Length < Shortest || !BitOperations.IsPow2(array.Length))
        {
            return;
        }

        if (array.Length > Longest)
        {
            ArrayPool<double>.Shared.Return(array);
            return;
        }

        lock (Gate)
        {
            if (bytesKept < MostBytesKept)
            {
                bytesKept += Buffer.ByteLength(array);
                Free[BitOperations.Log2((uint)array.Length)].Push(array);
            }
        }
    }

    /// <summary>Leaves the free arrays to the collector, so that a run of another size has the memory.</summary>
    public static void Clear()
    {
        lock (Gate)
        {
            Array.ForEach(Free, arrays => arrays.Clear());
            bytesKept = 0;
        }
    }
}
