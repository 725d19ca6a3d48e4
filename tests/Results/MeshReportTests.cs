using System.Text.RegularExpressions;
using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Reports;
using FtlOrleans.Silo;
using FtlOrleans.Specs;
using Microsoft.AspNetCore.Http;

namespace FtlOrleans.Tests;

/// <summary>What the tables, the report and the pages show of the mesh's error.</summary>
[OnlyComputes]
public class MeshReportTests
{
    private const string Small = Roads.FirstTest + "p: [0, 1]\nparticles: 2000\ncells: 16\ntimes: [1, 3]\n";
    private const string Checked = Small + "mesh_check: true\n";
    private const string FirstOrder = Roads.FirstTest + "solver: first-order\np: [0, 1]\nmesh_check: true\n";

    [Fact]
    public async Task The_check_adds_a_column_for_each_statistic_and_effect_and_changes_nothing_else()
    {
        var plain = PlainLoop.Data(Small);
        var withCheck = PlainLoop.Data(Checked);
        var before = await plain.Table("summary");
        var after = await withCheck.Table("summary");

        string[] added = [.. before[0].Text.Keys.Where(name => name.EndsWith("_se", StringComparison.Ordinal))
            .Select(name => name[..^"se".Length] + "mesh_error")];
        Assert.Equal(added, after[0].Text.Keys.Except(before[0].Text.Keys));
        Assert.Equal(before.Select(row => row.Text), after.Select(row =>
            row.Text.Where(field => !added.Contains(field.Key)).ToDictionary()));
        Assert.All(after, row => Assert.All(added, name =>
            Assert.Equal(double.IsNaN(row[name[..^"_mesh_error".Length]]), double.IsNaN(row[name]))));
        foreach (string table in (string[])["runs.csv", "profiles.csv", "distributions.csv"])
        {
            Assert.Equal(await plain.Text(table), await withCheck.Text(table));
        }
    }

    [Fact]
    public async Task The_bound_comes_from_the_sweeps_that_ask_for_half_and_a_quarter_of_the_cells()
    {
        var direct = await PlainLoop.Data(FirstOrder.Replace("true", "false") + "cells: [50, 25, 12]").Results();
        var result = (await PlainLoop.Data(FirstOrder).Results())[1];

        foreach (string column in (string[])["flux", "variance_reduction"])
        {
            var steps = default(MeshSteps);
            steps.Add(direct[3][0, column].Mean, direct[4][0, column].Mean, direct[5][0, column].Mean);
            Assert.Equal(steps.ToError(exact: true).Value.Bound, result[0, column].Mesh.Value.Bound, 1e-12);
        }
    }

    [Theory]
    [InlineData(0.19437, 0.005, 0.031, true, "19% ± 4%", "19% (95% interval 15% to 24%)")]
    [InlineData(0.41812, 0.003, 0.0132, true, "41.8% ± 1.7%", "41.8% (95% interval 40.1% to 43.5%)")]
    [InlineData(0.049912, 0, 0.00052, false, "0.0499 ± 0.0006", "0.0499 (95% interval 0.0493 to 0.0505)")]
    [InlineData(-0.001, 0, 0.05, true, "0% ± 5%", "0% (95% interval -6% to 5%)")]
    [InlineData(12345, 0, 420, false, "12300 ± 500", "12300 (95% interval 11900 to 12800)")]
    [InlineData(1.234e-11, 0, 4e-13, false, "1.23e-11 ± 4e-13", "1.23e-11 (95% interval 1.19e-11 to 1.28e-11)")]
    [InlineData(0.25, 0, 1e-17, false, "0.25", "0.25")]
    public void A_number_has_no_digit_that_its_whole_error_does_not_support(
        double mean, double noise, double mesh, bool percent, string inTable, string inFindings)
    {
        var estimate = new Estimate(mean, noise / Student.Quantile(7), 8) { Mesh = new(mesh, Converges: true) };

        Assert.Equal(inTable, Wording.WithWholeError(estimate, percent));
        Assert.Equal(inFindings, Wording.WithInterval(estimate, percent));
    }

    [Fact]
    public async Task The_table_the_findings_the_plots_and_the_page_show_the_whole_error()
    {
        var data = PlainLoop.Data(FirstOrder);
        var result = (await data.Results())[1];
        var change = result[0, Effect.FluxChange];
        var summary = await data.Summary();
        var page = await PreviewOf(data);

        Assert.True(change.WholeError > 0);
        Assert.Equal(Wording.WithWholeError(change, percent: true), summary.Headline[2][^1]);
        Assert.Contains(Wording.WithInterval(change, percent: true), summary.Findings[0]);
        Assert.Contains("±", summary.Headline[2][^1]);
        Assert.Contains(Markup.Text(summary.Headline[2][^1]).Html, page.Table.Html);
        Assert.All(summary.OnErrors, line => Assert.Contains(Markup.Text(line).Html, page.Plots.Html));

        var plot = AxisPlot.Lines(page.Rows, "flux_change", Parameter.P, series: null);
        var detail = new PointDetail(result);
        Assert.Equal([0, 100 * change.WholeError], plot.Curves[0].Error);
        Assert.Equal([result[0, Statistic.Flux].Mesh.Value.Bound], detail.Flux.Error);
        Assert.Contains(detail.Densities[0].Error, error => error > 0.01);
    }

