using FtlOrleans.Specs;

namespace FtlOrleans.Tests;

public class RefusalTests
{
    [Theory]
    [InlineData("p: {from: 0, to: 1, step: 0}", "step of zero")]
    [InlineData("p: {from: 0, to: 1, step: -0.1}", "step is negative")]
    [InlineData("p: {from: 0, to: 1}", "needs a step or a count")]
    [InlineData("p: {from: 0, step: 0.1}", "needs 'to'")]
    [InlineData("p: {from: 0, to: 1, step: 0.5, count: 3}", "both a step and a count")]
    [InlineData("p: {from: 0, to: 1, count: 1}", "both ends")]
    [InlineData("p: {from: 0, to: 1, count: 3, scale: log}", "both ends must be above 0")]
    [InlineData("p: []", "p is an empty list")]
    [InlineData("p:", "p is empty")]
    [InlineData("p: ''", "p is empty")]
    [InlineData("p: [0, null]", "p is empty")]
    [InlineData("p: {}", "is empty")]
    [InlineData("cases: []", "cases is empty")]
    [InlineData("p: .nan", "NaN")]
    [InlineData("a: Infinity", "infinite")]
    [InlineData("a: 1e999", "infinite")]
    [InlineData("p: true", "boolean")]
    [InlineData("replicates: yes", "boolean")]
    [InlineData("p: [[0, 1]]", "one number, not a list")]
    [InlineData("rho: 0.3", "rho is given twice, first on line 1")]
    [InlineData("ρ: 0.3", "rho is given twice")]
    [InlineData("road: {to: 4, To: 5}", "to is given twice")]
    [InlineData("p: 20", "Did you mean 0.2 (20%)?")]
    [InlineData("p: 0,5", "decimal comma. Did you mean 0.5?")]
    [InlineData("p: [0,5]", "Did you mean 0.5")]
    [InlineData("times: [0,5, 1]", "decimal comma. Did you mean 0.5?")]
    [InlineData("times: [1,05]", "decimal comma. Did you mean 1.05?")]
    [InlineData("p: {from: 0, to: 0,6, count: 2}", "decimal comma. Did you mean 0.6?")]
    [InlineData("particles: 100,000", "Did you mean 100000?")]
    [InlineData("particles: 100.000", "Did you mean 100000?")]
    [InlineData("p: 0, 0.5, 1", "Did you mean the list [0, 0.5, 1]?")]
    [InlineData("p: 1/4", "Did you mean 0.25?")]
    [InlineData("p: 0:0.1:1", "Write a range as")]
    [InlineData("epsilom: 0.01", "Did you mean epsilon?")]
    [InlineData("vehicles: 10", "Did you mean particles?")]
    [InlineData("road: {boundry: open}", "Did you mean boundary?")]
    [InlineData("solver: kinetc", "Did you mean kinetic?")]
    [InlineData("solver: [kinetic, homogenous]", "Did you mean homogeneous?")]
    [InlineData("solver: magic", "Use kinetic, homogeneous")]
    [InlineData("headway: equilibrum", "Did you mean equilibrium?")]
    [InlineData("cases: [{times: 3}]", "top level")]
    [InlineData("p:0.5", "Write p: 0.5")]
    [InlineData("p = 0.5", "Write p: 0.5")]
    [InlineData("p: [0, 1", "never closed")]
    [InlineData("name: \"open", "not closed")]
    [InlineData("  p: 0.5", "indentation")]
    [InlineData("---", "second document")]
    [InlineData("mu: -0.1", "cannot be negative")]
    [InlineData("epsilon: 0", "above 0")]
    [InlineData("cells: 2.5", "whole number")]
    [InlineData("particles: 0", "at least 1")]
    [InlineData("seed: -1", "whole number from 0")]
    [InlineData("seed: 18446744073709551616", "whole number from 0")]
    [InlineData("road: {from: 4, to: -4}", "no length")]
    [InlineData("headway: {min: 5, max: 1}", "above its max")]
    [InlineData("a: 1", "a 1 is too small")]
    [InlineData("a: 1.001", "sets nu")]
    [InlineData("sigma2: 0.5", "sigma2 0.5 is too large")]
    [InlineData("epsilon: {from: 0.01, to: 0.2, count: 1e6}", "epsilon 0.2 is too large")]
    [InlineData("replicates: {relative_error: 0.01, min: 1}", "at least 2")]
    [InlineData("replicates: {relative_error: 0.01, min: 9, max: 8}", "above its max")]
    [InlineData("replicates: {statistic: outflow, relative_error: 0.01}", "open road")]
    [InlineData("replicates: {statistic: flux_change, relative_error: 0.01}\np: 0.5", "Add 0 to p")]
    [InlineData("replicates: {statistic: flux_change, relative_error: 0.01}\ncases: [{p: 0}, {p: 1, mu: 0.5}]",
        "Add 0 to p")]
    [InlineData("closure: finite-a\nsolver: equilibrium", "no point has a solution")]
    public void A_fault_is_one_error_with_its_line_and_cause(string second, string cause) =>
        Specs.Refused($"rho: 0.3\n{second}\nknudsen: 0.01", 2, cause);

