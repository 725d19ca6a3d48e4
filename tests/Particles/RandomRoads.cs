namespace FtlOrleans.Tests;

/// <summary>
/// Admissible one-point specs with awkward sizes: empty cells, lone vehicles, one-cell roads, and counts off the
/// vector width.
/// </summary>
internal static class RandomRoads
{
    public static string Spec(Random random)
    {
        T One<T>(params T[] choices) => choices[random.Next(choices.Length)];
        double Between(double low, double high) => Math.Round(low + ((high - low) * random.NextDouble()), 4);

        double split = Between(-0.9, 1.5);
        return $$$"""
            p: {{{One(0, 1, Between(0, 1))}}}
            mu: {{{One(0, 1, Between(0, 1))}}}
            epsilon: {{{One(0.1569, 0.001, Between(0.002, 0.15))}}}
            particles: {{{One(2, 3, 7, 9, 17, 63, 65, random.Next(100, 3000), random.Next(3000, 20_000))}}}
            cells: {{{One(1, 2, 3, 8, 9, random.Next(10, 60))}}}
            scheme: {{{One("local", "local", "look-ahead")}}}
            seed: {{{random.Next()}}}
            replicates: 1
            times: [{{{One(0, Between(0.01, 1))}}}, {{{Between(1.1, 6)}}}]
            road: {from: -1, to: 2, boundary: {{{One("periodic", "periodic", "open")}}}}
            initial:
              - from: -1
                to: {{{split}}}
                rho: {{{Between(0.05, 1)}}}
                headway: {min: 0, max: {{{One(0.001, 1, 50)}}}}
              - from: {{{One(split, 1.6)}}}
                to: {{{One(1.7, 2)}}}
                rho: {{{Between(0.05, 0.95)}}}
                headway: equilibrium
            """;
    }
}
