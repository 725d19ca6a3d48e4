using System.Runtime.CompilerServices;

namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// Gathers batches, one after the other, in an array from the <see cref="VehiclePool"/>. A batch is the vehicles that
/// cross one cell boundary in one step, packed as <see cref="Vehicles.AddRange"/> takes them.
/// </summary>
public sealed class BatchBuffer : IDisposable
{
    private double[] values = [];

    /// <summary>The length that the last contents reached, which the next are likely to need too.</summary>
    private int lastLength;

    /// <summary>How many numbers it holds.</summary>
    public int Length { get; private set; }

    public ReadOnlySpan<double> Packed => values.AsSpan(0, Length);

    /// <summary>Where the next batch is likely to go.</summary>
    internal ReadOnlySpan<double> Room => values.AsSpan(Length);

    /// <summary>Adds a batch of so many vehicles, for the caller to fill.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Append(int vehicles)
    {
        int start = Length;
        int end = start + (vehicles * Vehicles.Fields);
        if (end > values.Length)
        {
            Grow(Math.Max(end, lastLength));
        }

        Length = end;
        return values.AsSpan(start, end - start);
    }

    public void Clear() => Length = 0;

    /// <summary>Empties the buffer, and gives away its array. The new owner returns that to the pool.</summary>
    public double[] Take()
    {
        double[] taken = values;
        values = [];
        lastLength = Length;
        Length = 0;
        return taken;
    }

    public void Dispose() => VehiclePool.Return(Take());

    private void Grow(int leastLength)
    {
        double[] larger = VehiclePool.Rent(leastLength);
        Packed.CopyTo(larger);
        VehiclePool.Return(values);
        values = larger;
    }
}
