using FtlOrleans.Kinetics.Core;
using static FtlOrleans.Tests.Cases;
using static FtlOrleans.Tests.Expr;

namespace FtlOrleans.Tests;

[OnlyComputes]
public class DesiredHeadwayTests
{
    public static TheoryData<string> Every => [.. Solvers.All.Select(solver => solver.Name)];

    [Theory]
    [MemberData(nameof(Every))]
    public void The_paper_s_function_written_out_gives_the_default_s_bits(string solver)
    {
        var usual = FirstTest(solver, 0.5, 20) with { Density = 0.3, Headways = InitialHeadways.Unset };
        var written = usual with { DesiredHeadway = new Expr(Operation.Power, (1 / Rho) - 1, 2).ToFormula() };

        var expected = usual.WithDefaultStarts().Last();
        var actual = written.WithDefaultStarts().Last();

        Assert.Equal(expected.Statistics, actual.Statistics);
        Assert.Equal(expected.Profile, actual.Profile);
        Assert.Equal(expected.Headways, actual.Headways);
    }

    [Theory]
    [MemberData(nameof(Every))]
    public void Assisted_uniform_traffic_settles_at_the_spec_s_own_headway(string solver)
    {
        var scenario = Flat(solver, new(0, 2)) with { DesiredHeadway = (1.5 / Rho).ToFormula(), Times = [30] };

        Near(3, scenario.Last()[Statistic.MeanHeadway], scenario.HasParticles ? 0.03 : 1e-5);
    }

    [Theory]
    [MemberData(nameof(Every))]
    public void The_default_and_the_equilibrium_start_have_that_mean(string solver)
    {
        foreach (var start in (InitialHeadways[])[InitialHeadways.Unset, InitialHeadways.AtEquilibrium])
        {
            var scenario = Flat(solver, start) with { DesiredHeadway = (1.5 / Rho).ToFormula(), Times = [0] };

            Near(3, scenario.WithDefaultStarts().Last()[Statistic.MeanHeadway], scenario.HasParticles ? 0.03 : 1e-5);
        }
    }

    [Fact]
    public void A_first_order_shock_moves_at_the_speed_that_the_spec_s_own_flux_gives()
    {
        var scenario = FirstTest("first-order", 0.5, 400) with
        {
            DesiredHeadway = (20 * (1 - Rho)).ToFormula(),
            Road = new(-4, 4, Boundary.Open),
            Blocks = [new(-4, 0, 0.1, default), new(0, 4, 0.5, default)],
        };
        static double Flux(double rho) => rho * EquilibriumLaw.Paper(0.5, 10, 20 * (1 - rho)).Moments.MeanSpeed;

        double front = -4 + (0.02 * scenario.Last().Along(ProfileField.Density).Count(density => density < 0.3));

        Assert.Equal(3 * (Flux(0.5) - Flux(0.1)) / 0.4, front, 0.02);
    }

    [Theory]
    [MemberData(nameof(Every))]
    public void A_headway_that_is_negative_or_not_finite_at_the_start_leaves_no_solution(string solver)
    {
        foreach (var (headway, shown) in new[] { (Rho - 1, "-0.5"), (1 / (Rho - 0.5), "Infinity") })
        {
            var scenario = (Flat(solver, InitialHeadways.Unset) with { DesiredHeadway = headway.ToFormula() })
                .WithDefaultStarts();

            Assert.StartsWith($"desired_headway is {shown} at rho = 0.5.", scenario.Solver.WhyUnsolvable(scenario));
        }
    }

    [Theory]
    [InlineData("kinetic")]
    [InlineData("first-order")]
    [InlineData("second-order")]
    public void A_road_fails_when_a_cell_reaches_a_density_with_no_headway(string solver)
    {
        var scenario = FirstTest(solver, 0.5, 20) with { DesiredHeadway = (Rho - 0.1).ToFormula(), Particles = 2000 };

        Assert.Null(scenario.Solver.WhyUnsolvable(scenario));
        Assert.StartsWith("desired_headway is -0.", Assert.Throws<ArithmeticException>(() => scenario.Last()).Message);
    }

    private static Scenario Flat(string solver, InitialHeadways start) => Uniform(solver, 0.5, 1) with
    {
        Headways = start,
        Blocks = [new(-4, 4, 0.5, start)],
        Cells = 4,
        Particles = 10_000,
    };
}
