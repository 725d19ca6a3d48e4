using FtlOrleans.Kinetics.Core;
using static FtlOrleans.Tests.Cases;

namespace FtlOrleans.Tests;

[OnlyComputes]
public class EquippedTests
{
    /// <summary>After one interaction, a vehicle's speed is its Θ.</summary>
    private static readonly Rule ShowsTheta = new(RuleState.Speed, Expr.Theta.ToFormula());

    [Fact]
    public void A_larger_p_only_adds_vehicles_and_they_are_equipped_in_every_sweep()
    {
        static double[] Thetas(double p, long step)
        {
            var scenario = Uniform("homogeneous", 0.5, p) with { Assist = Assist.PerVehicle, Rule = ShowsTheta };
            var population = new Population(scenario, new(1, 0));
            using var vehicles = new Vehicles();
            population.Add(vehicles, 0, 10_000, (0, 1), 0.5, new(0.5, 0.5));
            long sweepsDone = 0;
            population.CollisionsIn(0, step, duration: 0.03, 0.5, 1).RunSlice(vehicles, ref sweepsDone);
            return [.. vehicles.Headways[..vehicles.Count]];
        }

        Assert.Equal(Thetas(0.2, step: 0), Thetas(0.2, step: 7));
        Assert.All(Thetas(0.2, 0).Zip(Thetas(0.3, 0)), pair => Assert.True(pair.First <= pair.Second));
        Assert.Equal(0.3, Thetas(0.3, 0).Average(), 0.02);
        Assert.Equal((0, 1), (Thetas(0, 0).Max(), Thetas(1, 0).Min()));
    }

    [Fact]
    public void On_a_road_the_two_classes_make_up_the_whole()
    {
        var scenario = FirstTest("kinetic", 0.3, 20) with { Assist = Assist.PerVehicle, Particles = 5000 };
        var marked = scenario with { Rule = ShowsTheta, Blocks = [new(-4, 4, 0.3, new(0, 1))] };
        var classes = marked.Last();
        double share = classes[Statistic.MeanSpeed];

        var seen = scenario.Last();

        Assert.Equal((1, 0), (classes[Statistic.EquippedMeanSpeed], classes[Statistic.UnequippedMeanSpeed]));
        double gap = seen[Statistic.EquippedMeanSpeed] - seen[Statistic.UnequippedMeanSpeed];
        double within = (share * seen[Statistic.EquippedSpeedVariance])
            + ((1 - share) * seen[Statistic.UnequippedSpeedVariance]);
        Near(seen[Statistic.MeanSpeed], seen[Statistic.UnequippedMeanSpeed] + (share * gap), 1e-12);
        Near(seen[Statistic.SpeedVariance], within + (share * (1 - share) * gap * gap), 1e-12);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void With_none_or_all_equipped_both_meanings_agree_and_the_empty_class_is_undefined(double p)
    {
        var scenario = FirstTest("kinetic", p, 20) with { Particles = 2000 };
        var usual = scenario.Last();

        var seen = (scenario with { Assist = Assist.PerVehicle }).Last();

        Assert.Equal(usual.Profile, seen.Profile);
        Assert.Equal(double.NaN, seen[p == 0 ? Statistic.EquippedMeanSpeed : Statistic.UnequippedMeanSpeed]);
        Assert.Equal(double.NaN, usual[Statistic.UnequippedMeanSpeed]);
    }
}
