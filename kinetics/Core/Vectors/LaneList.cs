using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace FtlOrleans.Kinetics.Core;

/// <summary>Lists the indices of the lanes that masks pick from consecutive vectors, with no branch on any.</summary>
/// <param name="indices">Gets them, unchecked. No write goes past the bytes of the vectors added so far.</param>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal ref struct LaneList(Span<int> indices)
{
    private const int LanesInRow = 4;

    private readonly ref int first = ref MemoryMarshal.GetReference(indices);
    private Vector128<int> firstLane;
    private nuint count;

    public readonly int Count => (int)count;

    /// <summary>For each mask of four bits, the places of those that are set.</summary>
    private static ReadOnlySpan<int> Rows =>
    [
        0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0,
        2, 0, 0, 0, 0, 2, 0, 0, 1, 2, 0, 0, 0, 1, 2, 0,
        3, 0, 0, 0, 0, 3, 0, 0, 1, 3, 0, 0, 0, 1, 3, 0,
        2, 3, 0, 0, 0, 2, 3, 0, 1, 2, 3, 0, 0, 1, 2, 3,
    ];

    /// <summary>Adds the next vector, of so many lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddVector(ulong mask, int lanes)
    {
        if (lanes > LanesInRow)
        {
            AddRow(mask % (1 << LanesInRow), LanesInRow);
            AddRow(mask >> LanesInRow, LanesInRow);
        }
        else
        {
            AddRow(mask, lanes);
        }
    }

    /// <summary>Writes a whole row, and the next overwrites what was too much.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddRow(ulong mask, int lanes)
    {
        var row = firstLane + Vector128.LoadUnsafe(in MemoryMarshal.GetReference(Rows), (nuint)mask * LanesInRow);
        if (lanes == 1)
        {
            Unsafe.Add(ref first, count) = row.ToScalar();
        }
        else
        {
            row.StoreUnsafe(ref first, count);
        }

        count += (nuint)BitOperations.PopCount(mask);
        firstLane += Vector128.Create(lanes);
    }
}
