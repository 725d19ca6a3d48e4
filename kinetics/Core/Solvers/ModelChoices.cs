namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// Which solvers can follow a rule or <see cref="Assist.PerVehicle"/>. Both change single interactions, so they need
/// particles that interact. Any other model is derived from the paper's rule, and would ignore them.
/// </summary>
internal static class ModelChoices
{
    private const string UseParticles = "Use solver kinetic or homogeneous";

    public static IEnumerable<Objection> Check(Scenario scenario)
    {
        if (scenario.Rule is not null && !scenario.HasParticles)
        {
            yield return new(Parameter.Solver,
                $"the {scenario.Solver} solver cannot follow a rule: its equations come from the paper's own. "
                + $"{UseParticles}, or remove rule.");
        }
        else if (scenario.Rule is not null && scenario.Knudsen == 0)
        {
            yield return new(Parameter.Knudsen,
                "knudsen 0 cannot follow a rule: it draws from the paper's equilibrium in place of any interaction. "
                + "Use a small knudsen above 0, or remove rule.");
        }

        if (scenario.Assist == Assist.PerVehicle && WhyNotPerVehicle(scenario) is { } cause)
        {
            yield return new(Parameter.Assist, $"{cause}, or assist: per-interaction.");
        }
    }

    private static string? WhyNotPerVehicle(Scenario scenario)
    {
        if (!scenario.HasParticles)
        {
            return $"the {scenario.Solver} solver cannot follow assist: per-vehicle, since it has no single vehicles. "
                + UseParticles;
        }

        if (scenario.Knudsen == 0)
        {
            return "knudsen 0 cannot follow assist: per-vehicle, since it draws every vehicle from one equilibrium. "
                + "Use a small knudsen above 0";
        }

        return scenario.Rule is { } rule && !rule.Next.Uses(Operation.Theta)
            ? "assist: per-vehicle would change nothing, since the rule's next does not read theta. Use theta there"
            : null;
    }
}
