using System.Text.Json;
using System.Text.RegularExpressions;
using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Tests;

/// <summary>The warnings about states outside the model, and which warnings are raised at all.</summary>
[OnlyComputes]
public class StateWarningTests
{
    private const string Jam = "passes the jam density";

    private const string Queue = """
        initial: [{from: -4, to: 0, rho: 0.3}, {from: 0, to: 4, rho: 0.7}]
        times: [15, 20]
        particles: 5000
        replicates: 2

        """;

    private const string Block = "initial: [{from: -2, to: 0, rho: 0.37, headway: {min: 6, max: 6}}]\n";
    private const string Drained = Block + "road: {from: -4, to: 4, boundary: open}\nparticles: 2000\n";

    [Theory]
    [InlineData("p: 0.5", "sees only its own cell")]
    [InlineData("p: 0.5\nknudsen: 0", "sees only its own cell")]
    [InlineData("p: 0.5\nscheme: look-ahead", "does not stop the vehicles in time")]
    [InlineData("p: 0.5\nsolver: second-order", "delta shock")]
    public async Task A_queue_past_the_jam_is_told_with_its_place_time_cause_and_remedy(string lines, string cause)
    {
        var data = PlainLoop.Data(Queue + lines);
        var scenario = data.Spec.PointAt(0).Scenario;
        var cells =
            from replicate in Enumerable.Range(0, (int)data.Spec.Runs)
            from seen in Run.ToEnd(scenario, replicate).Observations.Zip(scenario.Times)
            from cell in Enumerable.Range(0, scenario.Cells)
            select (Density: seen.First[cell, ProfileField.Density], Time: seen.Second, Cell: cell);
        var (density, time, fullest) = cells.MaxBy(cell => cell.Density);

        string warning = Assert.Single((await data.Summary()).Warnings, warning => warning.Contains(Jam));

        string times = density < 2 ? $"{density:G3}" : $"{density:G2}";
        double place = scenario.Road.CellCentre(fullest, scenario.Cells);
        Assert.Contains($"{times} times the jam density at x = {place:G6} and t = {time}.", warning);
        Assert.Contains(cause, warning);
        Assert.Contains("solver: first-order keeps", warning);
        Assert.Contains("scheme: look-ahead with knudsen: 0", warning);
        Assert.Contains(Jam, await data.Text("report.html"));
        Assert.Contains(Jam, await data.Text("manifest.json"));
    }

    [Theory]
    [InlineData("solver: first-order")]
    [InlineData("scheme: look-ahead\nknudsen: 0")]
    public async Task The_schemes_that_the_warning_names_keep_the_queue_under_the_jam(string lines)
    {
        var data = PlainLoop.Data($"{Queue}p: [0, 0.5]\n{lines}");

        Assert.All(await data.Table("profiles"), row => Assert.InRange(row["density"], 0, 1));
        Assert.DoesNotContain((await data.Summary()).Warnings, warning => warning.Contains(Jam));
    }

    [Theory]
    [InlineData("rho: [0.95, 1]\nparticles: [500, 5000]\nheadway: {min: 0, max: 10}")]
    [InlineData("rho: [0.95, 1]\nparticles: [499, 5000]\nscheme: [local, look-ahead]\nknudsen: [0, 0.01]")]
    public async Task Sampling_noise_near_the_jam_raises_no_alarm(string lines)
    {
        var data = PlainLoop.Data($"p: [0, 1]\ntimes: [1, 3]\n{lines}");

        Assert.Contains(await data.Table("profiles"), row => row["density"] > 1.01);
        Assert.DoesNotContain((await data.Summary()).Warnings, warning => warning.Contains(Jam));
    }

    [Fact]
    public async Task A_pile_up_in_one_replicate_does_not_hide_behind_the_mean()
    {
        var data = PlainLoop.Data("{rho: 0.3, particles: 5000, replicates: 8, times: 0.1}");
        data = data.With((0, 5, WithDensity(data, replicate: 5, density: 2.5)));

        double peakOfMean = (await data.Table("profiles")).Max(row => row["density"]);

        string warning = Assert.Single((await data.Summary()).Warnings, warning => warning.Contains(Jam));

        Assert.InRange(peakOfMean, 0, 0.7);
        Assert.Contains("2.5 times the jam density at x = -3.92 and t = 0.1", warning);
        Assert.Contains($"The mean over replicates reaches {peakOfMean:G3}.", warning);
    }

