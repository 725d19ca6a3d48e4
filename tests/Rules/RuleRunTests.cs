using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using FtlOrleans.Kinetics.Core;
using static FtlOrleans.Tests.Cases;
using static FtlOrleans.Tests.Expr;

namespace FtlOrleans.Tests;

/// <summary>Whole runs under a rule, in the plain loop.</summary>
[OnlyComputes]
public class RuleRunTests
{
    [Theory]
    [InlineData(Scheme.Local, Boundary.Periodic, Assist.PerInteraction)]
    [InlineData(Scheme.LookAhead, Boundary.Open, Assist.PerInteraction)]
    [InlineData(Scheme.Local, Boundary.Open, Assist.PerVehicle)]
    [InlineData(Scheme.LookAhead, Boundary.Periodic, Assist.PerVehicle)]
    public void The_paper_s_rule_written_out_agrees_with_the_built_in_one(Scheme scheme, Boundary ends, Assist assist)
    {
        var builtIn = FirstTest("kinetic", 0.4, 20) with
        {
            Mu = 0.7,
            Scheme = scheme,
            Assist = assist,
            Road = new(-2, 2.5, ends),
            Particles = 5001,
        };
        var expected = Run.ToEnd(builtIn, 0);

        foreach (var speed in (Formula[])[null, (State / (Parameter.A + State)).ToFormula()])
        {
            var actual = Run.ToEnd(builtIn with { Rule = new(RuleState.Headway, PapersRule.ToFormula(), speed) }, 0);

            Assert.Equal(expected.Collisions, actual.Collisions);
            Assert.Equal(Numbers(expected), Numbers(actual), (x, y) => x.Equals(y) || Math.Abs(x - y) <= 1e-6 * x);
        }

        static double[] Numbers(RunResult run) => [.. run.Observations[0].Statistics, .. run.Observations[0].Profile];
    }

    [Fact]
    public void U_is_uniform_and_independent_of_theta_eta_and_taking_part()
    {
        // Three tenths of the vehicles interact once, from v = 0. The others stay there.
        double MeanAfter(Expr next) =>
            (SpeedRule(next) with { Particles = 400_000, Times = [0.006] }).Last()[Statistic.MeanSpeed] / 0.3;

        Assert.Equal(0.5, MeanAfter(U), 0.006);
        Assert.Equal(1.0 / 3, MeanAfter(U * U), 0.005);
        Assert.Equal(0.25 * 0.4, MeanAfter((U < 0.25) * Theta), 0.004);
        Assert.Equal(0.25 * 0.5, MeanAfter((U < 0.25) * (Eta < 0)), 0.004);
    }

    [Theory]
    [InlineData(Scheme.Local)]
    [InlineData(Scheme.LookAhead)]
    public void A_rule_s_speed_moves_the_vehicles_and_gives_the_statistics(Scheme scheme)
    {
        var road = FirstTest("kinetic", 0, 40) with
        {
            Scheme = scheme,
            Particles = 20_000,
            Road = new(-4, 4, Boundary.Open),
            Blocks = [new(-4, 4, 0.2, new(0.75, 0.75))],
        };
        var ofSpeeds = (road with { Rule = new(RuleState.Speed, State.ToFormula()) }).Last();
        var third = (State / 3).ToFormula();
        var ofHeadways = (road with { Rule = new(RuleState.Headway, State.ToFormula(), third) }).Last();

        foreach (var (seen, speed) in new[] { (ofSpeeds, 0.75), (ofHeadways, 0.25) })
        {
            Assert.Equal(speed, seen[Statistic.MeanSpeed], 1e-12);
            Assert.Equal(seen.Speeds.Sum(), seen.Speeds[(int)(50 * speed)]);
            Near(3 * 0.2 * speed, seen[Statistic.Inflow], 0.08);
            Near(3 * 0.2 * speed, seen[Statistic.Outflow], 0.08);
        }

        Assert.Equal(0.75, ofHeadways[Statistic.MeanHeadway], 1e-12);
        Assert.Equal(double.NaN, ofSpeeds[Statistic.MeanHeadway]);
        Assert.Equal(double.NaN, ofSpeeds[Statistic.HeadwayVariance]);
        Assert.Empty(ofSpeeds.Headways);
    }

