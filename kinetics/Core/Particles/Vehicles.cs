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

    /// <summary>Repeats the first headways after the last, so that a row of leaders may run over the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void RepeatStartInPadding<TLanes, T>()
        where TLanes : ILanes<T>
    {
        // Fewer vehicles than a row are repeated once, which gives each of them a leader.
        ref double headways = ref Headways[0];
        for (int vector = 0; vector < Row<TLanes, T>.Vectors; vector++)
        {
            Row<TLanes, T>.Store(Row<TLanes, T>.Load(ref headways, 0, vector), ref headways, (nuint)Count, vector);
        }
    }

    /// <summary>Adds vehicles whose fields the caller then fills, and returns the index of the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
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
        if (count > 0)
        {
            int first = Append(count);
            FieldColumns.OfBatch(packed, count).CopyTo(FieldsFrom(first), count);
        }
    }

    /// <summary>The inverse of <see cref="AddRange"/>.</summary>
    public void Pack(Span<double> packed)
    {
        if (Count > 0)
        {
            FieldsFrom(0).CopyTo(FieldColumns.OfBatch(packed, Count), Count);
        }
    }

    /// <summary>Takes out some vehicles and packs them, as <see cref="FieldColumns.MoveTo"/> says.</summary>
    /// <param name="indices">Which vehicles. They are not checked, and must ascend below <see cref="Count"/>.</param>
    /// <param name="packed">Gets them.</param>
    /// <param name="keepsPositions">False where positions mean nothing.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Extract(ReadOnlySpan<int> indices, Span<double> packed, bool keepsPositions)
    {
        int count = indices.Length;
        if (count == 0)
        {
            return;
        }

        FieldsFrom(0).MoveTo(FieldColumns.OfBatch(packed, count), indices, Count, keepsPositions);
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private FieldColumns FieldsFrom(int first) =>
        new(ref buffer[positionsStart + first], ref buffer[headwaysStart + first], ref buffer[keysStart + first]);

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
