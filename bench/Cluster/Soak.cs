using FtlOrleans.Contracts;
using FtlOrleans.Grains;
using FtlOrleans.Tests;

namespace FtlOrleans.Bench;

/// <summary>
/// Computes and deletes one sweep after another on five silos under <see cref="RandomFaults"/>. It fails unless each
/// gives the embedded silo's bytes, leaves only its own records in Redis, and leaves none once it is deleted.
/// SOAK_SECONDS and SOAK_SEED set its length and its faults.
/// </summary>
internal static class Soak
{
    private const int SiloCount = 5;

    public static async Task RunAsync(Workbench bench)
    {
        int seconds = Workbench.Setting("SOAK_SECONDS", usual: 600);
        int seed = Workbench.Setting("SOAK_SEED", usual: 1);
        var expected = await EmbeddedTables.ComputeAsync(bench, FaultTrial.Spec);
        using var cluster = new NetworkedCluster([Workbench.Ftl], SiloCount) { Deadline = TimeSpan.FromMinutes(5) };
        await cluster.StartAsync();
        var faults = new RandomFaults(cluster, seed);
        using var stop = new CancellationTokenSource(TimeSpan.FromSeconds(seconds));
        var striking = faults.StrikeUntilAsync(stop.Token);
        int sweeps = 0;
        try
        {
            while (!striking.IsCompleted)
            {
                sweeps++;
                await ComputeAndDeleteAsync(cluster, $"soak-{sweeps}", expected);
            }
        }
        finally
        {
            await stop.CancelAsync();
            await striking;
        }

        Console.WriteLine($"  Seed {seed}, {seconds} s: {Describe(faults.Counts)}; {faults.Restarts} silos restarted.");
        Console.WriteLine($"  {sweeps} sweeps gave the embedded silo's bytes, and left no orphan key.");
    }

    private static async Task ComputeAndDeleteAsync(NetworkedCluster cluster, string name, EmbeddedTables expected)
    {
        // The name gives it an id of its own, which no late request about an earlier sweep can hit.
        string id = await cluster.SubmitAsync($"{FaultTrial.Spec}\nname: {name}");
        await cluster.EndedAsync(id);
        var status = await cluster.StatusAsync(id);
        if (status.State != SweepState.Done || status.Runs.Reused > 0)
        {
            throw new InvalidDataException($"A sweep on an empty store has ended as {status}.\n{cluster}");
        }

        expected.RequireSameIn(await cluster.ResultsAsync(id));
        await RequireKeysAsync(cluster, new()
        {
            [CatalogRecord.Kind] = 1,
            [SpecRecord.Kind] = 1,
            [SweepRecord.Kind] = 1,
            [RunRecord.Kind] = (int)status.Runs.Total,
        });
        await cluster.DeleteAsync(id);
        await RequireKeysAsync(cluster, new() { [CatalogRecord.Kind] = 1 });
        Console.WriteLine($"  {name} was computed in {status.Seconds:F0} s, compared and deleted.");
    }

    /// <summary>A silo that was paused may still be clearing up, so it gives the cluster its usual time.</summary>
    private static async Task RequireKeysAsync(NetworkedCluster cluster, Dictionary<string, int> expected)
    {
        Dictionary<string, int> stored = [];
        try
        {
            await cluster.UntilAsync(
                async () => (stored = await cluster.CountKeysAsync()).ToHashSet().SetEquals(expected), "no orphans");
        }
        catch (TimeoutException error)
        {
            throw new InvalidDataException($"Redis holds {Describe(stored)}, and not {Describe(expected)}.", error);
        }
    }

    private static string Describe(IDictionary<string, int> counts) =>
        string.Join(", ", counts.Select(count => $"{count.Value} {count.Key}"));
}