    [Theory]
    [InlineData(Small, "leave out the mesh's error.* set mesh_check: true\\.$")]
    [InlineData(Sweeps.Uniform, "^$")]
    [InlineData(Sweeps.Uniform + "mesh_check: true", "^$")]
    [InlineData(FirstOrder, @"include the mesh's error\. All the error of .* use 100 cells: about \d+ s on one core")]
    [InlineData(Roads.FirstTest + "mesh_check: true\np: [0, 1]\nepsilon: 1e-3\ncells: 24\nparticles: 30000",
        "The mesh gives the larger error.* More replicates will not help.* use 48 cells")]
    [InlineData("mesh_check: true\nrho: 0.4\np: [0, 0.5]\ncells: 16\nparticles: 5000",
        "Noise is the larger error.* use 16 replicates")]
    [InlineData(FirstOrder + "cells: 3", "^The intervals leave out the mesh's error: it takes at least 16 cells")]
    [InlineData(FirstOrder + "cells: [1, 25]", @"except at 2 of 4 points \(such as p = 0, cells = 1\).* use 50 cells")]
    [InlineData(FirstOrder + "cells: 24", @"mesh's error\. Under 25 cells they may hold only 85% of the time\.")]
    [InlineData(FirstOrder + "cells: [8, 25]", "^(?!.*Under 25 cells)The intervals include")]
    [InlineData(Checked + "replicates: 1", "leave out the mesh's error: it takes at least two replicates")]
    [InlineData(Checked + "solver: [equilibrium, first-order]\nrho: 0.3", "solver = first-order.* use 32 cells")]
    public async Task Lines_beside_the_numbers_say_what_the_error_holds_and_what_cuts_it(string spec, string pattern)
    {
        var data = PlainLoop.Data(spec);
        var lines = (await data.Summary()).OnErrors;
        string report = await data.Text("report.html");

        Assert.Matches(pattern, string.Join(' ', lines));
        Assert.All(lines, line => Assert.Contains(Markup.Text(Notation.Typeset(line)).Html, report));
    }

    [Fact]
    public async Task Meshes_that_do_not_converge_raise_a_warning()
    {
        // The coarsest mesh is given the runs of the middle one, so that only the finer step is left.
        var data = PlainLoop.Data(FirstOrder);
        var swapped = data.Through((_, runs) => [.. runs.Select((run, i) => i % 3 == 1 ? runs[i - 1] : run)]);

        Assert.Single((await swapped.Summary()).Warnings, warning => Regex.IsMatch(
            warning, "no convergence at 2 of 2 points: .* moves more from 25 to 50 cells than from 12 to 25"));
    }

    [Fact]
    public async Task The_ill_posed_model_is_not_said_to_converge()
    {
        var summary = await PlainLoop.Data(Checked + "solver: second-order").Summary();

        Assert.Single(summary.Warnings, warning => warning.Contains("No convergence is to be expected at 1 of 2"));
        Assert.Contains("No number of cells removes it", summary.OnErrors[^1]);
    }

    [Theory]
    [InlineData(null, PointStatus.Pending, "its runs are not finished")]
    [InlineData("out of memory", PointStatus.Done, "a coarser mesh has no value")]
    public async Task Without_its_coarser_runs_a_point_keeps_its_values_and_has_no_bound(
        string? failure, PointStatus status, string why)
    {
        var whole = PlainLoop.Data(FirstOrder);
        var coarsest = whole.Spec.CoarserMeshesOf(whole.Spec.PointAt(0).Scenario)[1];
        string lost = PointKey.Of(coarsest, Solvers.NumericsVersion).Run(0);
        var data = whole.Through((keys, runs) =>
            [.. keys.Zip(runs, (key, run) => key == lost ? new StoredRun(null, failure) : run)]);

        var results = await data.Results();

        Assert.Equal([status, PointStatus.Done], results.Select(result => result.Status));
        Assert.Equal((await whole.Results())[0][0, "flux"] with { Mesh = null }, results[0][0, "flux"]);
        Assert.NotNull(results[1][0, "flux"].Mesh);
        Assert.Null(results[1][0, "flux_change"].Mesh);
        Assert.Contains(why, (await data.Summary()).OnErrors[0]);
    }

    private static Task<PreviewContent> PreviewOf(SweepData data) =>
        new Preview(data.Spec, new PlotSelection(data.Spec, new QueryCollection())).GetAsync(data.Status, data.Runs);
}
