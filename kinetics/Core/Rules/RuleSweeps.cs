using System.Runtime.CompilerServices;

namespace FtlOrleans.Kinetics.Core;

/// <summary>The sweeps of a <see cref="CollisionStep"/>, from one up to another, under a user's rule.</summary>
internal struct RuleSweeps(CollisionStep step, CompiledFormula next, Vehicles vehicles, long first, long end) : ILoop
{
    public InteractionCounts Counts { get; private set; }

    /// <exception cref="ArithmeticException">An interaction left the state's range, or gave NaN.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<TLanes, T>()
        where TLanes : ILanes<T>
    {
        var scenario = step.Scenario;
        var rule = scenario.Rule!;
        Span<double> hoisted = stackalloc double[next.HoistedLength];
        next.Hoist(hoisted, new(Density: step.Density, DesiredHeadway: step.DesiredHeadway), scenario.Values);
        double p = scenario.P;
        double noiseBound = Math.Sqrt(3 * scenario.Sigma2);
        bool isPerVehicle = scenario.Assist == Assist.PerVehicle;
        var always = (isPerVehicle ? PassOptions.PerVehicle : PassOptions.None)
            | (scenario.Discards ? PassOptions.Discard : PassOptions.None);
        for (long sweep = first; sweep < end; sweep++)
        {
            bool isWhole = sweep + 1 <= step.Expected;
            double share = isWhole ? 1 : step.Expected - sweep;
            var options = isWhole ? always : always | PassOptions.Partial;
            var pass = new Pass
            {
                Vehicles = vehicles,
                Hoisted = hoisted,
                Largest = rule.LargestState,
                Shift = step.ShiftIn(sweep, (nuint)vehicles.Count),
                DrawCounter = step.DrawCounterIn(sweep),
                Share = share,
                AssistedShare = isPerVehicle ? p : share * p,
                NoiseBound = noiseBound,
            };
            vehicles.RepeatStartInPadding<TLanes, T>();
            var outcome = next.Loop<TLanes, T>(options)(pass);
            if (outcome.IsSuspect)
            {
                ThrowAtFirstFault(pass, options);
            }

            Counts += new InteractionCounts(isWhole ? vehicles.Count : outcome.Joined, outcome.Discarded);
            vehicles.TakeNextHeadways();
        }
    }

    private readonly void ThrowAtFirstFault(in Pass pass, PassOptions options)
    {
        int vehicle = RuleFaults.FirstOutside(pass);
        if (vehicle >= 0)
        {
            var inputs = PassCursor<ScalarLanes, double>.VariablesOf(pass, vehicle, options) with
            {
                Density = step.Density,
                DesiredHeadway = step.DesiredHeadway,
            };
            double result = vehicles.NextHeadways[vehicle];
            throw new ArithmeticException(RuleFaults.OfNext(step.Scenario.Rule!, inputs, result));
        }
    }
}
