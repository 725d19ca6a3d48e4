using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace FtlOrleans.Kinetics.Core;

/// <summary>Lists the indices of the lanes that masks pick from consecutive rows, with no branch on any.</summary>
/// <param name="indices">Gets them, unchecked. It needs room for every lane of the rows that are added.</param>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal ref struct LaneList(Span<int> indices)
{
    /// <summary>A last row runs past the vehicles, so this must not exceed <see cref="Lanes.Padding"/>.</summary>
    public const int LanesInRow = 8;

    /// <summary>For each mask, the places of the bits that are set.</summary>
    private static readonly Vector256<int>[] PlacesOfMask = [.. Enumerable.Range(0, 1 << LanesInRow).Select(PlacesIn)];

    private readonly ref int first = ref MemoryMarshal.GetReference(indices);
    private readonly ref Vector256<int> places = ref MemoryMarshal.GetArrayDataReference(PlacesOfMask);

    // Set after the table is fetched, which may be a call. A value from before would be kept on the stack.
    private Vector256<int> firstLane = Vector256<int>.Zero;
    private nuint count;

    public readonly int Count => (int)count;

    /// <summary>Writes a whole row, and the next overwrites what was too much.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddRow(ulong mask)
    {
        var row = firstLane + Unsafe.Add(ref places, (nuint)mask);
        row.StoreUnsafe(ref first, count);
        count += (uint)BitOperations.PopCount(mask);
        firstLane += Vector256.Create(LanesInRow);
    }

    private static Vector256<int> PlacesIn(int mask)
    {
        var setBits = Enumerable.Range(0, LanesInRow).Where(bit => (mask & (1 << bit)) != 0);
        return Vector256.Create<int>([.. setBits, .. new int[LanesInRow]]);
    }
}
