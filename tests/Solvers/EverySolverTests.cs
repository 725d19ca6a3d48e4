using FtlOrleans.Kinetics;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;
using static FtlOrleans.Tests.Cases;

namespace FtlOrleans.Tests;

[OnlyComputes]
public class EverySolverTests
{
    public static TheoryData<string> Deterministic =>
        [.. Solvers.All.Where(s => !s.Reads(default).Contains(Parameter.Particles)).Select(s => s.Name)];

    public static TheoryData<string> Every => [.. Solvers.All.Select(s => s.Name)];

    [Theory]
    [MemberData(nameof(Deterministic))]
    public void A_restored_run_continues_bit_for_bit(string solver)
    {
        var scenario = Busy(solver);
        using var first = new Run(scenario, 0);
        List<double[]> saved = [];
        while (!first.IsFinished)
        {
            saved.Add(first.Save());
            first.Advance();
        }

        foreach (double[] state in saved.Chunk((saved.Count / 6) + 1).Select(chunk => chunk[^1]))
        {
            using var second = new Run(scenario, 0, state);

            // A run that ignored the state would start again, and still reach the same result.
            Assert.Equal(state, second.Save());
            while (!second.IsFinished)
            {
                second.Advance();
            }

            Assert.Equal(Numbers(first.Result), Numbers(second.Result));
        }
    }

    /// <summary>A solver that read a parameter without declaring it would be handed wrong stored runs.</summary>
    [Theory]
    [MemberData(nameof(Every))]
    public void A_parameter_changes_the_result_and_the_run_key_just_when_the_solver_declares_it(string solver)
    {
        foreach (var closure in Enum.GetValues<Closure>())
        {
            var usual = Busy(solver) with { Closure = closure, Cells = 20, Particles = 500, Times = [1] };
            double[] result = Numbers(Run.ToEnd(usual, 0));
            var key = PointKey.Of(usual, Solvers.NumericsVersion);

            Assert.All(Parameter.All.Except([Parameter.Solver]), parameter =>
            {
                var changed = OtherValues(parameter, usual[parameter]).Select(value => usual.With(parameter, value));

                bool isDeclared = usual.Uses(parameter);
                Assert.Equal(isDeclared, changed.Any(other =>
                    IsRefused(other) || !result.SequenceEqual(Numbers(Run.ToEnd(other, 0)))));
                Assert.All(changed, other =>
                    Assert.Equal(isDeclared, key != PointKey.Of(other, Solvers.NumericsVersion)));
            });
        }
    }

    [Theory]
    [InlineData("first-order")]
    [InlineData("second-order")]
    [InlineData("kinetic")]
    public void On_any_road_the_change_in_mass_is_what_enters_less_what_leaves(string solver)
    {
        var random = new Random(1);
        T OneOf<T>(params T[] choices) => choices[random.Next(choices.Length)];

        for (int trial = 0; trial < 60; trial++)
        {
            var (cells, a, p, knudsen) = (OneOf(1, 2, 3, 37), OneOf(1.5, 10, 3000), OneOf(0, 0.5), OneOf(0, 0.01));
            var (boundary, gap) = (OneOf(Boundary.Open, Boundary.Periodic), OneOf(true, false));
            double[] densities = random.GetItems([0.001, 0.2, 0.77, 1], 2);
            double[] edges = [.. Enumerable.Range(0, 4).Select(_ => (8 * random.NextDouble()) - 4).Order()];
            edges[0] = gap ? edges[0] : -4;
            var scenario = FirstTest(solver, p, cells) with
            {
                A = a,
                Knudsen = knudsen,
                Sigma2 = 0.001,
                Particles = 2000,
                Times = [0, 1.3, 9],
                Road = new(-4, 4, boundary),
                Blocks =
                [
                    new(edges[0], edges[1], densities[0], new(4, 4)),
                    new(edges[2], gap ? edges[3] : 4, densities[1], new(0, 50)),
                ],
            };

            Assert.All(Run.ToEnd(scenario, 0).Observations, seen =>
            {
                double gained = boundary == Boundary.Open ? seen[Statistic.Inflow] - seen[Statistic.Outflow] : 0;
                Assert.Equal(scenario.Blocks.Sum(block => block.Mass) + gained, seen[Statistic.Mass], 1e-11);
                Assert.All(seen.Along(ProfileField.Density),
                    density => Assert.InRange(density, 0, solver == "first-order" ? densities.Max() + 1e-14 : 1e3));
            });
        }
    }

    [Theory]
    [InlineData("first-order", 1e-6)]
    [InlineData("kinetic", 0.02)]
    public void An_open_road_at_equilibrium_passes_the_equilibrium_flux(string solver, double tolerance)
    {
        var scenario = FirstTest(solver, 0.5, 20) with
        {
            Knudsen = 0,
            Road = new(-4, 4, Boundary.Open),
            Blocks = [new(-4, 4, 0.1, InitialHeadways.AtEquilibrium)],
        };

        var seen = scenario.Last();

        Near(3 * Equilibrium.Flux(0.1, 0.5), seen[Statistic.Inflow], tolerance);
        Near(3 * Equilibrium.Flux(0.1, 0.5), seen[Statistic.Outflow], tolerance);
    }

    [Theory]
    [InlineData(0.2, 0)]
    [InlineData(0.7, 0.8)]
    public void Particles_started_at_equilibrium_follow_its_law(double density, double p)
    {
        var scenario = Uniform("homogeneous", density, p) with
        {
            Headways = InitialHeadways.AtEquilibrium,
            Particles = 400_000,
            Times = [0],
        };
        var drawn = scenario.Last();
        var law = (scenario with { Solver = Solvers.Equilibrium }).Last();
        double[] counts = [.. drawn.Headways, .. drawn.Speeds];
        double[] expected = [.. law.Headways.Concat(law.Speeds).Select(share => share * scenario.Particles)];

        Assert.Equal(scenario.Particles, drawn.Headways.Sum());
        Assert.Equal(expected.Length, counts.Length);
        Assert.All(counts, (count, bin) => Assert.Equal(expected[bin], count, 2 + (4.5 * Math.Sqrt(expected[bin]))));
    }

    /// <summary>A solver that cannot follow a value of assist declares it, so as to refuse it.</summary>
    private static bool IsRefused(Scenario scenario) =>
        scenario.Solver.Check(scenario).Any(objection => objection.Parameter == Parameter.Assist);

    private static Scenario Busy(string solver) => FirstTest(solver, 0.5, 200) with
    {
        Density = 0.3,
        Headways = new(0, 10),
        Road = new(-2, 2.5, Boundary.Open),
        Times = [0, 0.7, 3],
    };

    /// <summary>Some admissible values other than the usual one, 0 among them where it may switch a term off.</summary>
    private static IEnumerable<double> OtherValues(Parameter parameter, double usual)
    {
        double[] candidates = parameter.Range switch
        {
            null => [.. parameter.Words.Select((_, index) => (double)index)],
            { IsWhole: true } => [usual - 1, usual + 1],
            _ => [0, usual == 0 ? 0.01 : 0.8 * usual],
        };

        // At p = 0 one closure has no solution.
        return candidates.Where(value => value != usual && parameter.Range?.Contains(value) != false)
            .Where(value => value != 0 || parameter != Parameter.P);
    }

    private static double[] Numbers(RunResult result) =>
    [
        .. result.Observations.SelectMany(seen =>
            (double[])[.. seen.Statistics, .. seen.Profile, .. seen.Headways, .. seen.Speeds]),
    ];
}
