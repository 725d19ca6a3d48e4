using System.Xml.Linq;
using FtlOrleans.Contracts;
using FtlOrleans.Reports;

namespace FtlOrleans.Tests;

[OnlyComputes]
public sealed class PaperReportTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Fact]
    public void The_built_in_specs_are_the_examples_and_have_no_warnings()
    {
        string examples = Path.Combine(Scratch.Repository, "examples", "paper");
        var specs = PaperSpecs.Load(null, quick: false);

        var files = Directory.GetFiles(examples).Select(Path.GetFileName).Order(StringComparer.Ordinal);
        Assert.Equal(files, specs.Select(spec => spec.File));
        Assert.All(specs, spec => Assert.Equal(File.ReadAllBytes(Path.Combine(examples, spec.File)), spec.Bytes));
        Assert.Empty(specs.Concat(PaperSpecs.Load(null, quick: true)).SelectMany(spec => spec.Spec.Warnings));
    }

    [Theory]
    [InlineData("{solver: equilibrium, rho: 1}")]
    [InlineData("{solver: equilibrium, closure: finite-a, p: [0, 1], rho: 0.3}")]
    [InlineData("{solver: [homogeneous, equilibrium], "
        + "rho: [0.3, 1], p: [0, 1], particles: 100, replicates: 1, times: 0}")]
    [InlineData("{solver: [kinetic, first-order, second-order, equilibrium], "
        + "rho: 0.3, cells: 7, particles: 100, times: [0, 1]}")]
    public async Task Whatever_the_specs_are_edited_to_every_figure_is_written(string spec)
    {
        foreach (string file in PaperSpecs.Files)
        {
            scratch.Write(file, spec);
        }

        var specs = PaperSpecs.Load(scratch.Folder, quick: false);
        var data = PlainLoop.Data(specs[0].Spec);
        var report = await PaperReport.ReadAsync(specs, specs.Select(_ => data), TestContext.Current.CancellationToken);
        report.Write(OutputFolder.Open(scratch["out"]), quick: false, TestContext.Current.CancellationToken);

        Assert.Equal(10, Directory.GetFiles(scratch["out"], "*.svg").Select(XDocument.Load).Count());
        string page = File.ReadAllText(scratch["out/index.html"]);
        Assert.DoesNotContain("NaN", page);
        Assert.Equal(spec.Contains("finite-a"), page.Contains("No equilibrium exists"));
    }

    [Fact]
    public void The_problems_of_all_edited_specs_come_together()
    {
        scratch.Write("drift.yaml", "{solver: homogeneous, rho: 0.3, p: 2}");
        scratch.Write("by-density.yaml", "{solver: equilibrium, rho: {from: 0.1, to: 1, count: 5000}}");

        var problems = Assert.Throws<BadInputException>(() => PaperSpecs.Load(scratch.Folder, quick: false)).Problems;

        Assert.Collection(problems, first => Assert.Contains("by-density.yaml: 5,000 points", first),
            second => Assert.Contains("drift.yaml:1", second));
    }

    [Fact]
    public void A_folder_without_specs_is_refused()
    {
        var refusal = Assert.Throws<BadInputException>(() => PaperSpecs.Load(scratch.Folder, quick: false));

        Assert.Contains("holds none", refusal.Message);
    }

    public void Dispose() => scratch.Dispose();
}
