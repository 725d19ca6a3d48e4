using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FtlOrleans.Kinetics.Core;

/// <summary>The vehicles that cross one cell boundary in one step. Whoever receives a batch owns its array, which may be pooled.</summary>
/// <param name="Count">How many vehicles.</param>
/// <param name="Data">The vehicles as <see cref="Vehicles.AddRange"/> takes them, perhaps with room to spare.</param>
public readonly record struct Batch(int Count, double[] Data)
{
    public static Batch Empty => new(0, []);

    public Span<double> Packed => Data.AsSpan(0, Count * Vehicles.Fields);

    public static Batch Rent(int count) => count == 0 ? Empty : new(count, ArrayPool<double>.Shared.Rent(count * Vehicles.Fields));

    /// <summary>The batch with no room to spare, in place of this one.</summary>
    public Batch Trim()
    {
        var trimmed = this with { Data = Packed.ToArray() };
        Release();
        return trimmed;
    }

    public void Release()
    {
        // The pool's arrays have a power of two for a length, and a trimmed one a multiple of three.
        if (BitOperations.IsPow2(Data.Length))
        {
            ArrayPool<double>.Shared.Return(Data);
        }
    }
}

/// <summary>
/// Moves vehicles by v·Δt and takes out those that leave their cell. Under <see cref="Scheme.LookAhead"/> positions
/// are forgotten: each step draws them afresh, so a vehicle hops with probability v·Δt/Δx.
/// </summary>
internal static class Transport
{
    /// <param name="vehicles">The vehicles of one cell.</param>
    /// <param name="a">The least time headway.</param>
    /// <param name="courant">Δt/Δx.</param>
    /// <param name="hops">The counter that draws positions afresh, or null to keep them.</param>
    public static Batch Move(Vehicles vehicles, double a, double courant, ulong? hops)
    {
        if (vehicles.Count == 0)
        {
            return Batch.Empty;
        }

        var leavers = ArrayPool<int>.Shared.Rent(vehicles.Count);
        var loop = new Loop(vehicles, a, courant, hops, leavers);
        Lanes.Run(ref loop);
        var batch = Batch.Rent(loop.Leaving);
        vehicles.Extract(leavers.AsSpan(0, batch.Count), batch.Packed);
        ArrayPool<int>.Shared.Return(leavers);
        return batch;
    }

    private struct Loop(Vehicles vehicles, double a, double courant, ulong? hops, int[] leavers) : ILoop
    {
        public int Leaving { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<TLanes, T>()
            where TLanes : ILanes<T>
        {
            ref double positions = ref MemoryMarshal.GetReference(vehicles.Positions);
            ref double headways = ref MemoryMarshal.GetReference(vehicles.Headways);
            ref double keys = ref MemoryMarshal.GetReference(vehicles.Keys);
            T least = TLanes.All(a), reach = TLanes.All(courant), one = TLanes.All(1), inside = TLanes.All(Math.BitDecrement(1));
            var draws = new Draws<TLanes, T>(hops.GetValueOrDefault());
            bool redraw = hops.HasValue;
            int count = vehicles.Count, leaving = 0;
            int[] found = leavers;

            // Leavers are gathered as bits, 64 vehicles at a time, so that no branch depends on one vehicle.
            for (int start = 0; start < count; start += 64)
            {
                int width = Math.Min(64, count - start);
                ulong crossed = 0;
                for (int lane = 0; lane < width; lane += TLanes.Count)
                {
                    nuint i = (nuint)(start + lane);
                    T headway = TLanes.Load(ref headways, i), position = TLanes.Load(ref positions, i);
                    if (redraw)
                    {
                        position = TLanes.Subtract(draws.OneToTwo(draws.Of(TLanes.Load(ref keys, i))), one);
                    }

                    position = TLanes.MultiplyAdd(reach, TLanes.Divide(headway, TLanes.Add(least, headway)), position);
                    TLanes.Store(position, ref positions, i);
                    crossed |= TLanes.MaskBits(TLanes.Less(inside, position)) << lane;
                }

                for (crossed &= ulong.MaxValue >> (64 - width); crossed != 0; crossed &= crossed - 1)
                {
                    found[leaving++] = start + BitOperations.TrailingZeroCount(crossed);
                }
            }

            Leaving = leaving;
        }
    }
}
