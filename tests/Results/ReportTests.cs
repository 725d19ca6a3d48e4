using System.Text.RegularExpressions;
using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Reports;

namespace FtlOrleans.Tests;

[OnlyComputes]
public class ReportTests
{
    private const string Settled = "solver: homogeneous, rho: 0.7, p: 1, particles: 4000, times: [15, 20]";

    [Theory]
    [InlineData(Settled)]
    [InlineData("solver: equilibrium, rho: 0.6, p: [0, 1]")]
    [InlineData("solver: equilibrium, rho: 0.2, p: 0.5, closure: finite-a")]
    [InlineData("solver: homogeneous, rho: 0.7, p: {from: 0.9, to: 1, count: 300}, "
        + "particles: 600, epsilon: 0.03, times: [15, 20]")]
    public async Task A_sound_sweep_raises_no_alarm(string spec) =>
        Assert.Empty((await PlainLoop.Data($"{{{spec}}}").Summary()).Warnings);

    [Theory]
    [InlineData("solver: homogeneous, rho: 0.5, p: 1, headway: {min: 0, max: 9}, particles: 4000, times: [0.5, 1]",
        "still drifting at the last time: .* fell")]
    [InlineData("solver: homogeneous, rho: 0.5, particles: 99", "Drift cannot be judged")]
    [InlineData("solver: homogeneous, rho: 0.5, particles: 99, times: [0, 3]", "Drift cannot be judged")]
    [InlineData("rho: 0.5, particles: [500, 5000]", "Too few vehicles in a cell at 1 of 2 points: as few as 10 ")]
    [InlineData("solver: homogeneous, rho: 0.5, p: 0.25, particles: 99, "
        + "replicates: {statistic: headway_variance, relative_error: 0.5, max: 6}", "headway_variance is unreliable")]
    [InlineData("solver: homogeneous, rho: 0.5, p: [0, 0.002], particles: 99",
        "flux_change is within its noise at 1 of 2 points")]
    [InlineData("solver: equilibrium, rho: [0.2, 0.25, 0.8], p: 0.5",
        @"closure is far off at 2 of 3 points.* 1.6 times a \(rho = 0.2\)")]
    [InlineData("solver: homogeneous, rho: 0.5, particles: 99, replicates: 1", "one replicate")]
    [InlineData("solver: homogeneous, rho: 0.5, particles: 99, "
        + "replicates: {statistic: flux, relative_error: 1e-6, max: 6}", "was not reached")]
    [InlineData("solver: equilibrium, rho: 0.5, p: [0, 1], closure: finite-a",
        @"failed at 1 of 2 points.*\(p = 0\): No equilibrium")]
    public async Task Each_doubt_is_raised_once(string spec, string pattern)
    {
        var summary = await PlainLoop.Data($"{{{spec}}}").Summary();

        Assert.Single(summary.Warnings, warning => Regex.IsMatch(warning, pattern));
    }

    [Fact]
    public async Task The_findings_give_the_effect_with_its_interval_and_the_penetration_needed()
    {
        var data = PlainLoop.Data(
            "{solver: homogeneous, rho: 0.5, p: [0, 0.05, 0.5, 1], particles: 4000, times: 10, replicates: 8}");
        var effect = (await data.Results())[^1][0, Effect.VarianceReduction];
        var summary = await data.Summary();

        Assert.Contains($"p = 1 cuts the local speed variance by {100 * effect.Mean:F1}% "
            + $"(95% interval {100 * (effect.Mean - effect.HalfWidth):F1}% to", summary.Findings[0]);
        Assert.Contains("is p = 0.5 for a 10% cut", summary.Findings[2]);
        Assert.Equal(["p", "speed_variance", "flux", "variance_reduction", "flux_change"], summary.Headline[0]);
    }

    [Fact]
    public async Task On_a_road_the_headline_shows_the_variance_that_the_reduction_is_of() =>
        Assert.Equal("local_speed_variance",
            (await PlainLoop.Data($"{Roads.FirstTest}p: [0, 1]\nparticles: 500").Summary()).Headline[0][1]);

