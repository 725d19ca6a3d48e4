using FtlOrleans.Kinetics.Core;
using static FtlOrleans.Tests.RuleSpecs;

namespace FtlOrleans.Tests;

/// <summary>A run's key follows what a rule means, and nothing else.</summary>
public class RuleKeyTests
{
    private const string Original = """
        p: 0.5
        mu: 0.5
        nu: 50
        a: 8
        sigma2: 0.01
        knudsen: 0.01
        epsilon: 0.02
        parameters: {k: 2, room: 4, spare: 1}
        desired_headway: room / rho
        rule:
          state: headway
          outside: fail
          let:
            gap: s_d - s
          next: s + theta * epsilon * gap / k + s * eta
        """;

    [Theory]
    [InlineData("s + theta * epsilon * gap / k + s * eta", "s+theta*epsilon*gap/k+s*eta # the same")]
    [InlineData("s + theta * epsilon * gap / k", "|\n    (s # own\n    + ((θ * ε) * gap) / (k))")]
    [InlineData("gap", "shortfall")]
    [InlineData("* gap /", "* (s_d - s) /")]
    [InlineData("gap: s_d - s", "idle: spare * u * mu\n    own: s\n    gap: s_d - own")]
    [InlineData("room", "space")]
    [InlineData("k: 2, room: 4, spare: 1", "room: 4.0, k: 2e0")]
    [InlineData("spare: 1", "spare: [7, 8]")]
    [InlineData("mu: 0.5", "mu: [0.1, 0.2]")]
    [InlineData("nu: 50", "nu: 0.5")]
    [InlineData("state: headway", "speed: s/(a+s)")]
    [InlineData("outside: fail", "")]
    public void What_leaves_the_meaning_alone_leaves_the_key_alone(string old, string replacement)
    {
        Assert.Contains(old, Original);

        Assert.Equal(Specs.With(Original).Keys(), Specs.With(Original.Replace(old, replacement)).Keys());
    }

    [Fact]
    public void Every_change_of_meaning_gives_a_key_of_its_own()
    {
        (string Old, string New)[] changes =
        [
            ("s_d - s", "s - s_d"), ("s_d - s", "s_d + s"), ("s_d - s", "s_d - s_lead"), ("s_d - s", "rho - s"),
            ("s_d - s", "min(s_d, s)"), ("s_d - s", "max(s_d, s)"), ("s_d - s", "s_d < s"), ("s_d - s", "s_d <= s"),
            ("s_d - s", "s_d - 2"), ("s_d - s", "s_d - 2.0000000000000004"), ("s_d - s", "-s_d - s"),
            ("gap / k + s * eta", "gap / (k + s * eta)"), ("* eta", "* u"), ("theta", "p"), ("/ k", "/ room"),
            ("/ k", "/ mu"), ("k: 2", "k: -2"), ("k: 2, room: 4", "k: 4, room: 2"), ("room: 4", "room: 5"),
            ("room / rho", "room * rho"), ("desired_headway: room / rho", ""), ("p: 0.5", "p: 0.6"), ("a: 8", "a: 9"),
            ("sigma2: 0.01", "sigma2: 0.02"), ("epsilon: 0.02", "epsilon: 0.03"), ("knudsen: 0.01", "knudsen: 0.1"),
            ("outside: fail", "outside: discard"), ("state: headway", "speed: s / (k + s)"),
            ("nu: 50", "assist: per-vehicle"),
        ];
        var texts = changes.Select(change => Original.Replace(change.Old, change.New)).Append(Original);

        Assert.Distinct(texts.Select(text => Assert.Single(Specs.With(text).Keys())));
    }

    [Fact]
    public void A_speed_and_a_headway_that_change_alike_have_different_keys() => Assert.NotEqual(
        Specs.With("rule: {next: s_lead, speed: s}\nheadway: {max: 1}").Keys(),
        Specs.With("rule: {next: v_lead, state: speed}").Keys());

    [Fact]
    public void Spelling_and_written_defaults_leave_the_resolved_spec_alone()
    {
        Assert.Equal(WithNext("-s * 0.5 + min(1, s^-2)").ToJson(), WithNext("-s*.50+min( 1,s ^ -2 ) # x").ToJson());
        Assert.Equal(Specs.With("").ToJson(), Specs.With("desired_headway: (1/rho-1)^2\nparameters: {}").ToJson());
        Assert.Contains("\"next\":\"-s * 0.5 + (s < 1)\"", WithNext("-s*.5+(s<1)").ToJson());
    }

    [Theory]
    [InlineData("s", 1)]
    [InlineData("s * theta", 2)]
    [InlineData("s * k", 3)]
    [InlineData("s * mu * k * p", 12)]
    [InlineData("s * epsilon", 2)]
    public void Only_what_is_read_multiplies_the_grid(string next, int points)
    {
        const string Axes = "p: [0, 1]\nmu: [0, 1]\nepsilon: [0.1, 0.5]\na: 3\nknudsen: 1\nparameters: {k: [1, 2, 3]}";

        foreach (string cases in new[] { "", "\ncases: [{}, {}]" })
        {
            var spec = WithNext(next, Axes + cases);
            Assert.Equal(points, spec.Points);
            Assert.Distinct(spec.Keys());
        }
    }

    [Fact]
    public void A_start_at_equilibrium_reads_p_under_any_rule() =>
        Assert.Equal(2, WithNext("s", "p: [0, 1]\nheadway: equilibrium").Points);

    [Theory]
    [InlineData("")]
    [InlineData("cases: [{k: -1}, {k: 2}]")]
    public void A_baseline_has_the_same_own_parameters_at_p_0(string cases)
    {
        var spec = WithNext("s + theta * k^2", $"p: [0.5, 0]\nparameters: {{k: [-1, 2]}}\n{cases}");

        Assert.Equal(4, spec.Points);
        Assert.All(spec.AllPoints(), point =>
        {
            var baseline = spec.PointAt(spec.BaselineOf(point.Index).Value);
            Assert.Equal((0, point[spec.Axis("k")]), (baseline[Parameter.P].Number, baseline[spec.Axis("k")]));
        });
    }
}
