using System.Globalization;
using System.Text.RegularExpressions;

namespace FtlOrleans.Tests;

[OnlyComputes]
public class RuleReportTests
{
    private const string Uniform = "solver: homogeneous\nrho: 0.3\nparticles: 2000\ntimes: [1, 2]\n";

    [Fact]
    public async Task The_report_shows_the_rule_as_text_and_none_of_the_paper_s_laws()
    {
        const string Rule = """
            parameters: {b: [-2, 3, 1e300], k: 0.125}
            desired_headway: k/rho
            rule: {let: {near: (s<b)>u}, next: s + near*theta*k*(s_d-s) + s*eta}
            """;
        var data = PlainLoop.Data($"{Uniform}p: [0, 0.25]\n{Rule}");

        string report = await data.Text("report.html");

        Assert.Contains("<pre>desired_headway: k / rho\nrule:\n  state: headway\n  let:\n", report);
        Assert.Contains("near: (s &lt; b) &gt; u\n", report);
        Assert.DoesNotContain("(s < b)", report);
        Assert.Contains("With k = 0.125.", report);
        Assert.Contains("<h2>Against b, by p</h2>", report);
        Assert.Contains("probability density", report);
        Assert.DoesNotMatch("paper.{1,6}s equilibrium|finite-a|equilibrium law|closure is|is unreliable", report);
        Assert.DoesNotContain("is unreliable", await data.Text("manifest.json"));
    }

    [Fact]
    public async Task A_desired_headway_alone_is_shown_with_the_paper_s_laws()
    {
        string report = await PlainLoop.Data($"{Uniform}p: 1\ndesired_headway: 1/rho").Text("report.html");

        Assert.Contains("<pre>desired_headway: 1 / rho</pre>", report);
        Assert.Contains("finite-a equilibrium", report);
    }

    [Fact]
    public async Task A_speed_rule_without_assistance_has_its_speeds_drawn_and_no_advice_on_p()
    {
        var data = PlainLoop.Data($"{Uniform}rule: {{state: speed, next: v + eta, outside: discard}}");

        string report = await data.Text("report.html");

        Assert.Contains("<h2>Distributions</h2>", report);
        Assert.DoesNotContain(">Headway", report);
        Assert.DoesNotContain("sweep p", report);
        Assert.All(await data.Table("summary"), row => Assert.InRange(row["discarded"], 0.05, 0.12));
    }

    /// <summary>The expected values are worked out from runs.csv, by the ratio's usual first-order error.</summary>
    [Fact]
    public async Task The_report_says_what_each_class_gains_against_the_traffic_at_p_0()
    {
        var data = PlainLoop.Data($"{Uniform}p: [0, 0.3]\nassist: [per-interaction, per-vehicle]\nreplicates: 8");
        var runs = await data.Table("runs");
        double[] Runs(int point, string column) =>
            [.. runs.Where(run => run["point"] == point && run["t"] == 2).Select(run => run[column])];

        string report = await data.Text("report.html");

        foreach (string kind in new[] { "equipped", "unequipped" })
        {
            var cells = Regex.Match(report, $"<td>0.3</td><td>{kind}</td>(?:<td>(.*?)</td>){{4}}").Groups[1].Captures;
            foreach (var (column, cell) in new[] { ("mean_speed", cells[1]), ("speed_variance", cells[3]) })
            {
                double[] before = Runs(point: 1, column);
                double[] after = Runs(point: 3, $"{kind}_{column}");
                double ratio = after.Average() / before.Average();
                double squares = after.Zip(before, (y, x) => Math.Pow(y - (ratio * x), 2)).Sum();
                double error = 100 * Math.Sqrt(squares / (8 * 7)) / before.Average();
                double[] shown = [.. cell.Value.Split('±').Select(Percent)];
                Assert.Equal(100 * (ratio - 1), shown[0], 0.06 * error);
                Assert.Equal(error, shown[1], 0.06 * error);
            }
        }

        static double Percent(string text) => double.Parse(text.Trim().Trim('%'), CultureInfo.InvariantCulture);
    }

    [Fact]
    public async Task The_classes_ask_for_a_baseline_where_there_is_none_and_appear_only_per_vehicle()
    {
        Assert.Contains("add 0 to the values of p",
            await PlainLoop.Data($"{Uniform}p: 0.5\nassist: per-vehicle").Text("report.html"));
        Assert.DoesNotContain("each class", await PlainLoop.Data($"{Uniform}p: [0, 0.5]").Text("report.html"));
    }
}
