using System.Text;
using FtlOrleans.Contracts;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;
using static FtlOrleans.Tests.RuleSpecs;

namespace FtlOrleans.Tests;

public sealed class RuleReadingTests : IDisposable
{
    private const string SpeedRule = "rule: {state: speed, next: v_lead}";
    private const string Blocks = "initial: [{from: 0, to: 1, rho: 0.5}, {from: 1, to: 2, rho: 0}]";

    private readonly Scratch scratch = new();

    [Theory]
    [InlineData("rule: {next: s}\nsolver: [homogeneous, first-order]", "2", "first-order", "rule")]
    [InlineData("rule: {next: s}\nknudsen: [1, 0]", "2", "knudsen", "rule")]
    [InlineData("solver: equilibrium\nassist: per-vehicle", "2", "equilibrium", "per-vehicle")]
    [InlineData("knudsen: 0\nassist: per-vehicle", "2", "knudsen", "per-vehicle")]
    [InlineData("rule: {next: s}\nassist: per-vehicle", "2", "theta")]
    [InlineData(SpeedRule + "\nheadway: {max: 1}", "2", "Write speed: {min: 0, max: 1} in its place")]
    [InlineData(SpeedRule + "\ninitial: {from: 0, to: 1, rho: 1, headway: equilibrium}\nsolver: homogeneous", "2")]
    [InlineData(SpeedRule + "\nspeed: {max: 1.5}", "2", "speed max 1.5 is out of range")]
    [InlineData(SpeedRule + "\nspeed: {min: 0.6, max: 0.2}", "2", "Swap them")]
    [InlineData("speed: {max: 1}", "1", "Write headway in its place")]
    [InlineData("rule: {next: s}\nspeed: s / (1 + s)", "2", "indent it under rule")]
    [InlineData("rule:\n  state: speed\n  next: v\n  speed: v", "4", "Remove it")]
    [InlineData("rule:\n  let: {x: s * eta}\n  next: x\n  speed: x + u", "4", "depends on eta and u")]
    [InlineData("rule: {state: speed, next: s}", "1:28", "use v and v_lead")]
    [InlineData("desired_headway: 1 / s", "1:22", "only on rho and parameters")]
    [InlineData("solver: equilibrium\ndesired_headway: rho - 1", "2", "no point has a solution")]
    [InlineData("desired_headway: [1, 2]", "1", "To sweep a value, use parameters")]
    [InlineData("rule:\n  let:\n    x: y\n    y: s\n  next: x", "3:8", "define y further up")]
    [InlineData("rule:\n  let:\n    x: s\n    x: 2\n  next: x", "4", "given twice")]
    [InlineData("rule:\n  let:\n    eta: u\n  next: s", "3", "would hide the variable")]
    [InlineData("rule:\n  let:\n    a: 2\n  next: s", "3", "would hide the parameter")]
    [InlineData("rule:\n  let:\n    min: 2\n  next: s", "3", "is a function")]
    [InlineData("rule:\n  let: [x]\n  next: x", "2", "let cannot be a list")]
    [InlineData("rule: {state: speed}\nspeed: {max: 0}", "1", "rule needs 'next'")]
    [InlineData("rule: {nxet: s}", "1", "Did you mean next?")]
    [InlineData("rule: {next: s, outside: clip}", "1", "Use fail or discard")]
    [InlineData("next: s", "1", "It belongs under rule")]
    [InlineData("params: {k: 1}\nrule: {next: k}", "1", "Did you mean parameters?")]
    [InlineData("rule: {next: s}\nreplicates: {statistic: discarded, relative_error: 0.1}", "2", "outside: discard")]
    [InlineData(SpeedRule + "\nreplicates: {statistic: mean_headway, relative_error: 0.1}", "2", "needs headways")]
    [InlineData(SpeedRule + "\nreplicates: {statistic: flux_change, relative_error: 0.1}", "2", "depend on theta")]
    [InlineData("replicates: {statistic: equipped_mean_speed, relative_error: 0.1}", "1", "assist: per-vehicle")]
    public void What_cannot_be_followed_is_refused(string lines, string place, params string[] phrases) =>
        Refused(lines, place, phrases);

    [Theory]
    [InlineData("parameters: {k: 1}", "1: the parameter k is unused")]
    [InlineData("parameters: {k: [1, 2]}\nrule: {next: s}", "Its values add no points")]
    [InlineData("rule:\n  let:\n    x: 1\n    y: x\n    z: s\n  next: z", "3: the let x is unused", "4: the let y")]
    [InlineData("p: 0.5\nmu: 1\nrule: {next: s}", "1: p is unused: the rule does not depend on it or on theta")]
    [InlineData("sigma2: 0.5\nrule: {next: s}", "1: sigma2 is unused")]
    [InlineData("desired_headway: 2\n" + SpeedRule, "1: desired_headway is unused")]
    [InlineData("parameters: {k: 1}\nrule:\n  let: {v: s / (k + s)}\n  next: s\n  speed: v")]
    public void What_changes_nothing_is_warned_of(string lines, params string[] warnings)
    {
        var spec = Specs.With(lines);

        Assert.Equal(warnings.Length, spec.Warnings.Count);
        Assert.All(warnings.Zip(spec.Warnings), pair => Assert.Contains(pair.First, pair.Second));
        Assert.Equal(warnings.Length, Spec.Parse(spec.ToJson()).Warnings.Count);
    }

