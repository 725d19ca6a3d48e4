using System.Text.Json;

namespace FtlOrleans.Bench;

/// <summary>Whether <c>ftl copy</c> takes the same memory for ten times the runs, and its copy is whole.</summary>
internal static class Copying
{
    public static async Task RunAsync(Workbench bench)
    {
        var few = await CopyAroundAsync(bench, runs: 20_000);
        var many = await CopyAroundAsync(bench, runs: 200_000);
        foreach (var (small, large) in few.Zip(many))
        {
            large.Over(small).AtMost(1.5);
        }
    }

    /// <summary>From a folder to a Redis with no silo and on to a new folder. Returns each leg's peak memory.</summary>
    private static async Task<Figure[]> CopyAroundAsync(Workbench bench, int runs)
    {
        string spec = bench.Write("spec.yaml", $$"""
            solver: homogeneous
            rho: 0.3
            p: {from: 0, to: 1, count: 100}
            mu: {from: 0.01, to: 1, count: {{runs / 1000}}}
            particles: 64
            replicates: 10
            """);
        string original = bench.Fresh("original");
        string copy = "";
        await bench.RunAsync(Workbench.Ftl, ["run", spec, "--data", original, "--out", original]);

        List<FinishedProcess> toRedis = [];
        List<FinishedProcess> toFolder = [];
        for (int round = 0; round < Workbench.Rounds; round++)
        {
            using var redis = new LocalRedis();
            copy = bench.Fresh("copy");
            toRedis.Add(await bench.RunAsync(Workbench.Ftl, ["copy", "--from", original, "--to", redis.Connection]));
            toFolder.Add(await bench.RunAsync(Workbench.Ftl, ["copy", "--from", redis.Connection, "--to", copy]));
        }

        Figure[] peaks = [Report($"{runs:N0} to Redis", toRedis), Report($"{runs:N0} to a folder", toFolder)];
        await bench.RunAsync(Workbench.Ftl, ["run", spec, "--data", copy, "--out", copy]);
        CheckCopy(Workbench.Manifest(copy).GetProperty("runs"), runs, original, copy);
        return peaks;
    }

    private static Figure Report(string name, List<FinishedProcess> copies)
    {
        new Figure(name, [.. copies.Select(copy => copy.Seconds)]).Print("s");
        var peak = new Figure(name, [.. copies.Select(copy => copy.PeakMegabytes)]);
        peak.Print("MB at the peak");
        return peak;
    }

    private static void CheckCopy(JsonElement counts, int runs, string original, string copy)
    {
        long computed = counts.GetProperty("computed").GetInt64();
        long reused = counts.GetProperty("reused").GetInt64();
        bool hasSameTables = Directory.GetFiles(original, "*.csv").All(table =>
            File.ReadAllBytes(table).SequenceEqual(File.ReadAllBytes(Path.Combine(copy, Path.GetFileName(table)))));
        string outcome = $"On the copy the sweep computed {computed:N0} runs and reused {reused:N0}";
        if (reused != runs || !hasSameTables)
        {
            throw new InvalidOperationException($"{outcome}. Its tables are the same: {hasSameTables}.");
        }

        Console.WriteLine($"  {outcome}, with the same tables.");
    }
}
