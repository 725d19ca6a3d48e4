using FtlOrleans.Kinetics;
using FtlOrleans.Kinetics.Core;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using static FtlOrleans.Tests.Cases;

namespace FtlOrleans.Tests;

[OnlyComputes]
public class EquilibriumTests
{
    [Fact]
    public void The_paper_closure_matches_the_reference()
    {
        foreach (var row in CsvTable.Reference("equilibrium.csv"))
        {
            var seen = (Uniform("equilibrium", row["rho"], row["p"]) with { A = row["a"] }).Last();
            Near(row["mean_speed"], seen[Statistic.MeanSpeed], 1e-10);
            Near(row["speed_variance"], seen[Statistic.SpeedVariance], 1e-10);
            Near(row["flux"], seen[Statistic.Flux], 1e-10);
            Near(row["flux"], Equilibrium.Flux(row["rho"], row["p"], row["a"]), 1e-10);
        }
    }

    [Fact]
    public void The_finite_a_closure_matches_the_reference()
    {
        foreach (var row in CsvTable.Reference("equilibrium_finite_a.csv"))
        {
            var scenario = Uniform("equilibrium", row["rho"], row["p"]).Scaled(row["epsilon"]);
            var seen = (scenario with { Closure = Closure.FiniteA }).Last();
            Near(row["mean_speed"], seen[Statistic.MeanSpeed], 1e-8);
            Near(row["speed_variance"], seen[Statistic.SpeedVariance], 1e-8);
        }
    }

    [Theory]
    [InlineData(0.001, 0)]
    [InlineData(0.3, 0.35)]
    [InlineData(0.999, 1)]
    public void Bins_and_densities_are_those_of_the_inverse_gamma(double density, double p)
    {
        var scenario = Uniform("equilibrium", density, p);
        double desired = TrafficLaws.DesiredHeadway(density), shape = 3 + (2 * p), scale = 2 * (1 + p) * desired;
        double Below(double s) => s == 0 ? 0 : double.IsInfinity(s) ? 1 : InverseGamma.CDF(shape, scale, s);
        double Slower(double v) => Below(10 * v / (1 - v));
        var (seen, bins, law) = (scenario.Last(), Bins.For(scenario), EquilibriumLaw.For(scenario));

        Assert.Equal((Bins.HeadwayCount, bins.SpeedCount), (seen.Headways.Length, seen.Speeds.Length));
        Assert.All(seen.Headways, (share, i) =>
            Assert.Equal(Below(bins.HeadwayEdge(i + 1)) - Below(bins.HeadwayEdge(i)), share, 1e-8));
        Assert.All(seen.Speeds, (share, i) =>
            Assert.Equal(Slower(bins.SpeedEdge(i + 1)) - Slower(bins.SpeedEdge(i)), share, 1e-8));
        double atMean = InverseGamma.PDF(shape, scale, desired);
        Near(atMean, law.HeadwayDensity(desired), 1e-9);
        Near(atMean, law.TimeHeadwayDensity(10 + desired), 1e-7);
        Near(atMean * (10 + desired) * (10 + desired) / 10, law.SpeedDensity(TrafficLaws.Speed(desired, 10)), 1e-8);
    }

    [Theory]
    [InlineData(0.5, 0)]
    [InlineData(0, 1)]
    public void Without_a_pull_toward_s_d_the_initial_mean_headway_stays(double p, double mu)
    {
        var seen = (Uniform("equilibrium", 0.3, p) with { Mu = mu, Headways = new(0.5, 1.5) }).Last();

        Assert.Equal(1, seen[Statistic.MeanHeadway]);
        Near(Equilibrium.SpeedVariance(0.5, p), seen[Statistic.SpeedVariance], 1e-12);
    }

    [Fact]
    public void Finite_a_has_no_equilibrium_without_control()
    {
        var scenario = Uniform("equilibrium", 0.3, 0) with { Closure = Closure.FiniteA };

        Assert.StartsWith("No equilibrium exists", Assert.Throws<ArithmeticException>(scenario.Last).Message);
        Assert.NotNull(Solvers.Named("first-order").WhyUnsolvable(scenario));
    }