    [Theory]
    [InlineData(Assist.PerInteraction)]
    [InlineData(Assist.PerVehicle)]
    public void A_run_that_leaves_the_range_fails_with_inputs_that_give_that_value(Assist assist)
    {
        var next = (0.5 * (State + Leader)) + (Theta * U * Eta);
        var scenario = SpeedRule(next) with { Headways = new(0, 1), Assist = assist };

        string message = Assert.Throws<ArithmeticException>(() => scenario.Last()).Message;

        double After(string label) => double.Parse(
            Regex.Match(message, $@"\b{label} (-?[\d.]*\d(E-\d+)?)").Groups[1].Value, CultureInfo.InvariantCulture);

        Assert.Equal(0.5, After("rho ="));
        double noise = After("theta =") * After("u =") * After("eta =");
        Assert.Equal((0.5 * (After("v =") + After("v_lead ="))) + noise, After("is"));
        Assert.NotInRange(After("is"), 0, 1);
    }

    [Fact]
    public void NaN_fails_even_a_rule_that_discards_and_so_does_a_speed_past_1()
    {
        var root = new Expr(Operation.Sqrt, State - 1);
        var tooFast = Uniform("homogeneous", 0.5, 0) with
        {
            Headways = new(3, 3),
            Rule = new(RuleState.Headway, State.ToFormula(), (State * Rho).ToFormula(), Outside.Discard),
        };

        Assert.StartsWith("The rule's next is not a number (NaN) at v = 0, v_lead = 0, rho = 0.5.",
            Assert.Throws<ArithmeticException>(() => SpeedRule(root, Outside.Discard).Last()).Message);
        Assert.StartsWith("The rule's speed is 1.5 at s = 3, rho = 0.5.",
            Assert.Throws<ArithmeticException>(() => tooFast.Last()).Message);
        Assert.Equal(0.5, SpeedRule(If(State > 1, root, 0.5)).Last()[Statistic.MeanSpeed]);
    }

    /// <summary>Only true interactions count as discarded, so a run must fail just when any would be.</summary>
    [Fact]
    public void Padding_and_vehicles_that_take_no_part_never_fail_a_run()
    {
        int failures = 0;
        for (int replicate = 0; replicate < 200; replicate++)
        {
            var next = If(U < 0.2, 2, State);
            Scenario Small(Outside outside) => SpeedRule(next, outside) with { Particles = 3, Times = [0.026] };

            bool fails = Record.Exception(() => Run.ToEnd(Small(Outside.Fail), replicate)) is ArithmeticException;

            Assert.Equal(Run.ToEnd(Small(Outside.Discard), replicate).Observations[0][Statistic.Discarded] > 0, fails);
            failures += fails ? 1 : 0;
        }

        // 1 − (0.8 · 0.94)³ = 0.575 of the runs have a fault.
        Assert.Equal(115, failures, 30.0);
    }

    [Theory]
    [InlineData("homogeneous")]
    [InlineData("kinetic")]
    public void Discarding_keeps_the_state_and_reports_the_share(string solver)
    {
        var scenario = SpeedRule(If(U < 0.1, -1, If(U < 0.3, 1.5, State)), Outside.Discard) with
        {
            Solver = Solvers.Named(solver),
            Headways = new(0.25, 0.25),
            Blocks = [new(-2, 2, 0.5, new(0.25, 0.25))],
            Times = [0, 2],
        };

        var seen = Run.ToEnd(scenario, 0).Observations;

        Assert.Equal(0, seen[0][Statistic.Discarded]);
        Assert.Equal(0.3, seen[1][Statistic.Discarded], 0.007);
        Assert.Equal(0.25, seen[1][Statistic.MeanSpeed], 1e-12);
    }

    [Fact]
    public void A_restored_run_keeps_what_it_has_discarded()
    {
        var scenario = SpeedRule(State + Eta, Outside.Discard) with { Times = [1, 2] };
        using var first = new Run(scenario, 0);
        first.Advance();
        using var second = new Run(scenario, 0, first.Save());
        while (!second.IsFinished)
        {
            second.Advance();
        }

        Assert.InRange(scenario.Last()[Statistic.Discarded], 0.01, 0.5);
        Assert.Equal(scenario.Last().Statistics, second.Result.Observations[^1].Statistics);
    }

