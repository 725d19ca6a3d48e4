using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// The interactions of one cell in one step, as sweeps. In a sweep, vehicle i meets vehicle (i+k) mod n for one random k,
/// reading old headways and writing new ones. After the whole sweeps comes one in which each vehicle takes part with the
/// probability left over, so that its expected number of interactions is exactly <paramref name="Expected"/>.
/// </summary>
/// <param name="Scenario">The parameters of the interaction.</param>
/// <param name="Expected">Interactions per vehicle, ρΔt/κ.</param>
/// <param name="DesiredHeadway">s_d.</param>
/// <param name="Counter">The step's counter for the vehicles' draws; the same in every cell, so that noise follows a vehicle.</param>
/// <param name="Leaders">The counter for this cell's shifts k.</param>
public readonly record struct Collisions(Scenario Scenario, double Expected, double DesiredHeadway, ulong Counter, ulong Leaders)
{
    /// <summary>The work of one slice, in interactions: a few milliseconds.</summary>
    private const int Slice = 4_000_000;

    public long Sweeps => (long)Math.Ceiling(Expected);

    /// <summary>Runs a slice of the sweeps from <paramref name="done"/> on, advances it, and returns the interactions computed.</summary>
    public long RunSlice(Vehicles vehicles, ref long done)
    {
        int count = vehicles.Count;
        long first = done;
        done = count < 2 ? Sweeps : Math.Min(Sweeps, first + 1 + (Slice / (count + 32)));
        if (count < 2 || first == done)
        {
            return 0;
        }

        var loop = new Loop(this, vehicles, first, done);
        Lanes.Run(ref loop);
        return loop.Computed;
    }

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

    private struct Loop(Collisions step, Vehicles vehicles, long first, long end) : ILoop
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
                    ? Sweep<TLanes, T, Whole>(sweep, 1) : Sweep<TLanes, T, Partial>(sweep, step.Expected - sweep);
                vehicles.TakeNextHeadways();
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        private readonly int Sweep<TLanes, T, TKind>(long sweep, double share)
            where TLanes : ILanes<T>
            where TKind : ISweepKind
        {
            nuint count = (nuint)vehicles.Count;
            nuint shift = 1 + (nuint)Math.BigMul(Noise.Derive(step.Leaders, (ulong)sweep), count - 1, out _);
            var interaction = new Interaction<TLanes, T>(step.Scenario, step.DesiredHeadway);
            var draws = new Draws<TLanes, T>(Noise.Derive(step.Counter, (ulong)sweep));
            T takesPart = Draws<TLanes, T>.Threshold(share), isAssisted = Draws<TLanes, T>.Threshold(share * step.Scenario.P);
            ref double source = ref MemoryMarshal.GetReference(vehicles.Headways);
            ref double target = ref MemoryMarshal.GetReference(vehicles.NextHeadways);
            ref double keys = ref MemoryMarshal.GetReference(vehicles.Keys);
            int computed = 0;
            ulong lastActive = 0;
            nuint i = 0, ahead = shift;
            for (nuint stop = count - shift; i < count; stop = count, ahead -= count)
            {
                for (; i < stop; i += (nuint)TLanes.Count, ahead += (nuint)TLanes.Count)
                {
                    // One draw serves both: its low half is η, and its high half decides Θ and who takes part.
                    T draw = draws.Of(TLanes.Load(ref keys, i)), own = TLanes.Load(ref source, i);
                    T next = interaction.Apply(own, TLanes.Load(ref source, ahead),
                        TLanes.LessWords(draw, isAssisted), draws.OneToTwo(draw));
                    if (TKind.IsPartial)
                    {
                        T active = TLanes.LessWords(draw, takesPart);
                        next = TLanes.Select(active, next, own);
                        lastActive = TLanes.MaskBits(active);
                        computed += BitOperations.PopCount(lastActive);
                    }

                    TLanes.Store(next, ref target, i);
                }
            }

            int inPadding = BitOperations.PopCount(lastActive >> (TLanes.Count - (int)(i - count)));
            return TKind.IsPartial ? computed - inPadding : (int)count;
        }
    }
}
