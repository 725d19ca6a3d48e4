using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// A group of vehicles as parallel columns in one pooled array. Each column starts on a cache line, and has at least
/// <see cref="Lanes.Padding"/> slots to spare.
/// </summary>
public sealed class Vehicles : IDisposable
{
    /// <summary>The numbers that describe one vehicle in a batch or a checkpoint: position, headway and key.</summary>
    public const int Fields = 3;

    /// <summary>The three fields, and <see cref="NextHeadways"/>.</summary>
    private const int Columns = Fields + 1;

    private const int DoublesInCacheLine = 8;

    /// <summary>On a fine mesh a batch is a few vehicles, which one loop copies sooner than three calls.</summary>
    private const int MostCopiedOneByOne = 24;

    // A cell gives its room back once a wave has passed, or a road would hold the sum of its cells' peaks.
    private const int MostSlotsPerVehicle = 8;
    private const int LongestKeptEmpty = 128;

    private double[] buffer = [];
    private int columnLength;
    private int positionsStart;
    private int headwaysStart;
    private int nextHeadwaysStart;
    private int keysStart;

    public int Count { get; private set; }

    /// <summary>Where each vehicle is in its cell, from 0 to 1.</summary>
    public Span<double> Positions => buffer.AsSpan(positionsStart, columnLength);

    /// <summary>Each vehicle's state: its headway, or its speed under a rule that has no headways.</summary>
    public Span<double> Headways => buffer.AsSpan(headwaysStart, columnLength);

    /// <summary>Where a sweep writes, while it reads <see cref="Headways"/>.</summary>
    public Span<double> NextHeadways => buffer.AsSpan(nextHeadwaysStart, columnLength);

    /// <summary>Each vehicle's 64-bit noise key, as the bits of a double.</summary>
    public Span<double> Keys => buffer.AsSpan(keysStart, columnLength);

    /// <summary>Swaps the two columns of headways, after a sweep.</summary>
    public void TakeNextHeadways() => (headwaysStart, nextHeadwaysStart) = (nextHeadwaysStart, headwaysStart);

    /// <summary>Repeats the first headways after the last, so that a vector of leaders may run over the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void RepeatStartInPadding<TLanes, T>()
        where TLanes : ILanes<T>
    {
        var headways = Headways;
        int count = Count;
        if (count >= TLanes.Count)
        {
            TLanes.Store(TLanes.Load(ref headways[0], 0), ref headways[0], (nuint)count);
            return;
        }

        // So few vehicles are repeated more than once.
        for (int i = 0; i < TLanes.Count; i++)
        {
            headways[count + i] = headways[i];
        }
    }

    /// <summary>Adds vehicles whose fields the caller then fills, and returns the index of the first.</summary>
    public int Append(int count)
    {
        int needed = Count + count + Lanes.Padding;
        if (needed > columnLength)
        {
            Resize(needed);
        }

        int first = Count;
        Count += count;
        return first;
    }

    /// <summary>Adds vehicles given as all their positions, then their headways, then their keys.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddRange(ReadOnlySpan<double> packed)
    {
        int count = packed.Length / Fields;
        if (count == 0)
        {
            return;
        }

        int first = Append(count);
        var positions = buffer.AsSpan(positionsStart + first, count);
        var headways = buffer.AsSpan(headwaysStart + first, count);
        var keys = buffer.AsSpan(keysStart + first, count);
        var packedPositions = packed[..count];
        var packedHeadways = packed.Slice(count, count);
        var packedKeys = packed.Slice(2 * count, count);
        if (count > MostCopiedOneByOne)
        {
            packedPositions.CopyTo(positions);
            packedHeadways.CopyTo(headways);
            packedKeys.CopyTo(keys);
            return;
        }

        for (int i = 0; i < count; i++)
        {
            positions[i] = packedPositions[i];
            headways[i] = packedHeadways[i];
            keys[i] = packedKeys[i];
        }
    }

