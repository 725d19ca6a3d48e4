using FtlOrleans.Kinetics;
using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Tests;

/// <summary>
/// One jump of density on the open road from −4 to 4, with the exact statistics of the first-order model. The entropy
/// solution follows the hull of the flux between the two densities, and each corner of the hull fills the stretch
/// between the speeds of its two chords. No mesh is involved.
/// </summary>
internal sealed record RiemannProblem(double Left, double Right, double Place, double A, double P, double Time)
{
    private const double End = 4;

    /// <summary>The hull's error falls with the square of this.</summary>
    private const int States = 2000;

    /// <summary>A spec without its cells.</summary>
    public string Text => FormattableString.Invariant($$"""
        solver: first-order
        a: {{A}}
        p: [0, {{P}}]
        times: {{Time}}
        road: {boundary: open}
        initial: [{from: {{-End}}, to: {{Place}}, rho: {{Left}}}, {from: {{Place}}, to: {{End}}, rho: {{Right}}}]

        """);

    /// <summary>The statistics of the speed and the flux at <see cref="P"/>, and both effects, by column.</summary>
    public Dictionary<string, double> Solve()
    {
        var baseline = StatisticsAt(p: 0);
        var values = StatisticsAt(P);
        foreach (var effect in Effect.All)
        {
            double ratio = values[effect.Statistic.Name] / baseline[effect.Statistic.Name];
            values[effect.Column] = effect.IsReduction ? 1 - ratio : ratio - 1;
        }

        return values;
    }

    private static double WaveSpeed(State behind, State ahead) =>
        ((ahead.Density * ahead.Speed) - (behind.Density * behind.Speed)) / (ahead.Density - behind.Density);

    private Dictionary<string, double> StatisticsAt(double p)
    {
        var hull = Hull(p);
        double Edge(State behind, State ahead) => Math.Clamp(Place + (Time * WaveSpeed(behind, ahead)), -End, End);

        double[] edges = [-End, .. hull.Zip(hull.Skip(1), Edge), End];
        double[] masses = [.. hull.Select((state, i) => state.Density * (edges[i + 1] - edges[i]))];
        double Mean(Func<State, double> value) =>
            hull.Zip(masses, (state, mass) => mass * value(state)).Sum() / masses.Sum();

        double speed = Mean(state => state.Speed);
        double local = Mean(state => Equilibrium.SpeedVariance(state.Density, p, A));
        return new()
        {
            ["mean_speed"] = speed,
            ["speed_variance"] = local + Mean(state => (state.Speed - speed) * (state.Speed - speed)),
            ["local_speed_variance"] = local,
            ["flux"] = speed * masses.Sum() / (2 * End),
        };
    }

    /// <summary>The states that appear, from left to right: each wave is faster than the one behind it.</summary>
    private List<State> Hull(double p)
    {
        List<State> hull = [];
        for (int i = 0; i <= States; i++)
        {
            double density = double.Lerp(Left, Right, (double)i / States);
            var next = new State(density, Equilibrium.MeanSpeed(density, p, A));
            while (hull.Count > 1 && WaveSpeed(hull[^2], hull[^1]) >= WaveSpeed(hull[^1], next))
            {
                hull.RemoveAt(hull.Count - 1);
            }

            hull.Add(next);
        }

        return hull;
    }

    private sealed record State(double Density, double Speed);
}
