using FtlOrleans.Kinetics;
using FtlOrleans.Kinetics.Core;
using static FtlOrleans.Tests.Cases;

namespace FtlOrleans.Tests;

public class EverySolverTests
{
    public static TheoryData<string> Deterministic =>
        [.. Solvers.All.Where(s => !s.Uses(default).HasFlag(Inputs.Particles)).Select(s => s.Name)];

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
            while (!second.IsFinished)
            {
                second.Advance();
            }

            Assert.Equal(Numbers(first.Result), Numbers(second.Result));
        }
    }

    [Theory]
    [MemberData(nameof(Deterministic))]
    public void An_input_changes_the_result_just_when_it_is_declared(string solver)
    {
        foreach (var closure in Enum.GetValues<Closure>())
        {
            var usual = Busy(solver) with { Closure = closure, Cells = 20, Times = [1] };
            (Inputs, Scenario)[] changes =
            [
                (Inputs.P, usual with { P = 0.7 }), (Inputs.Mu, usual with { Mu = 0 }), (Inputs.A, usual with { A = 5 }),
                (Inputs.Nu, usual with { Nu = 50 }), (Inputs.Sigma2, usual with { Sigma2 = 0.02 }),
                (Inputs.Knudsen, usual with { Knudsen = 1 }),
                (Inputs.Density, usual with { Density = 0.6 }), (Inputs.Road, usual with { Cells = 21 }),
                (Inputs.Particles, usual with { Particles = 10, Seed = 2 }), (Inputs.Scheme, usual with { Scheme = Scheme.LookAhead }),
                (Inputs.Closure, usual with { Closure = 1 - closure }),
            ];
            double[] before = Numbers(Run.ToEnd(usual, 0));

            Assert.All(changes,
                change => Assert.Equal(usual.Uses(change.Item1), !before.SequenceEqual(Numbers(Run.ToEnd(change.Item2, 0)))));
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
                Blocks = [new(edges[0], edges[1], densities[0], new(4, 4)), new(edges[2], gap ? edges[3] : 4, densities[1], new(0, 50))],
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
        var scenario =
            Uniform("homogeneous", density, p) with { Headways = InitialHeadways.AtEquilibrium, Particles = 400_000, Times = [0] };
        var (drawn, law) = (scenario.Last(), (scenario with { Solver = "equilibrium" }).Last());

        Assert.All(drawn.Headways.Concat(drawn.Speeds).Zip(law.Headways.Concat(law.Speeds)), bin =>
            Assert.Equal(bin.Second * scenario.Particles, bin.First, 2 + (4.5 * Math.Sqrt(bin.Second * scenario.Particles))));
    }

    private static Scenario Busy(string solver) => FirstTest(solver, 0.5, 200) with
    {
        Density = 0.3,
        Headways = new(0, 10),
        Road = new(-2, 2.5, Boundary.Open),
        Times = [0, 0.7, 3],
    };

    private static double[] Numbers(RunResult result) =>
        [.. result.Observations.SelectMany(seen => (double[])[.. seen.Statistics, .. seen.Profile, .. seen.Headways, .. seen.Speeds])];
}
