namespace FtlOrleans.Tests;

/// <summary>Rules and equipped vehicles through the real command: against the references, on every width.</summary>
public class RuleSweepTests
{
    /// <summary>A run whose checkpoints hold all that a rule or equipped vehicles can add to them.</summary>
    internal const string DiscardingPerVehicle = """
        assist: per-vehicle
        desired_headway: 1 / rho
        rule: {next: 's + theta / nu * (s_d - s) + 0.01 * (s_lead - s) + 1000 * eta', outside: discard}
        """;

    private const string Uniform = "solver: homogeneous\nreplicates: 12\n";

    private const string EveryFeature = """
        road: {from: -2, to: 3, boundary: open}
        initial: [{from: -2, to: 0, rho: 0.2}, {from: 0, to: 2, rho: 0.45}]
        p: 0.4
        assist: [per-interaction, per-vehicle]
        scheme: [local, look-ahead]
        particles: 3001
        cells: 19
        replicates: 2
        times: [0, 0.5, 2]
        parameters: {m: [2, 1.5]}
        desired_headway: 2 * exp(-rho) / rho^m
        rule:
          let:
            pull: if(u < 0.5, min(s_lead - s, 1), log(1 + s_lead) - sqrt(abs(s - s_lead)))
          next: s + 0.05 * pull + theta * (s_d - s) / nu + max(s, 0.1)^(m / 2) * eta
          speed: (1 - exp(-s / a)) / (1 + rho)
          outside: discard
        """;

    /// <summary>It fails in many cells, at different steps.</summary>
    private const string Failing = Roads.FirstTest + """
        particles: 3001
        replicates: 1
        rule: {next: 's + 0.01 * (s_lead - s) - 20 * (u < 0.0005)'}
        """;

    [Fact]
    public async Task The_speed_rule_settles_at_its_exact_moments()
    {
        var reference = CsvTable.Reference("speed_rule.csv");
        string[] keys = ["rho", "p", "m", "gamma", "cost", "sigma2", "target"];

        var summary = await SummaryOf($$"""
            {{Uniform}}particles: 20000
            times: 40
            parameters: {m: 0, gamma: 0, cost: 0, target: 0}
            cases: {{CasesOf(reference, keys)}}
            rule:
              state: speed
              let:
                free: (1 - rho)^m
                c: theta * gamma^2 / (cost + gamma^2)
                spread: sqrt(max(0, (1 + gamma) * v * (1 - v) - gamma / 4))
                w: if(target < 0, v_lead, target)
              next: v + (1 - c) * gamma * (free + free * (1 - free) * v_lead - v) + c * (w - v) + spread * eta
            """);

        AssertExactMoments(reference, summary);
    }

    [Fact]
    public async Task The_jump_rule_settles_at_its_exact_moments()
    {
        var reference = CsvTable.Reference("jump_rule.csv");

        var summary = await SummaryOf($$"""
            {{Uniform}}particles: 20000
            times: 10
            speed: {min: 0, max: 0}
            parameters: {steps: 1}
            cases: {{CasesOf(reference, "rho", "steps")}}
            rule:
              state: speed
              next: if(u < 1 - rho, min(v + 1/steps, 1), min(v, v_lead))
            """);

        AssertExactMoments(reference, summary);
    }

    [Fact]
    public async Task Equipped_vehicles_agree_with_textbook_Nanbu()
    {
        foreach (var expected in CsvTable.Reference("equipped.csv"))
        {
            var summary = await SummaryOf($$"""
                {{Uniform}}particles: 50000
                assist: per-vehicle
                times: {{expected["t"]}}
                headway: {min: 0, max: {{expected["initial_headway_max"]}}}
                cases: {{CasesOf([expected], "rho", "p", "mu", "epsilon")}}
                """);

            var actual = Assert.Single(summary);
            string[] columns = [.. expected.Text.Keys.Where(column => expected.Text.ContainsKey($"{column}_se"))];
            Assert.Equal(6, columns.Length);
            Assert.All(columns, column =>
            {
                double error = double.Hypot(expected[$"{column}_se"], actual[$"{column}_se"]);
                Assert.Equal(expected[column], actual[column], (4 * error) + (0.01 * expected[column]));
            });
        }
    }

    [Theory]
    [InlineData("FTL_CHECKPOINT_SECONDS", "0.01")]
    [InlineData("DOTNET_EnableAVX512", "0")]
    [InlineData("DOTNET_EnableAVX2", "0")]
    [InlineData("DOTNET_EnableHWIntrinsic", "0")]
    public async Task Grains_give_the_plain_loop_s_bytes_and_its_fault_on_any_width(string variable, string value)
    {
        using var scratch = new Scratch { Environment = { [variable] = value } };

        await scratch.Succeed("run", scratch.Write("spec.yaml", EveryFeature));
        var failed = await scratch.Ftl("run", scratch.Write("failing.yaml", Failing), "--out", "failed");

        var plain = await ResultFolder.FromPlainLoop(EveryFeature, scratch["plain"]);
        ResultFolder.AssertSameTables(plain, scratch["results"]);
        Assert.Contains(CsvTable.Read(scratch["results/summary.csv"]), row => row["discarded"] > 0);
        var fault = Assert.Throws<ArithmeticException>(() => Spec.Parse(Failing).PointAt(0).Scenario.Last());
        Assert.Contains(fault.Message, failed.Output + failed.Error);
    }

    private static string CasesOf(List<Row> rows, params string[] keys)
    {
        string CaseOf(Row row) => $"{{{string.Join(", ", keys.Select(key => $"{key}: {row[key]}"))}}}";
        return $"[{string.Join(", ", rows.Select(CaseOf))}]";
    }

    private static async Task<List<Row>> SummaryOf(string spec)
    {
        using var scratch = new Scratch();
        await scratch.Succeed("run", scratch.Write("spec.yaml", spec));
        return CsvTable.Read(scratch["results/summary.csv"]);
    }

    private static void AssertExactMoments(List<Row> reference, List<Row> summary)
    {
        Assert.Equal(reference.Count, summary.Count);
        foreach (var (expected, actual) in reference.Zip(summary))
        {
            Assert.All(["mean_speed", "speed_variance"], column => Assert.Equal(
                expected[column], actual[column], (5 * actual[$"{column}_se"]) + (0.002 * expected[column])));
        }
    }
}
