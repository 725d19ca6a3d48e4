using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Tests;

[OnlyComputes]
public class HomogeneousTests
{
    [Theory]
    [InlineData(0.5, 1, 0.01)]
    [InlineData(1, 0.3, 0.001)]
    [InlineData(1, 0, 0.01)]
    public void The_mean_headway_follows_its_exact_law(double p, double mu, double epsilon)
    {
        var scenario = new Scenario
        {
            Solver = Solvers.Homogeneous,
            P = p,
            Mu = mu,
            Density = 0.4,
            Headways = new(0, 1),
            Particles = 20_000,
            Times = [0.51, 4]
        }
            .Scaled(epsilon);
        var runs = Enumerable.Range(0, 16).Select(replicate => Run.ToEnd(scenario, replicate)).ToList();

        foreach (var (output, time) in scenario.Times.Index())
        {
            double[] means = [.. runs.Select(run => run.Observations[output][Statistic.MeanHeadway])];
            double error = Math.Sqrt(means.Sum(mean => Math.Pow(mean - means.Average(), 2)) / 15 / 16);
            double exact = 2.25 + ((0.5 - 2.25) * Math.Exp(-0.4 / epsilon * p * mu / (scenario.Nu + 1) * time));

            // Whole sweeps decay as (1−c)^n where the law has e^(−cn), with c ≤ ε.
            // The two differ by under ε/5 of the gap.
            Assert.Equal(exact, means.Average(), (4 * error) + (epsilon * 1.75 / 5));
        }
    }
}
