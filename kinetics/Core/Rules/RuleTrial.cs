namespace FtlOrleans.Kinetics.Core;

/// <summary>What a rule does on a spread of states, before any run. A fault is what would fail a run.</summary>
/// <param name="Tried">How many sets of inputs were tried.</param>
/// <param name="Faults">How many of them gave a fault.</param>
/// <param name="FirstFault">The first one, in the words of a failed run.</param>
/// <param name="FailsAtStart">Whether that lies among the starting states. A run may never reach the others.</param>
public sealed record RuleTrial(int Tried, int Faults, string? FirstFault, bool FailsAtStart)
{
    private const int MostStarts = 3;

    /// <summary>How near a draw comes to the ends of its range.</summary>
    private const double Edge = 1.0 / (1L << 33);

    private static readonly double[] Shares = [0.001, 0.1, 0.3, 0.5, 0.7, 0.9, 0.999];
    private static readonly double[] AnySpeeds = [0, 0.001, 0.02, 0.2, 0.5, 0.8, 0.98, 0.999, 1];
    private static readonly double[] AnyHeadways = [1e-6, 0.001, 0.1, 0.5, 1, 3, 10, 100, 1e4];

    /// <summary>Tries nothing if the scenario has no rule, or no s_d at its start.</summary>
    public static RuleTrial Of(Scenario scenario)
    {
        var trial = new RuleTrial(0, 0, null, false);
        if (scenario.Rule is not { } rule || scenario.WhyNoDesiredHeadway() is not null)
        {
            return trial;
        }

        // The lightest and the densest traffic, and some between.
        var starts = scenario.Starts.Distinct().OrderBy(start => start.Density).ToList();
        int count = Math.Min(starts.Count, MostStarts);
        var chosen = Enumerable.Range(0, count).Select(i => starts[i * (starts.Count - 1) / Math.Max(1, count - 1)]);
        foreach (var (density, law) in chosen)
        {
            trial = trial.After(scenario, density, StatesOf(scenario, density, law));
        }

        trial = trial with { FailsAtStart = trial.Faults > 0 };
        foreach (var (density, _) in chosen)
        {
            trial = trial.After(scenario, density, rule.State == RuleState.Speed ? AnySpeeds : AnyHeadways);
        }

        return trial;
    }

    private static double[] StatesOf(Scenario scenario, double density, InitialHeadways law)
    {
        double StateAt(double share) => law.Equilibrium
            ? law.Mean(density, scenario) * EquilibriumSampler.For(scenario.P).Quantile(share)
            : law.Min + ((law.Max - law.Min) * share);

        return [.. Shares.Select(StateAt).Distinct()];
    }

    /// <summary>The cell with each combination of the draws that the rule reads, their extremes included.</summary>
    private static IEnumerable<Variables> WithDraws(Scenario scenario, Variables cell)
    {
        var next = scenario.Rule!.Next;
        double noise = Math.Sqrt(3 * scenario.Sigma2) * (1 - (2 * Edge));
        double[] possibleThetas = scenario.P is 0 or 1 ? [scenario.P] : [0, 1];
        double[] thetas = next.Uses(Operation.Theta) ? possibleThetas : [0];
        double[] etas = next.Uses(Operation.Eta) ? [0, -noise, noise] : [0];
        double[] uniforms = next.Uses(Operation.Uniform) ? [0.5, 0.25, 0.75, Edge, 1 - Edge] : [0];
        return from theta in thetas
               from eta in etas
               from uniform in uniforms
               select cell with { Theta = theta, Eta = eta, Uniform = uniform };
    }

    /// <summary>For each set of inputs, its fault or null. A fault is worded only if it is asked for.</summary>
    private static IEnumerable<Func<string>?> Attempts(Scenario scenario, Variables cell, double[] states)
    {
        var rule = scenario.Rule!;
        var interactions = from draws in WithDraws(scenario, cell)
                           from state in states
                           from leader in states
                           select draws with { State = state, Leader = leader };
        foreach (var inputs in interactions)
        {
            double next = rule.Next.Evaluate(inputs, scenario.Values);
            bool isFault = scenario.Discards ? double.IsNaN(next) : !RuleFaults.IsInRange(next, rule.LargestState);
            yield return isFault ? () => RuleFaults.OfNext(rule, inputs, next) : null;
        }

        if (rule.Speed is { } formula)
        {
            foreach (var inputs in states.Select(state => cell with { State = state }))
            {
                double speed = formula.Evaluate(inputs, scenario.Values);
                yield return RuleFaults.IsInRange(speed, 1) ? null : () => RuleFaults.OfSpeed(formula, inputs, speed);
            }
        }
    }

    /// <summary>This trial, and then every pair of some states at one density.</summary>
    private RuleTrial After(Scenario scenario, double density, double[] states)
    {
        var cell = new Variables(Density: density, DesiredHeadway: scenario.DesiredHeadwayAround(density));
        var attempts = Attempts(scenario, cell, states).ToList();
        var faults = attempts.OfType<Func<string>>().ToList();
        return this with
        {
            Tried = Tried + attempts.Count,
            Faults = Faults + faults.Count,
            FirstFault = FirstFault ?? faults.FirstOrDefault()?.Invoke(),
        };
    }
}