    /// <summary>The inverse of <see cref="AddRange"/>.</summary>
    public void Pack(Span<double> packed)
    {
        Positions[..Count].CopyTo(packed);
        Headways[..Count].CopyTo(packed[Count..]);
        Keys[..Count].CopyTo(packed[(2 * Count)..]);
    }

    /// <summary>
    /// Takes out the vehicles at ascending indices, and packs them with their positions in the next cell. Their slots
    /// are filled from the end.
    /// </summary>
    /// <param name="indices">Which vehicles. They are not checked, and must be below <see cref="Count"/>.</param>
    /// <param name="packed">Gets them.</param>
    /// <param name="keepsPositions">False where positions mean nothing. Their column then stays out of cache.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Extract(ReadOnlySpan<int> indices, Span<double> packed, bool keepsPositions)
    {
        int count = indices.Length;
        if (count == 0)
        {
            return;
        }

        ref int slots = ref MemoryMarshal.GetReference(indices);
        ref double packedPositions = ref MemoryMarshal.GetReference(packed[..(Fields * count)]);
        ref double packedHeadways = ref Unsafe.Add(ref packedPositions, count);
        ref double packedKeys = ref Unsafe.Add(ref packedHeadways, count);
        ref double start = ref MemoryMarshal.GetArrayDataReference(buffer);
        ref double positions = ref Unsafe.Add(ref start, positionsStart);
        ref double headways = ref Unsafe.Add(ref start, headwaysStart);
        ref double keys = ref Unsafe.Add(ref start, keysStart);
        nint last = Count;
        for (nint j = count - 1; j >= 0; j--)
        {
            nint i = Unsafe.Add(ref slots, j);
            last--;
            double position = 0;
            if (keepsPositions)
            {
                position = TakeOut(ref positions, i, last) - 1;
            }

            Unsafe.Add(ref packedPositions, j) = position;
            Unsafe.Add(ref packedHeadways, j) = TakeOut(ref headways, i, last);
            Unsafe.Add(ref packedKeys, j) = TakeOut(ref keys, i, last);
        }

        Count -= count;
        if (columnLength > LongestKeptEmpty && Count < columnLength / MostSlotsPerVehicle)
        {
            Resize(Count + Lanes.Padding);
        }
    }

    public void Dispose()
    {
        ReplaceBuffer([], start: 0, length: 0);
        Count = 0;
    }

    /// <summary>Returns the value in a slot of a column, and puts the last one in its place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double TakeOut(ref double column, nint slot, nint last)
    {
        double value = Unsafe.Add(ref column, slot);
        Unsafe.Add(ref column, slot) = Unsafe.Add(ref column, last);
        return value;
    }

    private void Resize(int needed)
    {
        var resized = VehiclePool.Rent(Columns * (needed + (2 * DoublesInCacheLine)));

        // The collector moves none but the largest arrays, and then only speed is lost.
        nint address = Marshal.UnsafeAddrOfPinnedArrayElement(resized, 0);
        int start = (int)(-address / sizeof(double)) & (DoublesInCacheLine - 1);
        int linesInColumn = (resized.Length - DoublesInCacheLine) / Columns / DoublesInCacheLine;
        int length = linesInColumn * DoublesInCacheLine;
        Positions[..Count].CopyTo(resized.AsSpan(start));
        Headways[..Count].CopyTo(resized.AsSpan(start + length));
        Keys[..Count].CopyTo(resized.AsSpan(start + (2 * length)));
        ReplaceBuffer(resized, start, length);
    }

    /// <summary>Gives the buffer back to the pool, and lays the columns out in another, one after the other.</summary>
    private void ReplaceBuffer(double[] replacement, int start, int length)
    {
        VehiclePool.Return(buffer);
        buffer = replacement;
        columnLength = length;
        positionsStart = start;
        headwaysStart = start + length;
        keysStart = start + (2 * length);
        nextHeadwaysStart = start + (3 * length);
    }
}