    [Theory]
    [InlineData("rho: 0.3\nroad:\n\tto: 5", 3, "indented with a tab")]
    [InlineData("rho: 0.3\r\np:\r\n  - 0\r\n\t- 1", 4, "indented with a tab")]
    [InlineData("rho: 0.3\np:\n  - 0\n  - 7", 4, "p 7")]
    [InlineData("{\n\t\"rho\": 0.3\n\t\"p\": 1\n}", 3, "comma")]
    [InlineData("# Nothing\n", 0, "empty")]
    [InlineData("- rho: 0.3", 1, "a map of keys")]
    [InlineData("p: 0.5", 0, "needs a density")]
    [InlineData("rhoo: 0.5", 1, "Did you mean rho?")]
    [InlineData("solver: homogeneous\ninitial: [{from: 0, to: 1, rho: 0.2}]", 1, "cannot use initial")]
    [InlineData("rho: 0.3\ninitial: [{from: 0, to: 1, rho: 0.2}]", 1, "Keep one")]
    [InlineData("initial:\n- {from: 1, to: 3, rho: 0.2}\n- {from: 0, to: 2, rho: 0.2}", 2,
        "overlaps the one from 0 to 2 on line 3")]
    [InlineData("initial:\n- {from: 1, to: 5, rho: 0.2}", 2, "outside the road")]
    [InlineData("initial:\n- {from: 1, to: 2, rho: 0}", 1, "leaves the road empty")]
    public void The_line_blamed_is_the_one_to_change(string text, int line, string cause) =>
        Specs.Refused(text, line, cause);

    [Fact]
    public void All_errors_come_at_once_in_the_order_of_their_lines() => Assert.Equal(
        [
            "sweep.yaml:1: unknown solver 'kinetc'. Did you mean kinetic?",
            "sweep.yaml:2: p 20 is out of range: it must be from 0 to 1. Did you mean 0.2 (20%)?",
            "sweep.yaml:3: unknown key 'replicas' in the spec. Did you mean replicates?",
            "sweep.yaml:4: epsilon 0.3 is too large: the noise could make a headway negative. "
                + "Use at most 0.1569, or set sigma2.",
            "sweep.yaml:6: this line is indented with a tab, which YAML does not allow. Indent with spaces.",
        ],
        Specs.Errors("solver: kinetc\np: [0, 20, 1]\nreplicas: 8\nepsilon: 0.3\nroad:\n\tto: 5\nrho: 0.3"));

    [Fact]
    public void A_flood_of_errors_is_cut_short()
    {
        var errors = Specs.Errors($"p: [{string.Join(", ", Enumerable.Range(2, 5000))}]");
        Assert.Equal(31, errors.Count);
        Assert.Equal("sweep.yaml: there are more errors than these.", errors[^1]);
    }

    [Fact]
    public void An_error_never_carries_a_control_sequence() =>
        Specs.Refused("rho: 0.3\n\"\\e[2J\\n\": 1", 2, "'\\u001b[2J\\u000a'");

