using System.Xml.Linq;
using FtlOrleans.Kinetics;

namespace FtlOrleans.Tests;

public sealed class PaperCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Fact]
    public async Task It_draws_every_figure_then_reuses_the_runs_and_takes_edits_only_when_asked()
    {
        await scratch.Succeed("paper", "--quick");

        int[] panels = [1, 4, 3, 3, 3, 3, 2, 6, 3, 4];
        foreach (var (index, count) in panels.Index())
        {
            string figure = scratch[$"paper/figure-{index + 1:00}"];
            Assert.Contains($"Figure {index + 1}.", XDocument.Load($"{figure}.svg").Root.Value);
            Assert.Equal(count, File.ReadLines($"{figure}.csv").Skip(1).DistinctBy(line => line[0]).Count());
        }

        string page = File.ReadAllText(scratch["paper/index.html"]);
        Assert.DoesNotContain("not in these runs", page);
        Assert.Contains($"{100 * Equilibrium.VarianceReduction(0.5, 1):0.0}% for rho = 0.5", page);
        Assert.Contains("does not reach the first-order one", page);

        string edited = File.ReadAllText(scratch["paper/specs/speed-headway.yaml"])
            .Replace("a: [0.5, 1, 2]", "a: [0.5, 1, 2, 7]");
        scratch.Write("paper/specs/speed-headway.yaml", edited);
        var again = await scratch.Succeed("paper", "--quick");

        Assert.Contains("speed-headway.yaml, which are kept but not used", again.Error);
        Assert.Matches(@"(?m)^0 runs computed", again.Error);
        Assert.Equal(page, File.ReadAllText(scratch["paper/index.html"]));
        Assert.Equal(edited, File.ReadAllText(scratch["paper/specs/speed-headway.yaml"]));

        var changed = await scratch.Succeed("paper", "--quick", "--specs", "paper/specs");

        Assert.Matches(@"(?m)^50 runs computed", changed.Error);
        Assert.Contains("a,a = 7,", File.ReadAllText(scratch["paper/figure-01.csv"]));
    }

    [Fact]
    public async Task A_bad_edit_is_refused_before_anything_is_written()
    {
        scratch.Write("drift.yaml", "solver: homogeneous\nrho: 0.5\np: 20");

        var outcome = await scratch.Ftl("paper", "--specs", ".");

        Assert.Equal(2, outcome.Code);
        Assert.Contains("drift.yaml:3: p 20", outcome.Error);
        Assert.Equal([scratch["drift.yaml"]], Directory.GetFileSystemEntries(scratch.Folder));
    }

    public void Dispose() => scratch.Dispose();
}