    [Fact]
    public void A_rule_reads_just_the_parameters_that_change_its_result()
    {
        Parameter[] own = [Parameter.Own("read", 0), Parameter.Own("unread", 1)];
        Parameter[] all = [Parameter.P, Parameter.Mu, Parameter.A, Parameter.Nu, Parameter.Sigma2, .. own];
        var usual = Uniform("homogeneous", 0.5, 0.5).With(own[0], 2).With(own[1], 2) with { Particles = 100 };
        Scenario[] scenarios =
        [
            SpeedRule(U * U) with { Values = usual.Values },
            SpeedRule((Theta + 1) / own[0] / Parameter.Nu) with { Values = usual.Values },
            usual with { Rule = new(RuleState.Headway, (Eta * Eta).ToFormula()) },
            usual with
            {
                Rule = new(RuleState.Headway, State.ToFormula(), (State / (State + Parameter.Mu)).ToFormula()),
                Headways = InitialHeadways.AtEquilibrium,
                DesiredHeadway = (own[0] / Rho).ToFormula(),
            },
        ];

        Assert.All(scenarios, scenario => Assert.Equal(
            all.Where(parameter => !scenario.Last().Statistics
                .SequenceEqual(scenario.With(parameter, 0.8 * scenario[parameter]).Last().Statistics)),
            all.Where(scenario.Uses)));
    }

    [Fact]
    public void Only_particles_that_interact_take_a_rule_and_the_paper_s_conditions_do_not_bind_it()
    {
        static IEnumerable<Parameter> Objections(Scenario scenario) =>
            scenario.Solver.Check(scenario).Select(objection => objection.Parameter);

        var rule = SpeedRule(Theta) with { Blocks = [new(-4, 4, 0.3, new(0, 1))] };
        Assert.All(Solvers.All.Select(solver => rule with { Solver = solver }), scenario =>
        {
            Assert.Equal(scenario.HasParticles ? [] : [Parameter.Solver], Objections(scenario));
            Assert.Equal(
                scenario.HasParticles ? [] : [Parameter.Assist],
                Objections(scenario with { Rule = null, Assist = Assist.PerVehicle }));
        });
        Assert.Equal([Parameter.Knudsen], Objections(rule with { Knudsen = 0 }));
        Assert.Equal(
            [Parameter.Assist], Objections(rule with { Rule = null, Knudsen = 0, Assist = Assist.PerVehicle }));
        Assert.Equal([Parameter.Assist], Objections(SpeedRule(U) with { Assist = Assist.PerVehicle }));
        Assert.Empty(Objections(rule with { A = 0.5, Sigma2 = 4, Assist = Assist.PerVehicle }));
    }

    [Fact]
    public void A_trial_finds_faults_at_the_start_or_beyond_it_and_none_in_the_paper_s_rule()
    {
        var papers = FirstTest("kinetic", 0.5, 50) with { Rule = new(RuleState.Headway, PapersRule.ToFormula()) };

        Assert.True(RuleTrial.Of(papers) is { Tried: > 1000, Faults: 0, FirstFault: null });
        Assert.True(RuleTrial.Of(papers with { Sigma2 = 1 }) is { Faults: > 0, FailsAtStart: true });
        Assert.True(RuleTrial.Of(SpeedRule(State + 0.1, Outside.Discard)) is { Faults: 0 });
        var later = RuleTrial.Of(SpeedRule(State + 0.25));
        Assert.False(later.FailsAtStart);
        Assert.StartsWith("The rule's next is 1.05 at v = 0.8, v_lead = 0, rho = 0.5.", later.FirstFault);
    }

    [Fact]
    public void The_estimate_counts_what_a_rule_does_for_each_vehicle_and_not_what_is_hoisted()
    {
        static double Seconds(Expr next) =>
            Solvers.Homogeneous.Estimate(SpeedRule(next) with { Times = [1000] }).Seconds;

        Assert.True(Seconds(new(Operation.Power, State, 0.3)) > 3 * Seconds(State * 0.3));
        Near(Seconds(State * 0.3), Seconds(State * new Expr(Operation.Power, Rho + Theta, 0.3)), 0.01);
    }

    [Fact]
    public void A_scenario_with_a_rule_survives_JSON()
    {
        var scenario = new Scenario
        {
            Rule = new(RuleState.Headway, PapersRule.ToFormula(), (State / 3).ToFormula(), Outside.Discard),
            DesiredHeadway = (0.1 / Rho).ToFormula(),
        };

        var back = JsonSerializer.Deserialize<Scenario>(JsonSerializer.Serialize(scenario));

        Assert.Equal((scenario.Rule, scenario.DesiredHeadway), (back.Rule, back.DesiredHeadway));
    }

    /// <summary>Uniform traffic from v = 0, in which a vehicle interacts 50 times in a unit of time.</summary>
    private static Scenario SpeedRule(Expr next, Outside outside = Outside.Fail) => new()
    {
        Solver = Solvers.Homogeneous,
        Density = 0.5,
        P = 0.4,
        Rule = new(RuleState.Speed, next.ToFormula(), Outside: outside),
        Headways = new(0, 0),
        Particles = 2001,
    };
}
