using System.Diagnostics;
using FtlOrleans.Contracts;

namespace FtlOrleans.Tests;

/// <summary>A sweep on three silos, each on its own host, at a moment when all of them compute for it.</summary>
internal sealed class FaultTrial : IDisposable
{
    /// <summary>Some seconds of work, in short runs and in runs that last for a few checkpoints.</summary>
    public const string Spec = """
        initial: [{from: -2, to: 0, rho: 0.2}, {from: 0, to: 2, rho: 0.3}]
        p: [0.1, 0.3, 0.5]
        epsilon: 1e-4
        particles: [2000, 100000]
        cells: 10
        replicates: 4
        times: [1, 3]
        """;

    private const int SiloCount = 3;

    /// <summary>Starting takes the most processor time, so trials that overlap take turns at it.</summary>
    private static readonly SemaphoreSlim Starting = new(1);

    private readonly Stopwatch sinceBegun = new();

    private FaultTrial(NetworkedCluster cluster) => Cluster = cluster;

    public NetworkedCluster Cluster { get; }

    public HostNetwork Network => Cluster.Network;

    public string Id { get; private set; } = "";

    /// <summary>The host of the silo that coordinates the sweep.</summary>
    public int Coordinator { get; private set; }

    public int Second => (Coordinator + 1) % SiloCount;

    public int Third => (Coordinator + 2) % SiloCount;

    public static async Task<FaultTrial> BeginAsync(string[] ftl, string spec = Spec, int workers = 1)
    {
        var trial = new FaultTrial(new(ftl, SiloCount) { Workers = workers });
        await Starting.WaitAsync();
        try
        {
            await trial.StartAsync(spec);
            return trial;
        }
        catch
        {
            trial.Dispose();
            throw;
        }
        finally
        {
            Starting.Release();
        }
    }

    /// <summary>Cuts Redis off from every silo.</summary>
    public void CutRedis()
    {
        for (int host = 0; host < SiloCount; host++)
        {
            Network.CutBothWays(host, Cluster.RedisHost);
        }
    }

    /// <summary>Cuts every link between two silos.</summary>
    public void CutSilos()
    {
        Network.CutBothWays(Coordinator, Second);
        Network.CutBothWays(Coordinator, Third);
        Network.CutBothWays(Second, Third);
    }

    /// <summary>
    /// Waits until so many silos have stopped, and the sweep has then finished another run or ended.
    /// Returns the seconds since the trial began.
    /// </summary>
    public async Task<double> ResumedAsync(int gone)
    {
        await Cluster.UntilAsync(() => Cluster.Gone.Length >= gone, $"{gone} of the silos to stop");
        long done = (await Cluster.StatusAsync(Id)).Runs.Done;
        await Cluster.UntilAsync(
            async () => await Cluster.StatusAsync(Id) is var now
                && (now.Runs.Done > done || now.State != SweepState.Running),
            "the work to resume");
        return sinceBegun.Elapsed.TotalSeconds;
    }

    /// <summary>Waits for the sweep to end, and returns the folder of its tables.</summary>
    public async Task<string> FinishAsync()
    {
        await Cluster.EndedAsync(Id);
        return await Cluster.ResultsAsync(Id);
    }

    public void Dispose() => Cluster.Dispose();

    private async Task StartAsync(string spec)
    {
        await Cluster.StartAsync();
        Id = await Cluster.SubmitAsync(spec);
        await Cluster.UntilAsync(
            async () => (await MetricsAsync("collisions_total")).All(collisions => collisions > 0),
            "every silo to compute");
        await Cluster.UntilAsync(
            async () => (Coordinator = Array.FindIndex(await MetricsAsync("runs_running"), runs => runs > 0)) >= 0,
            "a silo to show that it coordinates");
        sinceBegun.Start();
    }

    private Task<double[]> MetricsAsync(string name) =>
        Task.WhenAll(Enumerable.Range(0, SiloCount).Select(host => Cluster.MetricAsync(host, name)));
}
