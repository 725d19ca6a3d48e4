using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace FtlOrleans.Kinetics.Core;

/// <summary>Lists the indices of the lanes that masks pick from consecutive blocks, with no branch on any.</summary>
/// <param name="indices">Gets them, unchecked. It needs room for every lane of the blocks that are added.</param>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal ref struct LaneList(Span<int> indices)
{
    /// <summary>A last block runs past the vehicles, so this must not exceed <see cref="Lanes.Padding"/>.</summary>
    public const int LanesInBlock = 32;

    private const int LanesInByte = 8;

    /// <summary>For each byte, the places of the bits that are set.</summary>
    private static readonly Vector256<int>[] PlacesOfByte = [.. Enumerable.Range(0, 1 << LanesInByte).Select(PlacesIn)];

    private readonly ref int first = ref MemoryMarshal.GetReference(indices);
    private readonly ref Vector256<int> places = ref MemoryMarshal.GetArrayDataReference(PlacesOfByte);

    // Set after the table is fetched, which may be a call. A value from before would be kept on the stack.
    private Vector256<int> firstLane = Vector256.Create(-LanesInBlock);
    private ulong heldBack;
    private nuint count;

    /// <summary>
    /// Lists the block before, and holds this one back. Its mask is still being computed, and a write to a place that
    /// is not known yet would hold up the caller's next reads.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ulong mask)
    {
        List((byte)heldBack);
        List((byte)(heldBack >> LanesInByte));
        List((byte)(heldBack >> (2 * LanesInByte)));
        List((byte)(heldBack >> (3 * LanesInByte)));
        heldBack = mask;
    }

    /// <summary>Ends the list, without so many lanes at the end of the last block. Returns its length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Close(int lanesInPadding)
    {
        heldBack &= uint.MaxValue >> lanesInPadding;
        Add(0);
        return (int)count;
    }

    private static Vector256<int> PlacesIn(int bits)
    {
        var setBits = Enumerable.Range(0, LanesInByte).Where(bit => (bits & (1 << bit)) != 0);
        return Vector256.Create<int>([.. setBits, .. new int[LanesInByte]]);
    }

    /// <summary>Writes eight indices, and the next call overwrites what was too much.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void List(nuint bits)
    {
        var listed = firstLane + Unsafe.Add(ref places, bits);
        listed.StoreUnsafe(ref first, count);
        count += (uint)BitOperations.PopCount(bits);
        firstLane += Vector256.Create(LanesInByte);
    }
}
