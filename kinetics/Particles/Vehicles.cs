using System.Buffers;

namespace FtlOrleans.Kinetics;

/// <summary>A group of vehicles as parallel pooled arrays, each with <see cref="Lanes.Padding"/> slots to spare.</summary>
internal sealed class Vehicles : IDisposable
{
    /// <summary>The numbers that describe one vehicle in a batch or a checkpoint: position, headway and key.</summary>
    public const int Fields = 3;

    private double[] positions = [], headways = [], keys = [];

    public int Count { get; private set; }

    /// <summary>Where each vehicle is in its cell, from 0 to 1.</summary>
    public double[] Positions => positions;

    public double[] Headways => headways;

    /// <summary>Each vehicle's 64-bit noise key, as the bits of a double.</summary>
    public double[] Keys => keys;

    public void Reserve(int count)
    {
        if (count + Lanes.Padding > keys.Length)
        {
            Grow(ref positions, count);
            Grow(ref headways, count);
            Grow(ref keys, count);
        }
    }

    /// <summary>Adds a vehicle, for which <see cref="Reserve"/> has made room.</summary>
    public void Add(double position, double headway, ulong key)
    {
        (positions[Count], headways[Count], keys[Count]) = (position, headway, key.AsLane());
        Count++;
    }

    /// <summary>Adds vehicles given as all their positions, then their headways, then their keys.</summary>
    public void AddRange(ReadOnlySpan<double> packed)
    {
        int count = packed.Length / Fields;
        Reserve(Count + count);
        packed[..count].CopyTo(positions.AsSpan(Count));
        packed[count..(2 * count)].CopyTo(headways.AsSpan(Count));
        packed[(2 * count)..].CopyTo(keys.AsSpan(Count));
        Count += count;
    }

    /// <summary>The inverse of <see cref="AddRange"/>.</summary>
    public void Pack(Span<double> packed)
    {
        positions.AsSpan(0, Count).CopyTo(packed);
        headways.AsSpan(0, Count).CopyTo(packed[Count..]);
        keys.AsSpan(0, Count).CopyTo(packed[(2 * Count)..]);
    }

    /// <summary>Packs the vehicles at ascending indices as the next cell sees them, and fills their slots from the end.</summary>
    public void Extract(ReadOnlySpan<int> indices, Span<double> packed)
    {
        double[] x = positions, s = headways, key = keys;
        int count = indices.Length, last = Count;
        for (int j = count - 1; j >= 0; j--)
        {
            int i = indices[j];
            last--;
            (packed[j], packed[count + j], packed[(2 * count) + j]) = (x[i] - 1, s[i], key[i]);
            (x[i], s[i], key[i]) = (x[last], s[last], key[last]);
        }

        Count = last;
    }

    public void Dispose()
    {
        Return(positions);
        Return(headways);
        Return(keys);
        (positions, headways, keys, Count) = ([], [], [], 0);
    }

    private static void Return(double[] array) => ArrayPool<double>.Shared.Return(array);

    private void Grow(ref double[] array, int count)
    {
        var larger = ArrayPool<double>.Shared.Rent(count + Lanes.Padding);
        array.AsSpan(0, Count).CopyTo(larger);
        Return(array);
        array = larger;
    }
}
