using System.Buffers;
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

    private const int Columns = Fields + 1, Line = 8;

    private double[] block = [];
    private int room, positions, headways, nextHeadways, keys;

    public int Count { get; private set; }

    /// <summary>Where each vehicle is in its cell, from 0 to 1.</summary>
    public Span<double> Positions => block.AsSpan(positions, room);

    public Span<double> Headways => block.AsSpan(headways, room);

    /// <summary>Where a sweep writes, while it reads <see cref="Headways"/>.</summary>
    public Span<double> NextHeadways => block.AsSpan(nextHeadways, room);

    /// <summary>Each vehicle's 64-bit noise key, as the bits of a double.</summary>
    public Span<double> Keys => block.AsSpan(keys, room);

    public void TakeNextHeadways() => (headways, nextHeadways) = (nextHeadways, headways);

    /// <summary>Adds vehicles whose fields the caller then fills, and returns the index of the first.</summary>
    public int Append(int count)
    {
        if (Count + count + Lanes.Padding > room)
        {
            Grow(Count + count + Lanes.Padding);
        }

        return (Count += count) - count;
    }

    /// <summary>Adds vehicles given as all their positions, then their headways, then their keys.</summary>
    public void AddRange(ReadOnlySpan<double> packed)
    {
        if (packed.Length / Fields is > 0 and var count)
        {
            int first = Append(count);
            packed[..count].CopyTo(Positions[first..]);
            packed[count..(2 * count)].CopyTo(Headways[first..]);
            packed[(2 * count)..].CopyTo(Keys[first..]);
        }
    }

    /// <summary>The inverse of <see cref="AddRange"/>.</summary>
    public void Pack(Span<double> packed)
    {
        Positions[..Count].CopyTo(packed);
        Headways[..Count].CopyTo(packed[Count..]);
        Keys[..Count].CopyTo(packed[(2 * Count)..]);
    }

    /// <summary>Packs the vehicles at ascending indices as the next cell sees them, and fills their slots from the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Extract(ReadOnlySpan<int> indices, Span<double> packed)
    {
        int count = indices.Length, last = Count;
        Span<double> x = Positions, s = Headways, key = Keys;
        Span<double> outX = packed[..count], outS = packed.Slice(count, count), outKey = packed.Slice(2 * count, count);
        for (int j = count - 1; j >= 0; j--)
        {
            int i = indices[j];
            last--;
            (outX[j], outS[j], outKey[j]) = (x[i] - 1, s[i], key[i]);
            (x[i], s[i], key[i]) = (x[last], s[last], key[last]);
        }

        Count = last;
    }

    public void Dispose()
    {
        ArrayPool<double>.Shared.Return(block);
        (block, room, positions, headways, nextHeadways, keys, Count) = ([], 0, 0, 0, 0, 0, 0);
    }

    private void Grow(int needed)
    {
        var larger = ArrayPool<double>.Shared.Rent(Columns * (needed + (2 * Line)));

        // The collector seldom moves a pooled array, and when it does only speed is lost.
        int start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(larger, 0) / sizeof(double)) & (Line - 1);
        int length = (larger.Length - Line) / Columns / Line * Line;
        Positions[..Count].CopyTo(larger.AsSpan(start));
        Headways[..Count].CopyTo(larger.AsSpan(start + length));
        Keys[..Count].CopyTo(larger.AsSpan(start + (2 * length)));
        ArrayPool<double>.Shared.Return(block);
        (block, room, positions, headways, keys, nextHeadways) =
            (larger, length, start, start + length, start + (2 * length), start + (3 * length));
    }
}
