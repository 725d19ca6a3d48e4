namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// When an interaction can never make a headway negative: a &gt; 1, ν &gt; a²/(a²−1) and η ≥ 1/a² + 1/ν − 1,
/// with η uniform on ±√(3σ²). What breaks these is refused, since clipping s' would change the model.
/// </summary>
public static class Admissibility
{
    /// <summary>The largest admissible ε under the default scaling, the root of √(3ε) = 1 − 2ε, rounded down.</summary>
    public const double LargestEpsilon = 0.1569;

    /// <summary>What the conditions are on. The bound on each depends on those before it.</summary>
    public static IReadOnlyList<Parameter> Parameters { get; } = [Parameter.A, Parameter.Nu, Parameter.Sigma2];

    internal static IEnumerable<Objection> Check(Scenario scenario)
    {
        // The conditions are those of the paper's rule. A user's own is checked at each interaction.
        if (scenario.Rule is not null)
        {
            yield break;
        }

        double a = scenario.A;
        double nu = scenario.Nu;
        double roomForNoise = 1 - (1 / (a * a)) - (1 / nu);
        if (a <= 1)
        {
            yield return new(Parameter.A,
                $"a {a:G6} is too small: an interaction could make a headway negative. Use more than 1.");
        }
        else if (roomForNoise <= 0)
        {
            double least = a * a / ((a * a) - 1);
            yield return new(Parameter.Nu,
                $"nu {nu:G6} is too small: the control could make a headway negative. Use more than {least:G6}.");
        }
        else if (Math.Sqrt(3 * scenario.Sigma2) > roomForNoise)
        {
            double most = roomForNoise * roomForNoise / 3;
            yield return new(Parameter.Sigma2,
                $"sigma2 {scenario.Sigma2:G6} is too large: the noise could make a headway negative. "
                + $"Use less than {most:G6}.");
        }
    }
}
