using System.Buffers;
using System.Numerics;

namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// The vehicles that cross one cell boundary in one step. Whoever receives a batch owns its array, which may be pooled.
/// </summary>
/// <param name="Count">How many vehicles.</param>
/// <param name="Data">The vehicles as <see cref="Vehicles.AddRange"/> takes them, perhaps with room to spare.</param>
public readonly record struct Batch(int Count, double[] Data)
{
    public static Batch Empty => new(0, []);

    /// <summary>The part of <see cref="Data"/> that holds vehicles.</summary>
    public Span<double> Packed => Data.AsSpan(0, Count * Vehicles.Fields);

    /// <summary>A batch in a pooled array, for the caller to fill.</summary>
    public static Batch Rent(int count) =>
        count == 0 ? Empty : new(count, ArrayPool<double>.Shared.Rent(count * Vehicles.Fields));

    /// <summary>The batch with no room to spare, in place of this one.</summary>
    public Batch Trim()
    {
        var trimmed = this with { Data = Packed.ToArray() };
        Release();
        return trimmed;
    }

    /// <summary>Gives a pooled array back. The batch must not be used afterwards.</summary>
    public void Release()
    {
        // The pool's arrays have a power of two for a length, and a trimmed one a multiple of three.
        if (BitOperations.IsPow2(Data.Length))
        {
            ArrayPool<double>.Shared.Return(Data);
        }
    }
}
