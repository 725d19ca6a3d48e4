using System.Text.Json.Nodes;
using FtlOrleans.Contracts;
using FtlOrleans.Reports;
using FtlOrleans.Silo;

namespace FtlOrleans.Tests;

/// <summary>
/// Three silos and Redis on hosts of their own, with packets lost between some of them. A trial mostly waits, so each
/// test makes several at once, on separate networks.
/// </summary>
[Collection<Alone>]
public sealed class PartialFaultTests : IDisposable
{
    private const double PromisedSeconds = 30;

    private static readonly string[] Ftl = ["dotnet", Scratch.FtlAssembly];

    /// <summary>Longer than any silo waits before it steps down or evicts its one unreachable peer.</summary>
    private static readonly TimeSpan PastEveryLimit = TimeSpan.FromSeconds(LinkHealth.GiveUpAfter + 5);

    private readonly Scratch scratch = new();
    private readonly Lazy<Task> embedded;

    public PartialFaultTests() => embedded = new(ComputeEmbeddedAsync);

    [Fact]
    public Task A_sweep_outlasts_links_between_silos_that_never_heal() => OverlapAsync(
        TheCoordinatorLosesOneLinkAsync,
        TwoOthersLoseTheirLinkOneWayAsync,
        TheCoordinatorLosesEverySiloAsync);

    [Fact]
    public Task A_silo_stops_if_it_alone_has_lost_Redis() => OverlapAsync(
        AllLoseRedisAndKeepReadyAsync,
        trial => OneLosesRedisAsync(trial, trial.Coordinator),
        trial => OneLosesRedisAsync(trial, trial.Second));

    [Fact]
    public async Task A_healthy_cluster_with_four_times_too_many_workers_evicts_nobody()
    {
        RequireNamespaces();
        const string Endless = "solver: homogeneous\nrho: 0.5\nepsilon: 1e-3\nparticles: 20000\nreplicates: 100000";
        int workers = (4 * Environment.ProcessorCount / 3) + 1;
        using var trial = await FaultTrial.BeginAsync(Ftl, Endless, workers);

        await Task.Delay(PastEveryLimit, Wait.Token);

        Assert.Equal(SweepState.Running, (await trial.Cluster.StatusAsync(trial.Id)).State);
        Assert.Empty(trial.Cluster.Gone);
        Assert.DoesNotContain("evicted", trial.Cluster.ToString());
    }

    public void Dispose() => scratch.Dispose();

    private static void RequireNamespaces()
    {
        Tools.Require("redis-server");
        Tools.Require("curl");
        Tools.Require("ip");
        if (HostNetwork.WhyUnavailable() is { } reason)
        {
            Assert.Skip(reason);
        }
    }

    private static Task TheCoordinatorLosesOneLinkAsync(FaultTrial trial)
    {
        trial.Network.CutBothWays(trial.Coordinator, trial.Second);
        string one = $"the silo at {NetworkedCluster.SiloAddress(trial.Coordinator)}";
        string other = $"the silo at {NetworkedCluster.SiloAddress(trial.Second)}";
        return Task.WhenAll(
            OneEndIsEvictedAsync(trial, trial.Coordinator, trial.Second),
            StatusSaysAsync(trial, $"{one} cannot reach {other}", $"{other} cannot reach {one}"));
    }

    /// <summary>Asks a silo that has all its links, until it gives one of these causes and no time left.</summary>
    private static Task StatusSaysAsync(FaultTrial trial, params string[] causes) => trial.Cluster.UntilAsync(
        async () =>
        {
            var status = JsonNode.Parse(await trial.Cluster.GetAsync(trial.Third, $"/{Wire.Sweeps}/{trial.Id}"));
            return causes.Contains((string)status["waiting"]) && status["seconds_left"] is null;
        },
        $"the status to say that {causes[0]}");

    private static async Task TwoOthersLoseTheirLinkOneWayAsync(FaultTrial trial)
    {
        trial.Network.Cut(from: trial.Second, to: trial.Third);
        await OneEndIsEvictedAsync(trial, trial.Second, trial.Third);

        // A supervisor would start the evicted silo again. It stays out, and costs no other silo its place.
        int gone = trial.Cluster.Gone.Single();
        int unreached = gone == trial.Second ? trial.Third : trial.Second;
        var restarted = trial.Cluster.StartSilo(gone);
        string why = $"cannot reach the silo at {NetworkedCluster.SiloAddress(unreached)}. It joins once";
        await trial.Cluster.UntilAsync(() => restarted.Error.Contains(why), "it to say why it waits");
        trial.Network.HealAll();
        await trial.Cluster.UntilAsync(() => restarted.Error.Contains("The silo is running"), "it to join");
        Assert.Empty(trial.Cluster.Gone);
    }

