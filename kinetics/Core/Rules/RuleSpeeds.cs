namespace FtlOrleans.Kinetics.Core;

/// <summary>The vehicles' speeds where a rule departs from the paper's s/(a+s).</summary>
internal sealed class RuleSpeeds(Scenario scenario)
{
    private readonly CompiledFormula? formula = scenario.Rule?.Speed is { } speed ? CompiledFormula.For(speed) : null;

    /// <summary>
    /// A padded column with the speed of each vehicle of a cell, valid until they next change. It is empty under the
    /// paper's law, which the loops that need a speed work out as they go.
    /// </summary>
    /// <exception cref="ArithmeticException">A speed is not from 0 to 1.</exception>
    public ReadOnlySpan<double> Of(Vehicles vehicles, double density)
    {
        if (!scenario.HasHeadways)
        {
            return vehicles.Headways;
        }

        if (formula is null || vehicles.Count == 0)
        {
            return [];
        }

        var cell = new Variables(Density: density, DesiredHeadway: scenario.DesiredHeadwayAround(density));
        var loop = new SpeedLoop(formula, vehicles, cell, scenario.Values);
        Lanes.Run(ref loop);
        return vehicles.NextHeadways;
    }

    private readonly struct SpeedLoop(CompiledFormula speed, Vehicles vehicles, Variables cell, double[] parameters)
        : ILoop
    {
        public void Run<TLanes, T>()
            where TLanes : ILanes<T>
        {
            Span<double> hoisted = stackalloc double[speed.HoistedLength];
            speed.Hoist(hoisted, cell, parameters);
            var pass = new Pass { Vehicles = vehicles, Hoisted = hoisted, Largest = 1 };
            vehicles.RepeatStartInPadding<TLanes, T>();
            var outcome = speed.Loop<TLanes, T>(PassOptions.None)(pass);
            int vehicle = outcome.IsSuspect ? RuleFaults.FirstOutside(pass) : -1;
            if (vehicle >= 0)
            {
                var inputs = cell with { State = vehicles.Headways[vehicle] };
                double result = vehicles.NextHeadways[vehicle];
                throw new ArithmeticException(RuleFaults.OfSpeed(speed.Formula, inputs, result));
            }
        }
    }
}
