namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// When an interaction can never make a headway negative: a &gt; 1, ν &gt; a²/(a²−1) and η ≥ 1/a² + 1/ν − 1,
/// with η uniform on ±√(3σ²). What breaks these is refused, since clipping s' would change the model.
/// </summary>
public static class Admissibility
{
    /// <summary>The largest admissible ε under the default scaling, the root of √(3ε) = 1 − 2ε, rounded down.</summary>
    public const double LargestEpsilon = 0.1569;

    public static IEnumerable<Objection> Check(Scenario scenario)
    {
        var (a, nu) = (scenario.A, scenario.Nu);
        double room = 1 - (1 / (a * a)) - (1 / nu);
        if (a <= 1)
        {
            yield return new(Inputs.A, $"a {a:G6} is too small: an interaction could make a headway negative. Use more than 1.");
        }
        else if (room <= 0)
        {
            yield return new(Inputs.Nu,
                $"nu {nu:G6} is too small: the control could make a headway negative. Use more than {a * a / ((a * a) - 1):G6}.");
        }
        else if (Math.Sqrt(3 * scenario.Sigma2) > room)
        {
            yield return new(Inputs.Sigma2,
                $"sigma2 {scenario.Sigma2:G6} is too large: the noise could make a headway negative. Use less than {room * room / 3:G6}.");
        }
    }
}
