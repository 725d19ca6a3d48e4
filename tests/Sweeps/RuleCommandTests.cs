using System.Net;
using System.Text.Json.Nodes;
using FtlOrleans.Specs;

namespace FtlOrleans.Tests;

/// <summary>Rules as users meet them: through <c>ftl</c>, with the files in examples/rules.</summary>
public sealed class RuleCommandTests : IDisposable
{
    private static readonly string Folder = Path.Combine(Scratch.Repository, "examples", "rules");

    private readonly Scratch scratch = new();

    public static TheoryData<string> Examples =>
        [.. Directory.GetFiles(Folder, "*.yaml").Select(Path.GetFileName).Order()];

    [Theory]
    [MemberData(nameof(Examples))]
    public async Task An_example_passes_its_trial_runs_and_gives_the_tables_of_the_plain_loop(string name)
    {
        const string Smaller = "particles=1000";
        string file = Path.Combine(Folder, name);
        var spec = Spec.Load(file, [Smaller]);

        await scratch.Succeed("run", file, "--set", Smaller);

        Assert.Empty(spec.Warnings.Concat(SweepTrial.Of(spec).Warnings));
        ResultFolder.AssertSameTables(
            await ResultFolder.FromPlainLoop(spec.ToJson(), scratch["plain"]), scratch["results"]);
        string report = File.ReadAllText(scratch["results/report.html"]);
        Assert.Contains($"next: {spec.Rule.Next}", WebUtility.HtmlDecode(report));
    }

    [Theory]
    [InlineData("paper.yaml", "particles=2000")]
    [InlineData("tolerant.yaml", "particles=500", "band=0")]
    public async Task The_paper_s_control_written_out_gives_the_built_in_results(string name, params string[] settings)
    {
        var written = Spec.Load(Path.Combine(Folder, name), settings);
        var json = JsonNode.Parse(written.ToJson()).AsObject();
        Assert.True(json.Remove("rule"));

        var rows = await PlainLoop.Data(written).Table("summary");
        var builtIn = await PlainLoop.Data(json.ToJsonString()).Table("summary");

        Assert.Equal(builtIn.Count, rows.Count);
        foreach (string column in new[] { "flux", "speed_variance", "variance_reduction" })
        {
            Assert.All(builtIn.Zip(rows), pair => Assert.Equal(pair.First[column], pair.Second[column], 1e-6));
        }
    }

    [Fact]
    public async Task The_speed_example_gives_the_exact_moments_under_both_controls()
    {
        var rows = await Summary("speed.yaml", "particles=10000", "replicates=8");

        Assert.All(CsvTable.Reference("speed_rule.csv"), exact => AssertNear(exact, rows.Last(row =>
            row["p"] == exact["p"] && row["align"] == (exact["target"] < 0 ? 1 : 0))));
    }

    [Fact]
    public async Task The_jump_example_gives_the_exact_moments()
    {
        var rows = await Summary("jump.yaml", "rho=[0.6, 0.8]", "replicates=8");

        Assert.All(CsvTable.Reference("jump_rule.csv"), exact => AssertNear(exact, rows.Last(row =>
            row["rho"] == exact["rho"] && row["steps"] == exact["steps"])));
    }

    [Fact]
    public async Task The_manual_s_spec_is_the_example_and_gives_the_figures_that_it_shows()
    {
        string manual = File.ReadAllText(Path.Combine(Scratch.Repository, "docs", "rules.md"));
        var spec = Spec.Parse(manual.Split("```yaml")[1].Split("```")[0], "tolerant.yaml");

        var summary = await PlainLoop.Data(spec).Summary();

        Assert.Equal(Spec.Load(Path.Combine(Folder, "tolerant.yaml")).ToJson(), spec.ToJson());
        Assert.All(summary.Headline.TakeLast(4).SelectMany(row => row), cell => Assert.Contains(cell, manual));
    }

    [Theory]
    [InlineData("sweep.yaml")]
    [InlineData("sweep.json")]
    public async Task Init_writes_a_rule_that_plan_tries(string file)
    {
        await scratch.Succeed("init", "--rule", file);

        var plan = await scratch.Succeed("plan", file);

        Assert.Contains("s + follow + control + s * eta", File.ReadAllText(scratch[file]));
        Assert.Matches(@"rule +tried on [\d,]+ states at 3 points; none fails", plan.Output);
        Assert.Equal("", plan.Error);
    }

    [Fact]
    public async Task Plan_lists_own_parameters_and_warns_of_a_fault_and_of_what_is_unused()
    {
        scratch.Write("sweep.yaml", "rho: 0.5\nparameters: {k: [-1, 1], idle: 2}\nrule: {next: s + k}");

        var plan = await scratch.Succeed("plan", "sweep.yaml", "--json");

        var values = plan.Json.GetProperty("axes").GetProperty("k").EnumerateArray();
        Assert.Equal([-1, 1], values.Select(value => value.GetInt32()));
        Assert.Contains("sweep.yaml:2: the parameter idle is unused", plan.Error);
        Assert.Contains("expect runs to fail. At point 0 (k = -1)", plan.Error);
    }

    [Fact]
    public async Task A_rule_that_is_spelt_anew_reuses_its_runs_and_only_a_new_value_is_computed()
    {
        const string Uniform = "solver: homogeneous\nrho: 0.5\nparticles: 100\n";
        scratch.Write("one.yaml", Uniform + "parameters: {k: 0.5}\nrule: {let: {gap: s_d - s}, next: s + k * gap}");
        scratch.Write("two.yaml", Uniform + "parameters: {gain: [0.5, 0.1]}\nrule: {next: s+gain*(s_d-s)}");

        await scratch.Succeed("run", "one.yaml");
        await scratch.Succeed("run", "two.yaml", "--out", "two");

        Assert.Equal((4, 4, 0), ResultFolder.Runs(scratch["two"]));
    }

    public void Dispose() => scratch.Dispose();

    private static Task<List<Row>> Summary(string example, params string[] settings) =>
        PlainLoop.Data(Spec.Load(Path.Combine(Folder, example), settings)).Table("summary");

    /// <summary>Within 5 standard errors, plus 0.2%.</summary>
    private static void AssertNear(Row exact, Row found)
    {
        foreach (string column in new[] { "mean_speed", "speed_variance" })
        {
            Assert.Equal(exact[column], found[column], (5 * found[$"{column}_se"]) + (0.002 * exact[column]));
        }
    }
}
