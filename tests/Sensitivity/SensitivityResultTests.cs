using FtlOrleans.Analysis;
using FtlOrleans.Reports;

namespace FtlOrleans.Tests;

/// <summary>uncertainty.csv, sensitivity.csv and the report, from the real solvers.</summary>
[OnlyComputes]
public class SensitivityResultTests
{
    private const string Inputs = "rho: {uniform: [0.1, 0.6]}\na: {log_uniform: [3, 30]}\n";
    private const string Paired = "solver: equilibrium\np: [0, 0.2]\nsamples: 64\n" + Inputs;
    private const string Noisy = "solver: homogeneous\nknudsen: 0\nreplicates: 1\n";

    [Theory]
    [InlineData("solver: equilibrium")]
    [InlineData(Noisy + "particles: 2500")]
    public async Task The_indices_agree_with_quadrature(string solver)
    {
        var data = PlainLoop.Data($"{Inputs}p: {{uniform: [0, 1]}}\nsamples: 1024\n{solver}");

        var (spreads, indices) = await TablesAsync(data);

        Assert.All(CsvTable.Reference("sensitivity.csv"), expected =>
        {
            var row = Find(indices, expected.Text["statistic"], expected.Text["input"]);
            var spread = spreads.Single(row => row.Text["statistic"] == expected.Text["statistic"]);
            Assert.Equal(expected["first_order"], row["first_order"], 0.02);
            Assert.Equal(expected["total"], row["total"], 0.02);
            Assert.Equal(1, spread["mean"] / expected["mean"], 0.01);
            Assert.Equal(1, spread["sd"] / expected["sd"], 0.02);
        });
        Assert.Equal(solver.Contains("particles"), indices.Exists(row => row.Text["input"] == "noise"));
        Assert.DoesNotContain(spreads, row => row.Text["statistic"] == "inflow");
    }

    /// <summary>At p = 1 a headway has mean k and variance k²/3, so n vehicles' mean has variance k²/(3n).</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task The_noise_has_its_exact_share_and_an_input_that_does_nothing_has_none(int replicates)
    {
        var (_, indices) = await TablesAsync(PlainLoop.Data($$"""
            solver: homogeneous
            knudsen: 0
            particles: 8
            replicates: {{replicates}}
            rho: 0.5
            p: 1
            mu: {uniform: [0.1, 1]}
            parameters: {k: {uniform: [1, 2]} }
            desired_headway: k
            samples: 1024
            """));

        double ofNoise = 7.0 / 3 / (3 * 8 * replicates);
        double share = ofNoise / (ofNoise + (1.0 / 12));
        var noise = Find(indices, "mean_headway", "noise");
        var k = Find(indices, "mean_headway", "k");
        var mu = Find(indices, "mean_headway", "mu");
        Assert.InRange(noise["total_se"], 0.001, 0.04);
        Assert.Equal(share, noise["total"], 3 * noise["total_se"]);
        Assert.Equal(1 - share, k["total"], 3 * k["total_se"]);
        Assert.Equal((0, 0, 0), (mu["first_order"], mu["total"], mu["total_se"]));
    }

    [Fact]
    public async Task The_effects_range_as_those_of_the_summary_do_and_the_report_leads_with_that()
    {
        var data = PlainLoop.Data(Paired + "times: [1, 2]");
        var (spreads, indices) = await TablesAsync(data);
        double[] cuts = [.. (await data.Table("summary")).Where(row => row["p"] > 0 && row["t"] == 2)
            .Select(row => row["variance_reduction"]).Order()];

        var ofEffect = spreads.FindAll(row => row.Text["statistic"] == "variance_reduction");
        Assert.Equal([(0, 1), (0, 2), (0.2, 1), (0.2, 2)], ofEffect.Select(row => (row["p"], row["t"])));
        Assert.Equal((0, 0), (ofEffect[0]["mean"], ofEffect[0]["sd"]));
        Assert.InRange(ofEffect[3]["q05"], cuts[12], cuts[13]);
        Assert.InRange(ofEffect[3]["q95"], cuts[242], cuts[243]);
        var rho = Find(indices.FindAll(row => row["p"] > 0 && row["t"] == 2), "variance_reduction", "rho");
        string answer = $"At t = 2 with p = 0.2, the variance reduction lies between "
            + $"{ofEffect[3]["q05"]:0.0%} and {ofEffect[3]["q95"]:0.0%} for 90% of the inputs, "
            + $"and rho explains {rho["first_order"]:0%} of that spread.";
        string report = await data.Text(ResultFiles.ReportName);
        Assert.Contains($"<p class=\"lead\">{Notation.Typeset(answer)}</p>", report);
        Assert.Contains("Variance reduction against ρ", report);
        Assert.Equal(answer, (await data.Summary()).Answers[0]);
    }

    [Fact]
    public async Task The_report_names_an_index_that_may_be_0_and_a_number_of_samples_that_is_enough()
    {
        static async Task<string> FindingsAsync(string samples) => string.Join(' ', (await PlainLoop.Data(
            $"solver: equilibrium\np: {{uniform: [0.5, 0.6]}}\n{Inputs}samples: {samples}").Summary()).Findings);

        string few = await FindingsAsync("64");
        string advised = few.Split("For ±0.02, ")[1].Split(' ')[0].Replace(",", "");

        Assert.Matches("first-order index of[^.]* p[^.]* cannot be told from 0", few);
        Assert.Contains("8 are too few", await FindingsAsync("8"));
        Assert.DoesNotContain("need more samples", await FindingsAsync($"{Math.Min(2048, int.Parse(advised, null))}"));
    }