    [Theory]
    [InlineData("p: {from: 0, to: 1, step: 1e-9}", "2,000,000")]
    [InlineData("p: {from: 0, to: 1, step: 1e-300}", "2,000,000")]
    [InlineData("p: {from: 0, to: 1, count: 1e18}", "2,000,000")]
    [InlineData("p: {from: 0, to: 1, count: 1e6}\nmu: {from: 0, to: 1, count: 1e6}\nnu: {from: 50, to: 99, count: 1e6}",
        "2,000,000")]
    [InlineData("p: {from: 0, to: 1, count: 1e6}\ncases: [{mu: 0}, {mu: 0.5}, {mu: 1}]", "2,000,000")]
    [InlineData("replicates: 100\np: {from: 0, to: 1, count: 1e6}", "20,000,000")]
    [InlineData("replicates: 1e9", "1,000,000")]
    [InlineData("particles: 1e12", "50,000,000")]
    [InlineData("cells: 20000", "10,000")]
    [InlineData("cells: 1e6\nsolver: first-order", "100,000")]
    [InlineData("times: {from: 0, to: 1, step: 1e-5}", "10,000")]
    [InlineData("times: {from: 0, to: 1, count: 1001}\ncells: 1000", "1,000,000")]
    [InlineData("times: 1e10", "30 days")]
    [InlineData("knudsen: [0, 1e-12, {from: 0.1, to: 1, count: 2000}]", "30 days")]
    [InlineData("times: 1e300", "1e12")]
    public void A_sweep_past_a_limit_is_refused_before_it_is_expanded(string first, string limit)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        Specs.Refused($"{first}\nrho: 0.3", 1, $"limit of {limit}");
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 2_000_000);
    }

    [Fact]
    public void Text_past_a_limit_is_refused()
    {
        Specs.Refused(new string('#', Limits.SpecBytes + 1), 0, "limit of 16,777,216 bytes");
        Specs.Refused("p: " + new string('[', 100_000), 1, "limit of 16 levels");
        Specs.Refused(string.Concat(Enumerable.Repeat("- ", 100_000)), 1, "limit of 16 levels");
        Specs.Refused($"p: [{string.Concat(Enumerable.Repeat("0,", Limits.TypedValues))}]", 1, "limit of 1,500,000");
        Specs.Refused($"name: {new string('x', 201)}\nrho: 0.3", 1, "limit of 200 characters");
        var doublings = Enumerable.Range(1, 60).Select(level => $"k{level}: &a{level} [*a{level - 1}, *a{level - 1}]");
        Specs.Refused($"k0: &a0 0\n{string.Join('\n', doublings)}", 19, "aliases expand past the limit of 1,000,000");
        Specs.Refused("p: &loop [*loop]", 1, "no finished anchor");
    }

    [Theory]
    [InlineData("p: {from: 0, to: 1, count: 1e6}\nreplicates: 1")]
    [InlineData("p: {from: 0, to: 1, count: 1000}\nmu: {from: 0, to: 1, count: 100}\nreplicates: 10")]
    [InlineData("replicates: 1e6")]
    public void A_million_runs_pass_and_nothing_is_expanded(string lines)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        var spec = Spec.Parse(Specs.With(lines).ToJson());
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 2_000_000);
        Assert.Equal(1_000_000, spec.Runs);
        Assert.Equal(1, spec.PointAt(spec.Points - 1).Scenario.Mu);
    }

    [Fact]
    public void The_manual_states_every_limit()
    {
        string manual = File.ReadAllText(Path.Combine(Scratch.Repository, "docs", "spec.md"));
        var stated = typeof(Limits).GetFields()
            .Select(limit => limit.GetValue(null) is int count ? $" {count:N0} " : $" {limit.GetValue(null):0e0}");
        string section = manual[manual.IndexOf("## Limits", StringComparison.Ordinal)..];
        Assert.All(stated, limit => Assert.Contains(limit, section));
    }
}
