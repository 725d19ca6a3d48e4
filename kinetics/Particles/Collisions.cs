using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FtlOrleans.Kinetics;

/// <summary>
/// The interactions of one cell in one step, as sweeps. In a sweep, vehicle i meets vehicle (i+k) mod n for one random k,
/// reading old headways and writing new ones. After the whole sweeps comes one in which each vehicle takes part with the
/// probability left over, so that its expected number of interactions is exactly <paramref name="Expected"/>.
/// </summary>
/// <param name="Scenario">The parameters of the interaction.</param>
/// <param name="Expected">Interactions per vehicle, ρΔt/κ.</param>
/// <param name="DesiredHeadway">s_d.</param>
/// <param name="Draws">The step's counter for the vehicles' draws; the same in every cell, so that noise follows a vehicle.</param>
/// <param name="Leaders">The counter for this cell's shifts k.</param>
internal readonly record struct Collisions(Scenario Scenario, double Expected, double DesiredHeadway, ulong Draws, ulong Leaders)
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

        var scratch = ArrayPool<double>.Shared.Rent(count + Lanes.Padding);
        var loop = new Loop(this, vehicles, scratch, first, done);
        Lanes.Run(ref loop);
        ArrayPool<double>.Shared.Return(scratch);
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

    private struct Loop(Collisions step, Vehicles vehicles, double[] scratch, long first, long end) : ILoop
    {
        public long Computed { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<TLanes, T>()
            where TLanes : ILanes<T>
        {
            int count = vehicles.Count;
            double[] before = vehicles.Headways, after = scratch;
            for (long sweep = first; sweep < end; sweep++)
            {
                // The padding repeats the start, so that a vector of leaders may run over the end.
                for (int i = 0; i < TLanes.Count; i++)
                {
                    before[count + i] = before[i];
                }

                Computed += sweep + 1 <= step.Expected
                    ? Sweep<TLanes, T, Whole>(before, after, sweep, 1)
                    : Sweep<TLanes, T, Partial>(before, after, sweep, step.Expected - sweep);
                (before, after) = (after, before);
            }

            if (before == scratch)
            {
                before.AsSpan(0, count).CopyTo(after);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        private readonly int Sweep<TLanes, T, TKind>(double[] before, double[] after, long sweep, double share)
            where TLanes : ILanes<T>
            where TKind : ISweepKind
        {
            const double Words = 1L << 32;
            nuint count = (nuint)vehicles.Count;
            nuint shift = 1 + (nuint)Math.BigMul(Noise.Derive(step.Leaders, (ulong)sweep), count - 1, out _);
            var interaction = new Interaction<TLanes, T>(step.Scenario, step.DesiredHeadway);
            T counter = TLanes.All(Noise.Derive(step.Draws, (ulong)sweep).AsLane());
            T takesPart = TLanes.All(((ulong)(share * Words)).AsLane());
            T isAssisted = TLanes.All(((ulong)(share * step.Scenario.P * Words)).AsLane());
            T lowHalf = TLanes.All(0xffffffffUL.AsLane()), one = TLanes.All(1);
            ref double source = ref MemoryMarshal.GetArrayDataReference(before);
            ref double target = ref MemoryMarshal.GetArrayDataReference(after);
            ref double keys = ref MemoryMarshal.GetArrayDataReference(vehicles.Keys);
            int computed = 0;
            ulong lastActive = 0;
            nuint i = 0, ahead = shift;
            for (nuint stop = count - shift; i < count; stop = count, ahead -= count)
            {
                for (; i < stop; i += (nuint)TLanes.Count, ahead += (nuint)TLanes.Count)
                {
                    // One draw serves both: its high bits are η, and its low half decides Θ and who takes part.
                    T draw = Noise.Mix<TLanes, T>(TLanes.AddWords(TLanes.Load(ref keys, i), counter));
                    T chance = TLanes.And(draw, lowHalf), own = TLanes.Load(ref source, i);
                    T next = interaction.Apply(
                        own, TLanes.Load(ref source, ahead), TLanes.LessWords(chance, isAssisted), TLanes.Or(TLanes.ShiftRight(draw, 12), one));
                    if (TKind.IsPartial)
                    {
                        T active = TLanes.LessWords(chance, takesPart);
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
