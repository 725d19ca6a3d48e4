using System.Runtime.CompilerServices;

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
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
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

        var loop = new SweepLoop(in this, vehicles, first, sweepsDone);
        Lanes.Run(ref loop);
        return new(loop.Computed, Discarded: 0);
    }

    /// <summary>A sweep's shift k. The high word of a random word times n − 1 is uniform on 0 to n − 2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public nuint ShiftIn(long sweep, nuint count) =>
        1 + (nuint)Math.BigMul(Noise.Derive(ShiftCounter, (ulong)sweep), count - 1, out _);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong DrawCounterIn(long sweep) => Noise.Derive(DrawCounter, (ulong)sweep);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long SweepsInSlice(int vehicles)
    {
        double secondsPerVehicle = Next?.SecondsPerVehicle ?? ParticleCosts.CollisionSeconds;
        return 1 + (long)(SecondsInSlice / (secondsPerVehicle * (vehicles + SweepOverhead)));
    }

    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref struct SweepLoop(in CollisionStep step, Vehicles vehicles, long first, long end) : ILoop
    {
        // A copy would be read as one vector before its fields' writes have landed, which stalls the processor.
        private readonly ref readonly CollisionStep step = ref step;

        public long Computed { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Run<TLanes, T>()
            where TLanes : ILanes<T> =>
            Computed = (step.Scenario.Assist == Assist.PerVehicle, step.Scenario.Mu != 1) switch
            {
                (false, false) => RunWith<TLanes, T, No, No>(),
                (false, true) => RunWith<TLanes, T, No, Yes>(),
                (true, false) => RunWith<TLanes, T, Yes, No>(),
                (true, true) => RunWith<TLanes, T, Yes, Yes>(),
            };

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private readonly long RunWith<TLanes, T, TPerVehicle, TAligns>()
            where TLanes : ILanes<T>
            where TPerVehicle : IChoice
            where TAligns : IChoice
        {
            // Only a step's last sweep can be partial.
            long endOfWhole = end <= step.Expected ? end : end - 1;
            long computed = 0;
            if (first < endOfWhole)
            {
                computed += Sweeps<TLanes, T, No, TPerVehicle, TAligns>
                    .Run(step, vehicles, first, endOfWhole, share: 1);
            }

            if (endOfWhole < end)
            {
                double share = step.Expected - endOfWhole;
                computed += Sweeps<TLanes, T, Yes, TPerVehicle, TAligns>.Run(step, vehicles, endOfWhole, end, share);
            }

            return computed;
        }
    }
}
