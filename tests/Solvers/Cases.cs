using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Tests;

/// <summary>Scenarios and measures that the solvers' tests share.</summary>
internal static class Cases
{
    public static Scenario Uniform(string solver, double density, double p) =>
        new() { Solver = Solvers.Named(solver), Density = density, P = p, Headways = InitialHeadways.Around(density) };

    /// <summary>The paper's first test.</summary>
    public static Scenario FirstTest(string solver, double p, int cells) => new()
    {
        Solver = Solvers.Named(solver),
        P = p,
        Cells = cells,
        Blocks = [new(-2, 0, 0.2, new(0, 10)), new(0, 2, 0.3, new(0, 10))],
    };

    public static Observation Last(this Scenario scenario) => Run.ToEnd(scenario, 0).Observations[^1];

    public static double[] Along(this Observation seen, ProfileField field) =>
        [.. Enumerable.Range(0, seen.Cells).Select(i => seen[i, field])];

    /// <summary>The density, averaged onto 50 cells.</summary>
    public static double[] Coarse(this Observation seen) =>
        [.. seen.Along(ProfileField.Density).Chunk(seen.Cells / 50).Select(cells => cells.Average())];

    public static double L1(IEnumerable<double> one, IEnumerable<double> other, double length)
    {
        double[] first = [.. one];
        double[] second = [.. other];
        Assert.Equal(first.Length, second.Length);
        return first.Zip(second, (x, y) => Math.Abs(x - y)).Average() * length;
    }

    public static void Near(double expected, double actual, double relative) =>
        Assert.InRange(actual, expected - (Math.Abs(expected) * relative), expected + (Math.Abs(expected) * relative));

    public static void Report(string measured) => TestContext.Current.TestOutputHelper.WriteLine(measured);
}