    private static async Task OneEndIsEvictedAsync(FaultTrial trial, int one, int other)
    {
        int gone = await OneSiloStopsInTimeAsync(trial);

        Assert.Contains(gone, (int[])[one, other]);
        int kept = gone == one ? other : one;
        Assert.Contains(
            $"has evicted the silo at {NetworkedCluster.SiloAddress(gone)}", trial.Cluster.Silos[kept].Error);
        Assert.Contains(
            $"evicted it while it could not reach the silo at {NetworkedCluster.SiloAddress(kept)}",
            trial.Cluster.Silos[gone].Error);
    }

    private static async Task TheCoordinatorLosesEverySiloAsync(FaultTrial trial)
    {
        trial.Network.CutBothWays(trial.Coordinator, trial.Second);
        trial.Network.CutBothWays(trial.Coordinator, trial.Third);

        Assert.Equal(trial.Coordinator, await OneSiloStopsInTimeAsync(trial));

        var restarted = trial.Cluster.StartSilo(trial.Coordinator);
        await trial.Cluster.UntilAsync(() => restarted.HasExited, "it to give up joining");
        Assert.Contains("This silo could not join", restarted.Error);
        Assert.DoesNotContain("evicted it", restarted.Error);
        Assert.Equal([trial.Coordinator], trial.Cluster.Gone);
    }

    private static async Task OneLosesRedisAsync(FaultTrial trial, int host)
    {
        var cluster = trial.Cluster;
        trial.Network.CutBothWays(host, cluster.RedisHost);
        var stopping = OneSiloStopsInTimeAsync(trial);

        await cluster.UntilAsync(
            async () => await cluster.GetAsync(host, "/readyz") == "cut off from the store\n", "/readyz to say so");
        string cause = $"the silo at {NetworkedCluster.SiloAddress(host)} cannot reach Redis at {cluster.RedisAddress}";
        await StatusSaysAsync(trial, cause);
        var status = await cluster.FtlAsync("status", trial.Id);

        Assert.True(status.ExitCode == 0, status.Error);
        Assert.Equal(host, await stopping);
        Assert.Contains($"stops: it has not reached Redis at {cluster.RedisAddress}", cluster.Silos[host].Error);
    }

    private static async Task AllLoseRedisAndKeepReadyAsync(FaultTrial trial)
    {
        trial.CutRedis();
        await Task.Delay(PastEveryLimit, Wait.Token);

        Assert.Equal("ready\n", await trial.Cluster.GetAsync(trial.Coordinator, "/readyz"));
        trial.Network.HealAll();
        await trial.Cluster.EndedAsync(trial.Id);
        Assert.True(trial.Cluster.Gone.Length == 0, trial.Cluster.ToString());
    }

    /// <summary>Returns the host of the silo that stopped.</summary>
    private static async Task<int> OneSiloStopsInTimeAsync(FaultTrial trial)
    {
        double seconds = await trial.ResumedAsync(gone: 1);
        TestContext.Current.TestOutputHelper.WriteLine($"Work resumed after {seconds:F1} s.");
        Assert.True(seconds < PromisedSeconds, $"Work resumed after {seconds:F1} s.\n{trial.Cluster}");
        await trial.Cluster.EndedAsync(trial.Id);
        int gone = Assert.Single(trial.Cluster.Gone);
        Assert.Equal(1, trial.Cluster.Silos[gone].ExitCode);
        return gone;
    }

    private async Task ComputeEmbeddedAsync()
    {
        await using var silo = await LocalSilo.StartAsync(scratch["store"]);
        var sweep = (await silo.RunAsync(FaultTrial.Spec))[0];
        await ResultFiles.WriteAsync(sweep, OutputFolder.Open(scratch["embedded"]), TableFormat.Csv, Wait.Token);
    }

    private async Task OverlapAsync(params Func<FaultTrial, Task>[] faults)
    {
        RequireNamespaces();
        await Task.WhenAll(faults.Select(async fault =>
        {
            using var trial = await FaultTrial.BeginAsync(Ftl);
            await Task.WhenAll(fault(trial), embedded.Value);
            ResultFolder.AssertSameTables(scratch["embedded"], await trial.FinishAsync());
        }));
    }
}