    [Fact]
    public void The_finite_a_headway_moments_are_those_of_its_density()
    {
        var scenario = Uniform("equilibrium", 0.3, 1) with { Closure = Closure.FiniteA, Sigma2 = 0.005 };
        var law = EquilibriumLaw.For(scenario);
        double Mean(Func<double, double> of) =>
            Integrate.GaussLegendre(y => of(Math.Exp(y)) * law.HeadwayDensity(Math.Exp(y)) * Math.Exp(y), -3, 12, 256);

        Near(Mean(s => s), law.Moments.MeanHeadway, 1e-8);
        Near(Mean(s => Math.Pow(s - law.Moments.MeanHeadway, 2)), law.Moments.HeadwayVariance, 1e-6);
    }

    [Fact]
    public void Under_a_heavy_tail_the_headway_variance_balances_the_second_moment_or_is_undefined()
    {
        var scenario = Uniform("equilibrium", 0.5, 0.52) with { Closure = Closure.FiniteA };
        var (law, gain) = (EquilibriumLaw.For(scenario).Moments, 0.52 / 101);

        double source = 0.01 + (2 * (1 - gain) * (law.MeanSpeed - ((1 - law.MeanSpeed) / 10)));
        Near(source / ((2 * gain) - 0.01), law.HeadwayVariance, 1e-5);
        Assert.Equal(double.NaN, EquilibriumLaw.For(scenario with { P = 0.5 }).Moments.HeadwayVariance);
    }

    [Fact]
    public void Extreme_parameters_give_a_whole_law()
    {
        var scenarios =
            from density in new[] { 1e-6, 0.001, 0.5, 0.999999, 1 }
            from a in new[] { 1e-12, 0.01, 10, 1e5 }
            from p in new[] { 1e-6, 1 }
            from noise in new[] { -1, 0, 1e-30, 1e-16, 1e-8, 0.1 }
            let closure = noise < 0 ? Closure.Paper : Closure.FiniteA
            select Uniform("equilibrium", density, p) with { A = a, Sigma2 = noise, Closure = closure };

        Assert.All(scenarios, scenario =>
        {
            var seen = scenario.Last();
            Assert.Equal(1, seen.Headways.Sum(), 1e-6);
            Assert.Equal(1, seen.Speeds.Sum(), 1e-6);
            double speedAtMean = TrafficLaws.Speed(seen[Statistic.MeanHeadway], scenario.A);
            Assert.InRange(seen[Statistic.MeanSpeed], 0, speedAtMean * (1 + 1e-8));
            Assert.InRange(seen[Statistic.SpeedVariance], 0, 0.25);
            Assert.False(seen[Statistic.HeadwayVariance] < 0);
        });
    }

    [Fact]
    public void Penetration_inverts_the_reference()
    {
        foreach (var rows in CsvTable.Reference("equilibrium.csv").GroupBy(row => (Density: row["rho"], A: row["a"])))
        {
            double uncontrolled = rows.Single(row => row["p"] == 0)["speed_variance"];
            Assert.All(rows, row =>
            {
                double reduction = 1 - (row["speed_variance"] / uncontrolled);
                Assert.Equal(row["p"], Equilibrium.PenetrationFor(reduction, rows.Key.Density, rows.Key.A).Value, 1e-8);
            });
        }
    }

    [Fact]
    public void The_reduction_grows_with_p_so_the_root_is_the_smallest()
    {
        foreach (double density in Generate.LinearSpaced(30, 0.001, 0.999))
        {
            double[] reductions = Generate.LinearSpacedMap(21, 0, 1, p => Equilibrium.VarianceReduction(density, p));
            Assert.All(reductions.Zip(reductions[1..]), pair => Assert.True(pair.First < pair.Second, $"{density}"));
        }
    }

    [Fact]
    public void The_public_face_refuses_values_out_of_range()
    {
        Assert.Throws<ArgumentOutOfRangeException>("density", () => Equilibrium.MeanSpeed(0, 0.5));
        Assert.Throws<ArgumentOutOfRangeException>("p", () => Equilibrium.Flux(0.3, double.NaN));
        Assert.Throws<ArgumentOutOfRangeException>("reduction", () => Equilibrium.PenetrationFor(20, 0.3));
    }
}
