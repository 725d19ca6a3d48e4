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
        string file = Path.Combine(Folder, name);
        string[] fewerSamples = Spec.Load(file, []).Sampling is null ? [] : ["samples=4"];
        string[] smaller = ["particles=2000", "cells=16", .. fewerSamples];
        var spec = Spec.Load(file, smaller);

        await scratch.Succeed(["run", file, .. smaller.SelectMany(setting => (string[])["--set", setting])]);

        Assert.Empty(spec.Warnings);
        ResultFolder.AssertSameTables(
            await ResultFolder.FromPlainLoop(spec.ToJson(), scratch["plain"]), scratch["results"]);
        Assert.Contains("variance", File.ReadAllText(scratch["results/report.html"]));
    }

    public void Dispose() => scratch.Dispose();
}
