using FtlOrleans.Contracts;
using FtlOrleans.Grains;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Silo;
using FtlOrleans.Specs;
using Microsoft.Extensions.DependencyInjection;

namespace FtlOrleans.Bench;

/// <summary>
/// The processor time of a silo that only coordinates, for each run. That silo is this process, and another computes.
/// Ordinary road runs would come so slowly that heartbeats swamp the figure. So these have few vehicles and cells, and
/// are held to bundles of the ordinary size.
/// </summary>
internal static class CoordinatorCost
{
    private const string SmallRoads =
        Sweeps.FirstTest + "particles: 100\ncells: 2\np: {from: 0, to: 1, count: 25000}\nreplicates: 8";

    public static async Task RunAsync(Workbench bench)
    {
        int size = (int)CostOf(Sweeps.FirstTest).RunsInBundle;
        var figures = await Figure.AlternateAsync("µs a run",
            ($"coordinator, bundles of {size}", () => MicrosecondsAsync(bench, size)));
        figures[0].AtMost(30);
    }

    private static Cost CostOf(string spec)
    {
        var scenario = Spec.Parse(spec).PointAt(0).Scenario;
        return scenario.Solver.Estimate(scenario);
    }

    private static async Task<double> MicrosecondsAsync(Workbench bench, int bundleSize)
    {
        using var redis = new LocalRedis();
        var cost = CostOf(SmallRoads);
        var longestBundle = TimeSpan.FromSeconds(cost.SharedSeconds + ((bundleSize + 0.5) * cost.OwnSeconds));
        var settings = new SiloSettings
        {
            Cluster = redis.Connection,
            Port = 0,
            GatewayPort = 0,
            Engine = new() { CheckpointInterval = longestBundle },
        };
        await using var coordinator = await FtlSilo.StartAsync(settings, SiloStore.For(settings), default);

        // A draining silo takes no runs. It gets the sweep, since it is still alone.
        await coordinator.Services.GetRequiredService<Scheduler>().DrainAsync(TimeSpan.Zero);
        var sweeps = coordinator.Services.GetRequiredService<SweepService>();
        var status = await sweeps.SubmitAsync(Spec.Parse(SmallRoads), default);
        using var worker = await RunningSilo.StartAsync(bench, "--cluster", redis.Connection, "--workers", "1");

        async Task<TimeSpan> CpuTimeAtAsync(Func<bool> condition)
        {
            while (!condition())
            {
                await Task.Delay(500);
                status = await sweeps.StatusAsync(status.Id, default);
            }

            return Environment.CpuUsage.TotalTime;
        }

        // The first runs have the code compiled. The rest also bear the whole second pass, which errs on the high side.
        var start = await CpuTimeAtAsync(() => status.Runs.Done > status.Runs.Total / 5);
        long runs = status.Runs.Total - status.Runs.Done;
        var end = await CpuTimeAtAsync(() => status.State != SweepState.Running);
        return (end - start).TotalMicroseconds / runs;
    }
}
