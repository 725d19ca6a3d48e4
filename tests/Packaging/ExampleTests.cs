namespace FtlOrleans.Tests;

/// <summary>
/// The files in <c>examples/</c>, through the real command. <see cref="PaperCommandTests"/> runs
/// those in its paper folder.
/// </summary>
public sealed class ExampleTests : IDisposable
{
    private static readonly string Folder = Path.Combine(Scratch.Repository, "examples");

    private readonly Scratch scratch = new();

    public static TheoryData<string> Examples =>
        [.. Directory.GetFiles(Folder, "*.yaml").Select(Path.GetFileName).Order()];

    [Theory]
    [MemberData(nameof(Examples))]
    public async Task An_example_runs_and_gives_the_tables_of_the_plain_loop(string name)
    {
        const string Smaller = "particles=2000";
        const string Coarser = "cells=16";
        string file = Path.Combine(Folder, name);
        var spec = Spec.Load(file, [Smaller, Coarser]);

        await scratch.Succeed("run", file, "--set", Smaller, "--set", Coarser);

        Assert.Empty(spec.Warnings);
        ResultFolder.AssertSameTables(
            await ResultFolder.FromPlainLoop(spec.ToJson(), scratch["plain"]), scratch["results"]);
        Assert.Contains("variance", File.ReadAllText(scratch["results/report.html"]));
    }

    public void Dispose() => scratch.Dispose();
}
