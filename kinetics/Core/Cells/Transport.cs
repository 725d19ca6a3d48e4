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
    /// <summary>Moves a cell's vehicles, adds those that leave it to a buffer, and returns how many.</summary>
    /// <param name="vehicles">The vehicles of one cell.</param>
    /// <param name="ruleSpeeds">What <see cref="RuleSpeeds.Of"/> gives for them.</param>
    /// <param name="a">The least time headway.</param>
    /// <param name="courant">Δt/Δx.</param>
    /// <param name="hopCounter">The counter that draws positions afresh, or null to keep them.</param>
    /// <param name="leavers">Gets the batch.</param>
    /// <param name="upcoming">What to bring into cache meanwhile.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Move(
        Vehicles vehicles,
        ReadOnlySpan<double> ruleSpeeds,
        double a,
        double courant,
        ulong? hopCounter,
        BatchBuffer leavers,
        Upcoming upcoming = default)
    {
        // The indices go into the spare column. A rule's speeds there are read before an index reaches them.
        var indices = MemoryMarshal.Cast<double, int>(vehicles.NextHeadways);
        var loop = new MoveLoop(vehicles, a, courant, hopCounter)
        {
            RuleSpeeds = ruleSpeeds,
            Leavers = indices,
            Fetch = new(upcoming, leavers),
        };
        Lanes.Run(ref loop);
        vehicles.Extract(indices[..loop.Leaving], leavers.Append(loop.Leaving), keepsPositions: hopCounter is null);
        return loop.Leaving;
    }

    /// <summary>Moves every vehicle, and lists the indices of the leavers in ascending order.</summary>
    private ref struct MoveLoop(Vehicles vehicles, double a, double courant, ulong? hopCounter) : ILoop
    {
        private const double LargestBelowOne = 1 - (1.0 / (1L << 53));

        public ReadOnlySpan<double> RuleSpeeds { get; init; }

        public Span<int> Leavers { get; init; }

        public UpcomingFetch Fetch { get; init; }

        public int Leaving { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Run<TLanes, T>()
            where TLanes : ILanes<T> =>
            Leaving = (hopCounter.HasValue, !RuleSpeeds.IsEmpty) switch
            {
                (false, false) => MoveAll<TLanes, T, No, No>(),
                (false, true) => MoveAll<TLanes, T, No, Yes>(),
                (true, false) => MoveAll<TLanes, T, Yes, No>(),
                (true, true) => MoveAll<TLanes, T, Yes, Yes>(),
            };

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private readonly int MoveAll<TLanes, T, TRedraws, THasSpeeds>()
            where TLanes : ILanes<T>
            where TRedraws : IChoice
            where THasSpeeds : IChoice
        {
            // This comes first: it may call a static initializer, which would push vectors out of their registers.
            var leavers = new LaneList(Leavers);
            ref double positions = ref MemoryMarshal.GetReference(vehicles.Positions);
            ref double states = ref MemoryMarshal.GetReference(THasSpeeds.Holds ? RuleSpeeds : vehicles.Headways);
            ref double keys = ref MemoryMarshal.GetReference(vehicles.Keys);
            T leastTimeHeadway = TLanes.All(a);
            T reach = TLanes.All(courant);
            T lastInside = TLanes.All(LargestBelowOne);
            var draws = new Draws<TLanes, T>(hopCounter.GetValueOrDefault());
            nuint count = (nuint)vehicles.Count;
            var fetch = Fetch;
            nuint i = 0;
            for (; i < count; i += LaneList.LanesInBlock)
            {
                fetch.Advance();
                ulong crossed = 0;
                for (int lane = 0; lane < LaneList.LanesInBlock; lane += TLanes.Count)
                {
                    nuint at = i + (nuint)lane;
                    T state = TLanes.Load(ref states, at);
                    T speed = THasSpeeds.Holds ? state : TrafficLaws.Speed<TLanes, T>(state, leastTimeHeadway);
                    T start = TRedraws.Holds
                        ? draws.Uniform(TLanes.Load(ref keys, at))
                        : TLanes.Load(ref positions, at);
                    T position = TLanes.MultiplyAdd(reach, speed, start);
                    if (!TRedraws.Holds)
                    {
                        TLanes.Store(position, ref positions, at);
                    }

                    crossed |= TLanes.MaskBits(TLanes.Less(lastInside, position)) << lane;
                }

                leavers.Add(crossed);
            }

            return leavers.Close(lanesInPadding: (int)(i - count));
        }
    }
}