    [Theory]
    [InlineData(SpeedRule, 0, 1)]
    [InlineData(SpeedRule + "\nspeed: {min: 0.25}", 0.25, 1)]
    [InlineData("rule: {next: s}", 0, 2)]
    [InlineData("parameters: {k: 3}\ndesired_headway: k / rho", 0, 12)]
    [InlineData("desired_headway: 1 / rho\nheadway: {max: 5}", 0, 5)]
    public void The_start_follows_the_state_and_the_desired_headway(string lines, double min, double max)
    {
        var spec = Spec.Parse($"{lines}\nsolver: [homogeneous, kinetic]\nrho: 0.5\n{Blocks}");

        Assert.Equal(new InitialHeadways(min, max), spec.PointAt(0).Scenario.Headways);
        Assert.Equal(new InitialHeadways(min, max), spec.PointAt(1).Scenario.Blocks[0].Headways);
        AssertReadsBack(spec);
    }

    [Fact]
    public void A_block_has_speeds_of_its_own()
    {
        var spec = Spec.Parse($"{SpeedRule}\ninitial: {{from: 0, to: 1, rho: 0.5, speed: {{max: 0.5}}}}");

        Assert.Equal(new InitialHeadways(0, 0.5), spec.PointAt(0).Scenario.Blocks[0].Headways);
        AssertReadsBack(spec);
    }

    [Theory]
    [InlineData("let:\r\n  x: s + 1\r\n  X: 2 * x\r\nnext: X\r\n")]
    [InlineData("rule:\n  let: {x: s + 1, X: 2 * x}\n  next: X")]
    [InlineData("""{"let": {"x": "s + 1", "X": "2 * x"}, "next": "X"}""")]
    public void A_rule_s_file_is_written_into_the_spec_where_settings_reach_it(string text)
    {
        File.WriteAllText(scratch["my.rule"], text, Encoding.Unicode);
        string sweep = scratch[scratch.Write("sweep.yaml", "rho: 0.3\nrule: my.rule")];

        Assert.Equal(Specs.With("rule: {let: {x: s+1, X: 2*x}, next: X}").ToJson(), Spec.Load(sweep).ToJson());
        Assert.Equal(10, Spec.Load(sweep, ["rule.let.x=max(s, s_lead)"]).Next());
        Assert.Equal(Outside.Discard, Spec.Load(sweep, ["rule.outside=discard"]).Rule.Rule.Outside);
    }

    [Fact]
    public void An_error_names_the_rule_s_file_or_the_setting()
    {
        string sweep = scratch[scratch.Write("sweep.yaml", "rho: 0.3\nrule: my.rule")];
        string Error(params string[] settings) =>
            Assert.Single(Assert.Throws<BadInputException>(() => Spec.Load(sweep, settings)).Problems);

        Assert.StartsWith($"{sweep}:2: rule: {scratch["my.rule"]}: there is no such file", Error());
        Assert.Contains("An expression goes under next", Error("rule=s + 1"));
        scratch.Write("my.rule", "s + 1");
        Assert.StartsWith($"{scratch["my.rule"]}:1: a rule's file holds a map", Error());
        scratch.Write("my.rule", "# mine\nnext: s + ete");
        Assert.StartsWith($"{scratch["my.rule"]}:2:11: in next, unknown name 'ete'", Error());
        Assert.StartsWith("--set rule.next=s * ete, column 5: in next,", Error("rule.next=s * ete"));
    }

    [Fact]
    public void A_spec_given_as_text_never_opens_a_file()
    {
        string file = scratch[scratch.Write("my.rule", "next: s")];

        Refused($"rule: {file}", "1", "rule cannot name a file");
        Assert.Throws<BadInputException>(() => SweepSpec.Parse($"rho: 0.3\nrule: {file}"));
    }

    [Theory]
    [InlineData("s + k - 1000", "expect runs to fail. At point 0 (k = -1)")]
    [InlineData("if(k > 0, sqrt(-1 - s), s)\n  outside: discard", "expect runs to fail. At point 1 (k = 1)")]
    public void The_trial_names_the_point_at_which_a_rule_fails(string next, string phrase)
    {
        var trial = SweepTrial.Of(WithNext(next, "parameters: {k: [-1, 1]}"));

        Assert.Contains(phrase, Assert.Single(trial.Warnings));
        Assert.DoesNotContain("none fails", trial.Summary);
    }

    [Fact]
    public void The_trial_of_a_large_grid_reaches_its_last_point()
    {
        var spec = WithNext("if(k < 9999, s, -1)", "parameters: {k: {from: 0, to: 9999, step: 1}}");

        Assert.Contains("(k = 9999)", Assert.Single(SweepTrial.Of(spec).Warnings));
    }

    public void Dispose() => scratch.Dispose();
}