    [Fact]
    public async Task Without_p_0_the_report_says_how_to_get_the_effects() =>
        Assert.Contains("sweep p with 0 among its values",
            await PlainLoop.Data(Sweeps.Uniform + "p: [0.5, 1]").Text("report.html"));

    [Theory]
    [InlineData("rho: 0.3, particles: 300, times: [0, 1, 2]", "Flux over time|In space and time|Headway", "Against")]
    [InlineData("rho: 0.3, particles: 300", "<h2>Along the road|Methods", "Over time|In space and time")]
    [InlineData("solver: equilibrium, rho: [0.3, 0.4, 0.5, 0.6], p: [0, 0.1, 0.5, 1]",
        "Variance reduction against p|Flux against ρ|over p and ρ", "Along the road")]
    [InlineData("solver: equilibrium, cases: [{p: 0.1, rho: 0.2}, {p: 0.5, rho: 0.6}, {p: 0.9, rho: 0.4}]",
        "lie on no grid", "Over p")]
    [InlineData("solver: [homogeneous, equilibrium], rho: 0.4, p: [0, 1], particles: [50, 70, 99]",
        "Flux change against particles|>equilibrium<", "No data")]
    [InlineData("solver: [homogeneous, kinetic, equilibrium], rho: 1, p: [0, 1], particles: 2, times: 0",
        "Findings", "NaN")]
    public async Task The_report_chooses_plots_that_fit_the_axes(string spec, string shown, string absent)
    {
        string html = await PlainLoop.Data($"{{{spec}}}").Text("report.html");

        Assert.All(shown.Split('|'), text => Assert.Contains(text, html));
        Assert.All(absent.Split('|'), text => Assert.DoesNotContain(text, html));
    }

    [Fact]
    public async Task A_sweep_with_nothing_finished_still_has_a_report() =>
        Assert.Contains("No point has results",
            await PlainLoop.Data(Sweeps.Uniform).Through((keys, _) => new StoredRun[keys.Count]).Text("report.html"));

    [Fact]
    public async Task A_name_or_a_cause_that_is_markup_stays_text()
    {
        string html = await PlainLoop.Data(Sweeps.Uniform + "p: [0, 1]\nname: '</title><script>x</script>'")
            .With((0, 0, new(null, "<img src=x>"))).Text("report.html");

        Assert.Contains("<h1>&lt;/title&gt;&lt;script&gt;", html);
        Assert.DoesNotMatch("<script|<img", html);
    }

    [Fact]
    public async Task The_report_of_ten_thousand_points_is_small()
    {
        var data = PlainLoop.Data("""
            {solver: homogeneous, particles: 4, replicates: 2, times: 0.1,
             p: {from: 0, to: 1, count: 100}, rho: {from: 0.1, to: 0.9, count: 100}}
            """);
        using var html = new MemoryStream();
        var summary = await ResultFiles.WriteAsync(
            data, name => name == "report.html" ? html : null, TableFormat.Csv, Sweeps.Token);

        Assert.InRange(html.Length, 50_000, 2_000_000);
        Assert.Equal(21, summary.Headline.Count);
        Assert.InRange(summary.Warnings.Count, 1, 6);
    }

    [Fact]
    public void A_grid_too_large_to_keep_is_thinned_to_a_whole_grid_with_its_corners()
    {
        var spec = Spec.Parse(
            "{solver: equilibrium, p: {from: 0, to: 1, count: 300}, rho: {from: 0.1, to: 0.9, count: 300}}");
        var sample = new RowSample(spec);
        for (int index = 0; index < spec.Points; index++)
        {
            sample.Add(new(spec.PointAt(index), PointStatus.Done, 1, true, []));
        }

        Assert.InRange(sample.Rows.Count, 5000, 20_000);
        int wholeGrid = sample.Rows.ValuesOf(Parameter.P).Count * sample.Rows.ValuesOf(Parameter.Rho).Count;
        Assert.Equal(wholeGrid, sample.Rows.Count);
        Assert.Equal((0, spec.Points - 1), (sample.Rows[0].Point.Index, sample.Rows[^1].Point.Index));
    }
}
