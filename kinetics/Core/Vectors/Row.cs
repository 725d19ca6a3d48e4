using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// The vectors that a sweep works on side by side. An interaction is a long chain of operations that wait for each
/// other, and with several chains begun the processor always has one to go on with. Only AVX-512 has the registers
/// for that, so elsewhere a row is one vector.
/// </summary>
internal static class Row<TLanes, T>
    where TLanes : ILanes<T>
{
    public static int Vectors
    {
        [MethodImpl(AggressiveInlining)]
        get => TLanes.Count == Lanes512.Count ? 4 : 1;
    }

    /// <summary>Its lanes, which are at most <see cref="Lanes.Padding"/>.</summary>
    public static nuint Length
    {
        [MethodImpl(AggressiveInlining)]
        get => (nuint)(Vectors * TLanes.Count);
    }

    /// <summary>One of the vectors of the row that starts at an index.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Load(ref double column, nuint row, int vector) =>
        TLanes.Load(ref column, row + (nuint)(vector * TLanes.Count));

    [MethodImpl(AggressiveInlining)]
    public static void Store(T value, ref double column, nuint row, int vector) =>
        TLanes.Store(value, ref column, row + (nuint)(vector * TLanes.Count));

    /// <summary>The bits of one vector's mask, at their place among the row's.</summary>
    [MethodImpl(AggressiveInlining)]
    public static ulong Bits(T mask, int vector) => TLanes.MaskBits(mask) << (vector * TLanes.Count);

    /// <summary>The place of a row of leaders, who follow on from the first vehicle after the last.</summary>
    [MethodImpl(AggressiveInlining)]
    public static nuint Around(nuint row, nuint count)
    {
        if (Vectors == 1)
        {
            return row < count ? row : row - count;
        }

        // Long rows are few, so this costs less than a branch mispredicted. The shift fills a word with the sign.
        nint pastEnd = (nint)(row - count);
        return (nuint)pastEnd + (count & (nuint)(pastEnd >> 63));
    }

    /// <summary>How many of the last row's bits stand for lanes in the padding, which are no vehicles.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int InPadding(ulong bits, nuint lastRow, nuint count) =>
        BitOperations.PopCount(bits >> (int)(count - lastRow));
}