    /// <summary>Assistance scales each speed's distance from ½ here, which leaves the flux to the noise.</summary>
    [Fact]
    public async Task No_samples_are_asked_for_an_outcome_that_is_mere_noise()
    {
        var summary = await PlainLoop.Data("""
            {solver: homogeneous, rho: 0.5, p: [0, 1], times: 0.1, particles: 400, replicates: 1, samples: 256,
             parameters: {k: {uniform: [0.1, 0.2]}}, rule: {state: speed, next: v + theta * k * (0.5 - v)}}
            """).Summary();

        Assert.Contains("the simulation's noise explains", summary.Answers[1]);
        Assert.Contains("indices of the variance reduction", summary.Answers[2]);
    }

    [Fact]
    public async Task A_failed_or_pending_run_takes_out_its_whole_sample_and_is_told_of()
    {
        var data = PlainLoop.Data(Paired);
        var failure = new StoredRun(null, "It broke.");

        // Sample 5 of the baseline, and sample 7 at p = 0.2.
        var damaged = data.With((4 * 5, 0, failure), (256 + (4 * 7) + 1, 0, default));
        var elsewhere = data.With(((4 * 5) + 3, 0, failure), (256 + (4 * 7) + 2, 0, failure));

        var spreads = await damaged.Table("uncertainty");
        double SamplesOf(string statistic) => spreads.Last(row => row.Text["statistic"] == statistic)["samples"];
        Assert.Equal((63, 63, 62), (spreads[0]["samples"], SamplesOf("flux"), SamplesOf("flux_change")));
        Assert.Equal(await elsewhere.Text("sensitivity.csv"), await damaged.Text("sensitivity.csv"));
        var warnings = (await damaged.Summary()).Warnings;
        Assert.Contains("leave out 1 of 128 samples over all combinations, each with all its points", warnings[0]);
        Assert.Contains("not all finished", warnings[1]);
        Assert.Contains("variance_reduction has no value in 1 of 63 finished samples", warnings[2]);
    }

    [Fact]
    public async Task An_effect_waits_for_all_the_replicates_of_its_baseline()
    {
        var data = PlainLoop.Data("solver: homogeneous\nknudsen: 0\nparticles: 16\np: [0, 1]\nsamples: 4\n" + Inputs);

        var spreads = await data.With((0, 3, default)).Table("uncertainty");

        Assert.Equal(("flux_change", 3), (spreads[^1].Text["statistic"], spreads[^1]["samples"]));
    }

    [Fact]
    public async Task A_sweep_with_no_finished_run_has_empty_rows_and_says_so()
    {
        var data = PlainLoop.Data(Paired).Through((_, runs) => new StoredRun[runs.Length]);

        var (spreads, indices) = await TablesAsync(data);

        Assert.Equal(2 * 11, spreads.Count);
        Assert.All(indices, row => Assert.Equal(("", 0), (row.Text["total"], row["samples"])));
        Assert.Contains("No sample has results", await data.Text(ResultFiles.ReportName));
    }

    [Fact]
    public async Task With_mesh_check_the_mean_has_the_mean_of_the_points_mesh_errors()
    {
        var data = PlainLoop.Data("solver: first-order\ninitial: {from: 0, to: 2, rho: 0.4}\np: {uniform: [0.1, 1]}\n"
            + "times: 1\ncells: 16\nmesh_check: true\nsamples: 4");

        var flux = (await data.Table("uncertainty")).Single(row => row.Text["statistic"] == "flux");

        Assert.True(flux["mean_mesh_error"] > 0);
        double ofPoints = (await data.Table("summary")).Average(row => row["flux_mesh_error"]);
        Assert.Equal(ofPoints, flux["mean_mesh_error"], 1e-15);
        Assert.Contains("the mesh may put", Assert.Single((await data.Summary()).OnErrors));
    }

    [Fact]
    public async Task A_row_of_the_summary_is_an_ordinary_run_with_its_seed()
    {
        var row = (await PlainLoop.Data(Noisy + Inputs + "particles: 16\nsamples: 2").Table("summary"))[^1];

        string inputs = string.Join('\n', ((string[])["rho", "a", "seed"]).Select(key => $"{key}: {row.Text[key]}"));
        var alone = await PlainLoop.Data($"{Noisy}particles: 16\n{inputs}").Table("summary");

        Assert.Equal((1, alone[0]["flux"]), (row["sample"], row["flux"]));
    }

    [Fact]
    public async Task The_tables_keep_their_bytes()
    {
        var data = PlainLoop.Data(
            Noisy + Inputs + "mu: {normal: [0.5, 0.1]}\np: [0, 0.2]\nparticles: 200\nsamples: 64");

        string tables = await data.Text("uncertainty.csv") + await data.Text("sensitivity.csv");

        Assert.Equal("7fbebf92d610e795", Fingerprint.Of(tables));
    }

    private static Row Find(List<Row> indices, string statistic, string input) =>
        indices.Single(row => row.Text["statistic"] == statistic && row.Text["input"] == input);

    private static async Task<(List<Row> Spreads, List<Row> Indices)> TablesAsync(SweepData data) =>
        (await data.Table("uncertainty"), await data.Table("sensitivity"));
}
