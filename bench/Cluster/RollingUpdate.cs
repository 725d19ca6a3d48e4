using FtlOrleans.Contracts;
using FtlOrleans.Tests;

namespace FtlOrleans.Bench;

/// <summary>
/// Replaces three silos of the last release one by one in mid-sweep, and tries each release's commands on the other's
/// silos. It builds that release from the git history, unless OLD_FTL names its <c>ftl</c>.
/// </summary>
internal static class RollingUpdate
{
    private const string LastRelease = "f1dca62";
    private const int SiloCount = 3;

    /// <summary>The sweep must outlast the update. A slow machine can do with fewer.</summary>
    private static readonly int Replicates = Workbench.Setting("UPDATE_REPLICATES", usual: 40);

    private static readonly string Spec = FaultTrial.Spec.Replace("replicates: 4", $"replicates: {Replicates}");

    public static async Task RunAsync(Workbench bench)
    {
        string old = Environment.GetEnvironmentVariable("OLD_FTL") ?? await BuildLastReleaseAsync(bench);

        // One host is spare, so that each new silo joins before an old one leaves.
        using var cluster = new NetworkedCluster([Workbench.Ftl], SiloCount + 1)
        {
            Deadline = TimeSpan.FromMinutes(10),
        };
        await cluster.RestartRedisAsync();
        await Task.WhenAll(Enumerable.Range(1, SiloCount).Select(host => cluster.JoinAsync(host, [old])));
        await new CommandTrial(cluster, Workbench.Ftl).RunAsync("the new ftl on old silos", host: 1);

        await File.WriteAllTextAsync(cluster["long.yaml"], Spec);
        string[] run = [old, "run", "long.yaml", "--cluster", cluster.RedisAddress];
        string id = (await cluster.RunAsync(cluster.RedisHost, [.. run, "--detach"])).Output.Trim();
        var attached = cluster.RunAsync(cluster.RedisHost, [.. run, "--out", "attached"]);
        for (int host = 0; host < SiloCount; host++)
        {
            await AdvancesAsync(cluster, id);
            await cluster.JoinAsync(host);
            await AdvancesAsync(cluster, id);
            var leaving = cluster.Silos[host + 1];
            leaving.Signal("TERM");
            await cluster.UntilAsync(() => leaving.HasExited, "an old silo to leave");
        }

        await AdvancesAsync(cluster, id);
        await cluster.EndedAsync(id);
        await attached;
        var expected = await EmbeddedTables.ComputeAsync(bench, Spec);
        expected.RequireSameIn(cluster["attached"]);
        expected.RequireSameIn(await cluster.ResultsAsync(id));
        Console.WriteLine("  The sweep advanced at every stage, and gave both clients the embedded silo's bytes.");

        await new CommandTrial(cluster, old).RunAsync("the old ftl on new silos", host: 0);
        await cluster.JoinAsync(SiloCount, [old]);
        await new CommandTrial(cluster, old).RunAsync("the old ftl on both", host: SiloCount);
        await new CommandTrial(cluster, Workbench.Ftl).RunAsync("the new ftl on both", host: SiloCount);
    }

    private static async Task<string> BuildLastReleaseAsync(Workbench bench)
    {
        string source = bench.Fresh("release");
        await bench.RunAsync("git", ["clone", "--quiet", "--no-checkout", Environment.CurrentDirectory, source]);
        await bench.RunAsync("git", ["-C", source, "checkout", "--quiet", LastRelease]);
        await bench.RunAsync(
            "dotnet", ["build", $"{source}/client", "-c", "Release", "--disable-build-servers", "-o", $"{source}/out"]);
        return $"{source}/out/ftl";
    }

    private static async Task AdvancesAsync(NetworkedCluster cluster, string id)
    {
        var before = await cluster.StatusAsync(id);
        if (before.State != SweepState.Running)
        {
            throw new InvalidOperationException($"The sweep is {before.State} before the update is over.\n{cluster}");
        }

        await cluster.UntilAsync(
            async () => (await cluster.StatusAsync(id)).Runs.Done > before.Runs.Done, "the sweep to advance");
    }
}