    /// <summary>A jammed cell holds 333 vehicles. In one replicate 15% more is under 3 standard deviations.</summary>
    [Theory]
    [InlineData(1, false)]
    [InlineData(8, true)]
    public async Task A_small_excess_counts_once_the_replicates_agree_on_it(int replicates, bool isTold)
    {
        var data = PlainLoop.Data($"{{rho: 0.3, particles: 5000, replicates: {replicates}, times: 0.1}}");
        data = data.With([.. Enumerable.Range(0, replicates).Select(i => (0, i, WithDensity(data, i, 1.15)))]);

        Assert.Equal(isTold, (await data.Summary()).Warnings.Any(warning => warning.Contains(Jam)));
    }

    [Theory]
    [InlineData("""
        solver: second-order
        initial:
          - {from: -4, to: 0, rho: 0.05, headway: {min: 15, max: 15}}
          - {from: 0, to: 4, rho: 0.05, headway: {min: 2.5, max: 2.5}}
        """, @"delta shock: the density is 0\.\d+ at x = 1\.\d+ and t = 3\.")]
    [InlineData(Block + "solver: second-order\np: [0, 0.63]\nmu: 0.41",
        @"borders on empty road at 1 of 2 points \(p = 0.63\), at x = 0 from the start.* mean_headway")]
    [InlineData("solver: first-order\nrho: [0.0005, 0.001]",
        @"lighter than the model resolves at 1 of 2 points \(rho = 0.0005\): at t = 3, 100% of the vehicles")]
    [InlineData(Drained + "times: [1, 200, 300]\np: 1", "has emptied: none of its traffic is left at t = 200")]
    [InlineData(Drained + "solver: second-order\ntimes: [1, 20]", "has emptied: under 0.1% of its traffic .* t = 20")]
    [InlineData("solver: equilibrium\nrho: [0.5, 1]\np: [0, 1]", @"flux_change is undefined .* \(p = 0, rho = 1\)")]
    [InlineData("solver: second-order\nrho: 0.5\np: [0, 1]", "variance_reduction is undefined")]
    public async Task Each_other_state_outside_the_model_is_raised_once(string spec, string pattern)
    {
        var summary = await PlainLoop.Data(spec).Summary();

        Assert.Single(summary.Warnings, warning => Regex.IsMatch(warning, pattern));
    }

    [Theory]
    [InlineData(Block + "solver: second-order\ncells: [10, 50, 400]")]
    [InlineData(Block + "solver: first-order\np: [0, 1]")]
    [InlineData(Drained + "p: [0, 1]")]
    [InlineData(Roads.FirstTest + "p: [0, 1]\nparticles: 5000")]
    [InlineData("solver: second-order\nrho: [0.01, 1]\np: 1")]
    [InlineData("rho: 0.0005\nparticles: 5000")]
    public async Task A_road_within_the_model_raises_none_of_them(string spec) =>
        Assert.All((await PlainLoop.Data(spec).Summary()).Warnings,
            warning => Assert.DoesNotMatch("jam|delta shock|empty road|lighter|emptied|undefined", warning));

    [Theory]
    [InlineData(Sweeps.Uniform + "p: 0.25", "headway_variance", "headway_variance is unreliable")]
    [InlineData(Block + "p: 1\nparticles: 5000", "mean_headway", "mean_headway rests on a few vehicles")]
    public async Task A_doubt_about_a_column_that_is_not_shown_stays_in_the_manifest_unless_it_is_asked_for(
        string spec, string column, string doubt)
    {
        var unasked = PlainLoop.Data(spec);
        var asked = PlainLoop.Data($"{spec}\nreplicates: {{statistic: {column}, relative_error: 0.5, max: 6}}");

        Assert.DoesNotContain((await unasked.Summary()).Warnings, warning => warning.Contains(doubt));
        Assert.DoesNotContain(doubt, await unasked.Text("report.html"));
        Assert.Contains(doubt, await ListInManifest(unasked, "warnings"));
        Assert.Contains(doubt, await ListInManifest(unasked, "minor_warnings"));

        Assert.Single((await asked.Summary()).Warnings, warning => warning.Contains(doubt));
        Assert.Contains(doubt, await ListInManifest(asked, "warnings"));
        Assert.DoesNotContain(doubt, await ListInManifest(asked, "minor_warnings"));
    }

    private static async Task<string> ListInManifest(SweepData data, string key) =>
        string.Join('\n', JsonElement.Parse(await data.Text("manifest.json")).GetProperty(key).EnumerateArray());

    /// <summary>A replicate of the first point, with another density in its first cell.</summary>
    private static StoredRun WithDensity(SweepData data, int replicate, double density)
    {
        var run = Run.ToEnd(data.Spec.PointAt(0).Scenario, replicate);
        run.Observations[0].Profile[(int)ProfileField.Density] = density;
        return new(run, null);
    }
}
