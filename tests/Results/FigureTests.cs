using System.Text.RegularExpressions;
using System.Xml.Linq;
using FtlOrleans.Reports;

namespace FtlOrleans.Tests;

/// <summary>Which plots a report opens with, and their files in <c>figures/</c>.</summary>
[OnlyComputes]
public sealed class FigureTests : IDisposable
{
    private const string Road = Roads.FirstTest + "particles: 2000\ncells: 20\nreplicates: 2\ntimes: [0, 1, 2]\n";
    private const string AlongP = "solver: equilibrium\nrho: 0.3\np: [0, 0.5, 1]\n";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(Road + "p: [0, 0.5, 1]\nmu: [0.1, 1]\nepsilon: [0.01, 0.1]", 8)]
    [InlineData("solver: equilibrium\np: [0, 0.5, 1]\nrho: [0.2, 0.3, 0.4]\na: [5, 7, 9]\nmu: [0, 0.5, 1]", 8)]
    [InlineData("{solver: homogeneous, particles: 4, replicates: 1, times: 0.1, p: [0, 0.5, 1], rho: [0.2, 0.3, 0.4], "
        + "a: [5, 7, 9], mu: [0, 0.5, 1], nu: [50, 70, 90], sigma2: [0, 0.001, 0.01]}", 10)]
    [InlineData("solver: equilibrium\np: [0, 1]\nrho: {uniform: [0.2, 0.4]}\na: {uniform: [5, 9]}\nsamples: 16", 6)]
    public async Task A_report_opens_with_at_most_ten_plots_and_each_of_all_its_plots_has_two_files(
        string spec, int unfolded)
    {
        await ExportAsync(spec);

        string report = File.ReadAllText(scratch["report.html"]);
        string[] linked = [.. Regex.Matches(report, "href=\"(figures/.*?)\"").Select(link => link.Groups[1].Value)];
        Assert.Equal(unfolded, Regex.Count(report.Split("<details")[0], "<figure>"));
        Assert.Equal(2 * Regex.Count(report, "<figure>"), linked.Length);
        Assert.Equal(linked.Order(), Figures().Select(name => $"figures/{name}").Order());
        var listed = ResultFolder.Manifest(scratch.Folder).GetProperty("figures").EnumerateArray();
        Assert.Equal(linked.Order(), listed.Select(name => name.GetString()).Order());
        Assert.All(linked.Where(name => name.EndsWith(".svg")), name =>
        {
            var svg = XDocument.Load(scratch[name]).Root;
            Assert.Equal("90mm", svg.Attribute("width").Value);
            Assert.DoesNotMatch(@"\b(mu|rho|epsilon|nu|sigma2)\b| = ", svg.Value);
        });
    }

    [Fact]
    public async Task An_axis_of_two_values_gives_two_lines_and_neither_a_line_through_them_nor_a_map()
    {
        await ExportAsync(AlongP + "a: [5, 10]");

        Assert.DoesNotContain(Figures(), name => name.Contains("against-a") || name.Contains("over"));
        var summary = CsvTable.Read(scratch["summary.csv"]).OrderBy(row => row["a"]);
        Assert.Equal(
            summary.Select(row => ($"a = {row["a"]}", row["p"], 100 * row["variance_reduction"])),
            CsvTable.Read(scratch["figures/variance-reduction-against-p-by-a.csv"])
                .Select(row => (row.Text["series"], row["p"], row["variance_reduction_percent"])));
    }

    [Fact]
    public async Task The_space_time_diagrams_hold_the_profiles_without_and_with_assistance()
    {
        await ExportAsync(Road + "p: [0.5, 0, 1]");

        var profiles = CsvTable.Read(scratch["profiles.csv"]).Where(row => row["point"] > 0).ToList();
        var densities = CsvTable.Read(scratch["figures/space-time-density.csv"]);
        var speeds = CsvTable.Read(scratch["figures/space-time-speed.csv"]);
        Assert.Equal(["no assistance", "p = 1"], densities.Select(row => row.Text["series"]).Distinct());
        Assert.Equal(
            profiles.Select(row => (row["t"], row["x"], row["density"])),
            densities.Select(row => (row["t"], row["x"], row["density"])));
        Assert.All(profiles.Zip(speeds).Where(pair => pair.First["density"] is 0 or > 0.05),
            pair => Assert.Equal(pair.First.Text["mean_speed"], pair.Second.Text["mean_speed"]));
    }

    [Fact]
    public void Panels_share_one_scale_of_shades()
    {
        static HeatMap Level(double value) => new("", "t", "x", "z", [0], [0], new[,] { { value } });

        string svg = new MapPanels("", [Level(1), Level(2)]).ToSvg();

        // Each shade is once in the colour bar.
        int Uses(Index shade) => Regex.Count(svg, $"fill=\"#{HeatMap.Shades.Colors[shade].ToString()[3..]}\"");
        Assert.Equal((2, 1, 2), (Uses(0), Uses(8), Uses(^1)));
    }

    [Fact]
    public async Task A_later_export_removes_our_stale_figures_and_nothing_of_the_user_s()
    {
        await ExportAsync(AlongP);
        File.Delete(scratch[Manifest.Name]);
        File.Copy(scratch["figures/flux-change-against-p.svg"], scratch["figures/kept.svg"]);
        File.Copy(scratch["figures/flux-change-against-p.csv"], scratch["figures/kept.csv"]);
        File.AppendAllText(scratch["figures/flux-change-against-p.csv"], "a row of mine");
        string edited = scratch["figures/variance-reduction-against-p.svg"];
        File.WriteAllText(edited, File.ReadAllText(edited).Replace("#0072b2", "red"));
        scratch.Write("figures/mine.svg", "<svg/>");

        await ExportAsync("solver: equilibrium\nrho: 0.3");

        Assert.Equal(
        [
            "distribution-headway.csv", "distribution-headway.svg", "distribution-speed.csv", "distribution-speed.svg",
            "flux-change-against-p.csv", "kept.csv", "kept.svg", "mine.svg", "variance-reduction-against-p.svg",
        ], Figures().Order());
    }

    [Fact]
    public async Task An_edited_figure_that_stays_is_warned_of()
    {
        await ExportAsync(AlongP);
        File.AppendAllText(scratch["figures/flux-change-against-p.svg"], "<!-- mine -->");

        var summary = await ExportAsync("solver: equilibrium\nrho: 0.3");

        Assert.Single(summary.Warnings, warning => warning.Contains("holds figures/flux-change-against-p.svg"));
    }

    [Theory]
    [InlineData("At t = 3 with mu = 1, rho is 2 ± 1.", "At t~=~3 with μ~=~1, ρ is 2~±~1.")]
    [InlineData("Use knudsen: 0, not mu_2, rhombus or knudsen.", "Use knudsen: 0, not mu_2, rhombus or κ.")]
    public void A_page_has_symbols_for_keys_and_no_break_in_a_formula(string text, string typeset) =>
        Assert.Equal(typeset.Replace('~', '\u00a0'), Notation.Typeset(text));

    private Task<ResultSummary> ExportAsync(string spec) =>
        ResultFiles.WriteAsync(PlainLoop.Data(spec), OutputFolder.Open(scratch.Folder), TableFormat.Csv, Sweeps.Token);

    private IEnumerable<string> Figures() => Directory.GetFiles(scratch["figures"]).Select(Path.GetFileName);
}
