using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// The paper's transport step, ∂f/∂t + v(s)·∂f/∂x = 0, solved exactly: each vehicle moves by v·Δt, and those that leave
/// their cell are taken out. Under <see cref="Scheme.LookAhead"/> positions are forgotten: each step draws them afresh,
/// so a vehicle hops to the next cell with probability v·Δt/Δx.
/// </summary>
internal static class Transport
{
    /// <summary>Moves a cell's vehicles, and returns those that leave it.</summary>
    /// <param name="vehicles">The vehicles of one cell.</param>
    /// <param name="ruleSpeeds">What <see cref="RuleSpeeds.Of"/> gives for them.</param>
    /// <param name="a">The least time headway.</param>
    /// <param name="courant">Δt/Δx.</param>
    /// <param name="hopCounter">The counter that draws positions afresh, or null to keep them.</param>
    public static Batch Move(
        Vehicles vehicles, ReadOnlySpan<double> ruleSpeeds, double a, double courant, ulong? hopCounter)
    {
        if (vehicles.Count == 0)
        {
            return Batch.Empty;
        }

        var leavers = ArrayPool<int>.Shared.Rent(vehicles.Count);
        var loop = new MoveLoop(vehicles, a, courant, hopCounter, leavers) { RuleSpeeds = ruleSpeeds };
        Lanes.Run(ref loop);
        var batch = Batch.Rent(loop.Leaving);
        vehicles.Extract(leavers.AsSpan(0, batch.Count), batch.Packed);
        ArrayPool<int>.Shared.Return(leavers);
        return batch;
    }

    /// <summary>Moves every vehicle, and lists the indices of the leavers in ascending order.</summary>
    private ref struct MoveLoop(Vehicles vehicles, double a, double courant, ulong? hopCounter, int[] leavers) : ILoop
    {
        /// <summary>Leavers are gathered as the bits of one word, so that no branch depends on one vehicle.</summary>
        private const int GroupSize = 64;

        public ReadOnlySpan<double> RuleSpeeds { get; init; }

        public int Leaving { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<TLanes, T>()
            where TLanes : ILanes<T>
        {
            ref double positions = ref MemoryMarshal.GetReference(vehicles.Positions);
            bool hasSpeeds = !RuleSpeeds.IsEmpty;
            ref double states = ref MemoryMarshal.GetReference(hasSpeeds ? RuleSpeeds : vehicles.Headways);
            ref double keys = ref MemoryMarshal.GetReference(vehicles.Keys);
            T leastTimeHeadway = TLanes.All(a);
            T reach = TLanes.All(courant);
            T one = TLanes.All(1);
            T lastInside = TLanes.All(Math.BitDecrement(1));
            var draws = new Draws<TLanes, T>(hopCounter.GetValueOrDefault());

            // Locals stay in registers, where the struct's fields would be read again in every round.
            bool redraw = hopCounter.HasValue;
            int count = vehicles.Count;
            int leaving = 0;
            int[] indices = leavers;
            for (int start = 0; start < count; start += GroupSize)
            {
                int width = Math.Min(GroupSize, count - start);
                ulong crossed = 0;
                for (int lane = 0; lane < width; lane += TLanes.Count)
                {
                    nuint i = (nuint)(start + lane);
                    T state = TLanes.Load(ref states, i);
                    T position = TLanes.Load(ref positions, i);
                    if (redraw)
                    {
                        position = TLanes.Subtract(draws.OneToTwo(draws.Of(TLanes.Load(ref keys, i))), one);
                    }

                    T speed = hasSpeeds ? state : TrafficLaws.Speed<TLanes, T>(state, leastTimeHeadway);
                    position = TLanes.MultiplyAdd(reach, speed, position);
                    TLanes.Store(position, ref positions, i);
                    crossed |= TLanes.MaskBits(TLanes.Less(lastInside, position)) << lane;
                }

                // The last vector may have run into the padding, whose bits are no vehicles.
                crossed &= ulong.MaxValue >> (GroupSize - width);
                while (crossed != 0)
                {
                    indices[leaving++] = start + BitOperations.TrailingZeroCount(crossed);
                    crossed &= crossed - 1; // Clears the lowest bit.
                }
            }

            Leaving = leaving;
        }
    }
}
