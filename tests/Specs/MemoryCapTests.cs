namespace FtlOrleans.Tests;

/// <summary>The real command, with a heap far too small for what these specs would expand to.</summary>
public sealed class MemoryCapTests : IDisposable
{
    private readonly Scratch scratch = new() { Environment = { ["DOTNET_GCHeapHardLimit"] = "0x4000000" } };

    public static TheoryData<string, string> TooLarge => new()
    {
        { "p: {from: 0, to: 1, step: 1e-12}", "limit of 2,000,000" },
        { "p: &many {from: 0, to: 1, count: 1e6}\nmu: *many", "limit of 2,000,000" },
        { "particles: 1e12", "limit of 50,000,000" },
        { "times: 1e11", "limit of 30 days" },
        { "a0: &a0 [1, 2]\n" + string.Concat(Enumerable.Range(1, 12).Select(NestedAliases)), "aliases expand" },
    };

    [Theory]
    [MemberData(nameof(TooLarge))]
    public async Task A_spec_past_a_limit_is_refused_and_leaves_nothing_behind(string lines, string limit)
    {
        var outcome = await scratch.Ftl("run", scratch.Write("sweep.yaml", $"rho: 0.3\n{lines}"));

        Assert.Equal(2, outcome.Code);
        Assert.Contains(limit, outcome.Error);
        Assert.Empty(Directory.GetDirectories(scratch.Folder));
    }

    [Fact]
    public async Task A_million_runs_are_planned()
    {
        string spec = scratch.Write("sweep.yaml",
            "rho: {from: 0.1, to: 1, count: 250}\np: {from: 0, to: 1, count: 1000}");

        Assert.Equal(1_000_000, (await scratch.Succeed("plan", spec, "--json")).Json.GetProperty("runs").GetInt32());
    }

    public void Dispose() => scratch.Dispose();

    /// <summary>A line that repeats the level below it nine times.</summary>
    private static string NestedAliases(int level) =>
        $"a{level}: &a{level} [{string.Join(", ", Enumerable.Repeat($"*a{level - 1}", 9))}]\n";
}
