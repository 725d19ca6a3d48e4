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
/// <param name="Next">The formula of the scenario's rule, or null for the paper's interaction.</param>
/// <param name="Expected">Interactions per vehicle, ρΔt/κ.</param>
/// <param name="Density">ρ.</param>
/// <param name="DesiredHeadway">s_d.</param>
/// <param name="DrawCounter">The counter for the draws. All cells share it, so that noise follows a vehicle.</param>
/// <param name="ShiftCounter">The counter for this cell's shifts k.</param>
internal readonly record struct CollisionStep(
    Scenario Scenario,
    CompiledFormula? Next,
    double Expected,
    double Density,
    double DesiredHeadway,
    ulong DrawCounter,
    ulong ShiftCounter)
{
    /// <summary>The work of one slice, as the estimates count it.</summary>
    private const double SecondsInSlice = 2.4e-3;

    /// <summary>Starting a sweep takes about as long as this many interactions.</summary>
    private const int SweepOverhead = 32;

    public long Sweeps => (long)Math.Ceiling(Expected);

    /// <summary>Runs the next slice of sweeps, counts them as done, and returns the interactions computed.</summary>
    public InteractionCounts RunSlice(Vehicles vehicles, ref long sweepsDone)
    {
        // A lone vehicle has no leader.
        if (vehicles.Count < 2)
        {
            sweepsDone = Sweeps;
            return default;
        }

        long first = sweepsDone;
        long left = Sweeps - first;
        sweepsDone += left <= 1 ? left : Math.Min(left, SweepsInSlice(vehicles.Count));
        if (first == sweepsDone)
        {
            return default;
        }

        if (Next is not null)
        {
            var ruleLoop = new RuleSweeps(this, Next, vehicles, first, sweepsDone);
            Lanes.Run(ref ruleLoop);
            return ruleLoop.Counts;
        }

        var loop = new SweepLoop(this, vehicles, first, sweepsDone);
        Lanes.Run(ref loop);
        return new(loop.Computed, Discarded: 0);
    }

    /// <summary>A sweep's shift k. The high word of a random word times n − 1 is uniform on 0 to n − 2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public nuint ShiftIn(long sweep, nuint count) =>
        1 + (nuint)Math.BigMul(Noise.Derive(ShiftCounter, (ulong)sweep), count - 1, out _);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong DrawCounterIn(long sweep) => Noise.Derive(DrawCounter, (ulong)sweep);

    private long SweepsInSlice(int vehicles)
    {
        double secondsPerVehicle = Next?.SecondsPerVehicle ?? ParticleCosts.CollisionSeconds;
        return 1 + (long)(SecondsInSlice / (secondsPerVehicle * (vehicles + SweepOverhead)));
    }

    private struct SweepLoop(CollisionStep step, Vehicles vehicles, long first, long end) : ILoop
    {
        public long Computed { get; private set; }

        public void Run<TLanes, T>()
            where TLanes : ILanes<T>
        {
            if (step.Scenario.Assist == Assist.PerVehicle)
            {
                Sweeps<TLanes, T, Yes>();
            }
            else
            {
                Sweeps<TLanes, T, No>();
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Sweeps<TLanes, T, TPerVehicle>()
            where TLanes : ILanes<T>
            where TPerVehicle : IChoice
        {
            for (long sweep = first; sweep < end; sweep++)
            {
                vehicles.RepeatStartInPadding<TLanes, T>();
                Computed += sweep + 1 <= step.Expected
                    ? Sweep<TLanes, T, No, TPerVehicle>(sweep, share: 1)
                    : Sweep<TLanes, T, Yes, TPerVehicle>(sweep, share: step.Expected - sweep);
                vehicles.TakeNextHeadways();
            }
        }

        /// <summary>One sweep, which a vehicle joins with the given probability. Returns how many did.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        private readonly int Sweep<TLanes, T, TPartial, TPerVehicle>(long sweep, double share)
            where TLanes : ILanes<T>
            where TPartial : IChoice
            where TPerVehicle : IChoice
        {
            nuint count = (nuint)vehicles.Count;
            nuint shift = step.ShiftIn(sweep, count);
            var interaction = new Interaction<TLanes, T>(step.Scenario, step.DesiredHeadway);
            var draws = new Draws<TLanes, T>(step.DrawCounterIn(sweep));
            T takesPartBelow = Draws<TLanes, T>.Threshold(share);
            T assistedBelow = Draws<TLanes, T>.Threshold((TPerVehicle.Holds ? 1 : share) * step.Scenario.P);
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
                    T key = TLanes.Load(ref keys, i);
                    T draw = draws.Of(key);
                    T own = TLanes.Load(ref source, i);
                    T ahead = TLanes.Load(ref source, leader);

                    // A key is a uniform word too. It never changes, so a larger p only equips more vehicles.
                    T assisted = TLanes.LessWords(TPerVehicle.Holds ? key : draw, assistedBelow);
                    T next = interaction.Apply(own, ahead, assisted, Draws<TLanes, T>.OneToTwo(draw));
                    if (TPartial.Holds)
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
            return TPartial.Holds ? computed - inPadding : (int)count;
        }
    }
}
