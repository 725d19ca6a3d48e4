using FtlOrleans.Grains;
using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Tests;

/// <summary>
/// Real processes killed with SIGKILL. To hit a moment, a process is frozen, looked at, and then killed or let go.
/// </summary>
public class CrashTests
{
    [Fact]
    public async Task Kills_at_random_moments_and_while_results_are_written_change_no_byte_and_lose_no_run()
    {
        const string Spec = Roads.FirstTest + """
            p: {from: 0, to: 1, count: 60}
            particles: 600
            cells: 12
            times: {from: 0.1, to: 1, count: 10}
            replicates: 8
            """;
        using var scratch = new Scratch();
        var (file, random) = (new StoreFile(scratch[".ftl"]), new Random(3));
        scratch.Write("spec.yaml", Spec);
        Directory.CreateDirectory(scratch["results"]);
        scratch.Write("results/notes.txt", "mine");
        Dictionary<string, long> tags = [];

        await KillWhen(scratch, () => File.Exists(scratch[".ftl/owner.lock"]));
        foreach (int runs in Enumerable.Range(0, 4).Select(_ => random.Next(1, 400)).Order())
        {
            await KillWhen(scratch, () => file.Count("run") >= runs);
            AssertUntouched(file, tags);
        }

        string plain = await ResultFolder.FromPlainLoop(Spec, scratch["plain"]);
        scratch.Write("results/profiles.csv", "old");
        await KillWhen(scratch, () => Directory.GetFiles(scratch["results"], "*.partial").Length > 1);

        // The kill may have come after this table was moved into place, but it is never half written.
        string[] oldOrWhole = ["old", File.ReadAllText(scratch["plain/profiles.csv"])];
        Assert.Contains(File.ReadAllText(scratch["results/profiles.csv"]), oldOrWhole);
        await scratch.Succeed("run", "spec.yaml");

        AssertUntouched(file, tags);
        ResultFolder.AssertSameTables(plain, scratch["results"]);
        Assert.Equal(7, Directory.GetFiles(scratch["results"]).Length);
        Assert.Equal("mine", File.ReadAllText(scratch["results/notes.txt"]));
    }

    [Theory]
    [InlineData(Roads.FirstTest + "cells: 20\ntimes: [0.1, 3]")]
    [InlineData(Roads.FirstTest + "cells: 20\nscheme: look-ahead\nroad: {from: -2, to: 3, boundary: open}")]
    [InlineData("solver: homogeneous\nrho: 0.3\ntimes: [0.1, 3]")]
    [InlineData(Roads.FirstTest + "cells: 20\ntimes: [0.1, 3]\n" + RuleSweepTests.DiscardingPerVehicle)]
    [InlineData("solver: homogeneous\nrho: 0.3\ntimes: [0.1, 3]\n" + RuleSweepTests.DiscardingPerVehicle)]
    public async Task A_run_killed_during_a_checkpoint_resumes_from_the_one_before(string kind)
    {
        string spec = kind + "\np: 0.5\nepsilon: 1e-5\nparticles: 40000\nreplicates: 1";
        using var scratch = new Scratch { Environment = { ["FTL_CHECKPOINT_SECONDS"] = "0.01" } };
        var file = new StoreFile(scratch[".ftl"]);
        scratch.Write("spec.yaml", spec);

        // The first few may be taken before any vehicle has collided.
        HashSet<string> seen = [];
        int Noted(string checkpoint) => (seen = [.. seen, checkpoint]).Count;

        bool IsSaving() =>
            file.Runs is [{ Result: null, Checkpoint: { } whole, Stale: not null }] && Noted(whole.Id) > 4;

        // A run that has ended would only be reused, and never come to a checkpoint again.
        void EmptyStore()
        {
            Directory.Delete(scratch[".ftl"], recursive: true);
            seen.Clear();
        }

        await KillWhen(scratch, IsSaving, beforeRetry: EmptyStore);

        await using var silo = await LocalSilo.StartAsync(scratch[".ftl"]);
        var sweep = (await silo.Client.RunAsync([Spec.Load(scratch["spec.yaml"])], Wait.Token))[0];
        var expected = Run.ToEnd(sweep.Spec.PointAt(0).Scenario, 0);
        Assert.Equal(StateSerializer.Pack(new RunRecord("", expected)),
            StateSerializer.Pack(file.Runs.Single() with { SubmissionId = "" }));
        Assert.InRange(silo.Counters.Collisions.Value, 1, expected.Collisions - 1);
        Assert.Equal((1, 0), (silo.Counters.RunsResumed.Value, file.Count("checkpoint")));
    }

    /// <summary>
    /// A record's tag changes with every write, so an equal tag shows that a run was neither lost nor computed again.
    /// </summary>
    private static void AssertUntouched(StoreFile file, Dictionary<string, long> tags)
    {
        const string Runs = "FROM records WHERE key LIKE 'run/%' ORDER BY key";
        var keys = file.Query<string>($"SELECT key {Runs}");
        var now = keys.Zip(file.Query<long>($"SELECT etag {Runs}")).ToDictionary();
        Assert.Subset(now.ToHashSet(), tags.ToHashSet());
        foreach (var (key, run) in keys.Zip(file.Query<byte[]>($"SELECT value {Runs}")))
        {
            if (StateSerializer.Unpack<RunRecord>(run) is { Result: not null, Checkpoint: null, Stale: null })
            {
                tags[key] = now[key];
            }
        }
    }

    private static async Task KillWhen(Scratch scratch, Func<bool> moment, Action beforeRetry = null)
    {
        var run = scratch.Start("run", "spec.yaml", "--workers", "1");
        await Wait.Until(() =>
        {
            if (run.HasExited)
            {
                // The moment slipped by between two looks. The same command comes to it again.
                beforeRetry?.Invoke();
                run = scratch.Start("run", "spec.yaml", "--workers", "1");
            }

            if (!moment())
            {
                return false;
            }

            run.Signal("STOP");
            bool hit = moment();
            run.Signal(hit ? "KILL" : "CONT");
            return hit;
        }, () => $"the moment to kill. The process printed:\n{run.Error}");
        await run.Ended();
    }
}
