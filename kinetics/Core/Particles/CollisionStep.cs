using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// The paper's collision step, ∂f/∂t = Q(f, f)/κ, in one cell over one time step, by Monte Carlo. Each vehicle goes
/// through ρΔt/κ <see cref="Interaction{TLanes, T}"/>s on average, each with a leader from the same cell.
/// </summary>
/// <remarks>
/// The interactions come in sweeps over the vehicles. In a sweep, vehicle i meets vehicle (i+k) mod n for one random
/// shift k, reading old headways and writing new ones. After the whole sweeps comes a partial one for what is left
/// over. With 2.3 interactions expected, there are two whole sweeps and one that a vehicle joins with probability 0.3.
/// </remarks>
/// <param name="Scenario">The parameters of the interaction.</param>
/// <param name="Expected">Interactions per vehicle, ρΔt/κ.</param>
/// <param name="DesiredHeadway">s_d.</param>
/// <param name="DrawCounter">The counter for the draws. All cells share it, so that noise follows a vehicle.</param>
/// <param name="ShiftCounter">The counter for this cell's shifts k.</param>
internal readonly record struct CollisionStep(
    Scenario Scenario, double Expected, double DesiredHeadway, ulong DrawCounter, ulong ShiftCounter)
{
    /// <summary>The work of one slice: a few milliseconds.</summary>
    private const int InteractionsInSlice = 4_000_000;

    /// <summary>Starting a sweep takes about as long as this many interactions.</summary>
    private const int SweepOverhead = 32;

    public long Sweeps => (long)Math.Ceiling(Expected);

    /// <summary>Runs the next slice of sweeps, counts them as done, and returns the interactions computed.</summary>
    public long RunSlice(Vehicles vehicles, ref long sweepsDone)
    {
        // A lone vehicle has no leader.
        if (vehicles.Count < 2)
        {
            sweepsDone = Sweeps;
            return 0;
        }

        long first = sweepsDone;
        sweepsDone = Math.Min(Sweeps, first + 1 + (InteractionsInSlice / (vehicles.Count + SweepOverhead)));
        if (first == sweepsDone)
        {
            return 0;
        }

        var loop = new SweepLoop(this, vehicles, first, sweepsDone);
        Lanes.Run(ref loop);
        return loop.Computed;
    }

    /// <summary>The kind is a type, so that a whole sweep is compiled without the partial one's work.</summary>
    private interface ISweepKind
    {
        static abstract bool IsPartial { get; }
    }

    private readonly struct Whole : ISweepKind
    {
        public static bool IsPartial => false;
    }

    private readonly struct Partial : ISweepKind
    {
        public static bool IsPartial => true;
    }

    private struct SweepLoop(CollisionStep step, Vehicles vehicles, long first, long end) : ILoop
    {
        public long Computed { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<TLanes, T>()
            where TLanes : ILanes<T>
        {
            for (long sweep = first; sweep < end; sweep++)
            {
                // The padding repeats the start, so that a vector of leaders may run over the end.
                var headways = vehicles.Headways;
                for (int i = 0; i < TLanes.Count; i++)
                {
                    headways[vehicles.Count + i] = headways[i];
                }

                Computed += sweep + 1 <= step.Expected
                    ? Sweep<TLanes, T, Whole>(sweep, share: 1)
                    : Sweep<TLanes, T, Partial>(sweep, share: step.Expected - sweep);
                vehicles.TakeNextHeadways();
            }
        }

        /// <summary>One sweep, which a vehicle joins with the given probability. Returns how many did.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        private readonly int Sweep<TLanes, T, TKind>(long sweep, double share)
            where TLanes : ILanes<T>
            where TKind : ISweepKind
        {
            nuint count = (nuint)vehicles.Count;

            // The high word of a random word times n − 1 is uniform on 0 to n − 2.
            nuint shift = 1 + (nuint)Math.BigMul(Noise.Derive(step.ShiftCounter, (ulong)sweep), count - 1, out _);
            var interaction = new Interaction<TLanes, T>(step.Scenario, step.DesiredHeadway);
            var draws = new Draws<TLanes, T>(Noise.Derive(step.DrawCounter, (ulong)sweep));
            T takesPartBelow = Draws<TLanes, T>.Threshold(share);
            T assistedBelow = Draws<TLanes, T>.Threshold(share * step.Scenario.P);
            ref double source = ref MemoryMarshal.GetReference(vehicles.Headways);
            ref double target = ref MemoryMarshal.GetReference(vehicles.NextHeadways);
            ref double keys = ref MemoryMarshal.GetReference(vehicles.Keys);
            int computed = 0;
            ulong lastActive = 0;
            nuint i = 0;
            nuint leader = shift;
            nuint stop = count - shift;

            // Two passes: until the leaders reach the end of the column, then with leaders from its start.
            while (i < count)
            {
                for (; i < stop; i += (nuint)TLanes.Count, leader += (nuint)TLanes.Count)
                {
                    // One draw serves both: its low half is η, and its high half decides Θ and who takes part.
                    T draw = draws.Of(TLanes.Load(ref keys, i));
                    T own = TLanes.Load(ref source, i);
                    T ahead = TLanes.Load(ref source, leader);
                    T assisted = TLanes.LessWords(draw, assistedBelow);
                    T next = interaction.Apply(own, ahead, assisted, draws.OneToTwo(draw));
                    if (TKind.IsPartial)
                    {
                        T active = TLanes.LessWords(draw, takesPartBelow);
                        next = TLanes.Select(active, next, own);
                        lastActive = TLanes.MaskBits(active);
                        computed += BitOperations.PopCount(lastActive);
                    }

                    TLanes.Store(next, ref target, i);
                }

                stop = count;
                leader -= count;
            }

            // The last vector may have run into the padding, whose lanes are no vehicles.
            int inPadding = BitOperations.PopCount(lastActive >> (TLanes.Count - (int)(i - count)));
            return TKind.IsPartial ? computed - inPadding : (int)count;
        }
    }
}
