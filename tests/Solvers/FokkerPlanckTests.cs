using FtlOrleans.Kinetics.Core;
using static FtlOrleans.Tests.Cases;

namespace FtlOrleans.Tests;

[OnlyComputes]
public class FokkerPlanckTests
{
    [Theory]
    [InlineData(0.3, 0.5, 0.1, 0, 10)]
    [InlineData(0.5, 0, 1, 0, 2)]
    [InlineData(0.5, 1, 0, 3, 3)]
    [InlineData(0.001, 0.5, 1, 0, 10)]
    [InlineData(0.3, 1, 1, 0, 0)]
    [InlineData(0.98, 0.3, 1, 100, 300)]
    [InlineData(1, 0.5, 1, 0, 10)]
    public void Mean_and_variance_follow_their_closed_forms(double density, double p, double mu, double min, double max)
    {
        var scenario = Uniform("fokker-planck", density, p) with
        {
            Mu = mu,
            Headways = new(min, max),
            Times = [0, 0.1, 1, 5, 20],
        };
        double desired = TrafficLaws.DesiredHeadway(density);
        double gap = ((min + max) / 2) - desired;
        double rate = 1 + (2 * p);
        double pull = p * mu;
        double worst = 0;

        foreach (var (time, seen) in scenario.Times.Zip(Run.ToEnd(scenario, 0).Observations))
        {
            // dVar/dτ = h² − (1+2p)·Var, where h² is a sum of three exponentials.
            double tau = density * time, mean = desired + (gap * Math.Exp(-pull * tau));
            double Driven(double decay) => (Math.Exp(-decay * tau) - Math.Exp(-rate * tau)) / (rate - decay);
            double variance = (Math.Pow(max - min, 2) / 12 * Math.Exp(-rate * tau))
                + (desired * desired * Driven(0)) + (2 * desired * gap * Driven(pull)) + (gap * gap * Driven(2 * pull));

            Near(mean, seen[Statistic.MeanHeadway], 1e-6);
            Assert.Equal(variance, seen[Statistic.HeadwayVariance], 2e-5 * mean * mean);
            Assert.Equal(1, seen.Headways.Sum(), 1e-12);
            Assert.Equal(1, seen.Speeds.Sum(), 1e-12);
            Assert.DoesNotContain(seen.Headways.Concat(seen.Speeds), share => share < 0);
            worst = double.MaxNumber(worst, Math.Abs(seen[Statistic.HeadwayVariance] - variance) / (mean * mean));
        }

        Report($"variance error over h²: {worst:G2}");
    }

    [Theory]
    [InlineData(0.3, 0.5, false)]
    [InlineData(0.001, 1, false)]
    [InlineData(0.9, 0, false)]
    [InlineData(1, 0.5, false)]
    [InlineData(0.3, 0.5, true)]
    public void It_ends_at_the_inverse_gamma(double density, double p, bool startsThere)
    {
        var scenario = Uniform("fokker-planck", density, p) with
        {
            Headways = startsThere ? InitialHeadways.AtEquilibrium : new(0, 10),
            Times = [startsThere ? 0 : 1e6],
        };
        var (seen, exact) = (scenario.Last(), (scenario with { Solver = Solvers.Equilibrium }).Last());

        Near(exact[Statistic.MeanSpeed], seen[Statistic.MeanSpeed], 1e-4);
        Near(exact[Statistic.SpeedVariance], seen[Statistic.SpeedVariance], 3e-4);
        Assert.InRange(L1(exact.Headways, seen.Headways, Bins.HeadwayCount), 0, 2e-4);
        Report($"variance ratio {seen[Statistic.SpeedVariance] / exact[Statistic.SpeedVariance]}, "
            + $"L1 {L1(exact.Headways, seen.Headways, 101):G2}");
    }

    [Fact]
    public void The_homogeneous_solver_approaches_it_as_epsilon_falls()
    {
        double Distance(double epsilon)
        {
            var scenario = Uniform("homogeneous", 0.3, 0.5).Scaled(epsilon) with { Headways = new(0, 6), Times = [3] };
            double[] shares = [.. scenario.Last().Headways.Select(count => count / scenario.Particles)];
            return L1(shares, (scenario with { Solver = Solvers.FokkerPlanck }).Last().Headways, shares.Length);
        }

        double[] distances = [Distance(1e-2), Distance(1e-3), Distance(1e-4)];

        Report(string.Join(' ', distances));

        // The sampling noise of such a distance is at most √(1/particles) = 0.003.
        Assert.All(distances.Zip([0.18, 0.075, 0.033]), pair => Assert.Equal(pair.Second, pair.First, 0.01));
    }
}
