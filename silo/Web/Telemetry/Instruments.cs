using System.Diagnostics;
using System.Diagnostics.Metrics;
using FtlOrleans.Grains;

namespace FtlOrleans.Silo;

/// <summary>Publishes the engine's counters. They are read when someone collects them, so the work itself pays nothing.</summary>
internal sealed class Instruments(IMeterFactory meters, Counters counters, EngineOptions options) : IHostedService
{
    /// <summary>The dashboard shows the instruments of this meter alone.</summary>
    public const string MeterName = "Microsoft.Orleans";

    private static readonly TimeSpan RateWindow = TimeSpan.FromSeconds(5);

    private readonly Queue<(long Time, long Collisions)> samples = new([(Stopwatch.GetTimestamp(), 0)]);

    public Task StartAsync(CancellationToken cancellationToken)
    {
        var meter = meters.Create(MeterName);
        void Total(string name, Counters.Counter counter, string what) =>
            meter.CreateObservableCounter($"ftl.{name}", () => counter.Value, null, what);
        void Level(string name, Func<long> read, string what) => meter.CreateObservableGauge($"ftl.{name}", read, null, what);

        Total("runs.done", counters.RunsDone, "Runs finished, computed or reused, in the sweeps that this silo coordinates.");
        Total("runs.failed", counters.RunsFailed, "Runs that failed in every attempt, in those sweeps.");
        Level("runs.running", () => counters.RunsRunning.Value, "Runs under way in those sweeps.");
        Level("runs.queued", () => counters.RunsQueued.Value, "Runs not yet started in those sweeps.");
        Total("runs.computed", counters.RunsComputed, "Runs computed on this silo.");
        Total("runs.resumed", counters.RunsResumed, "Runs that went on from a checkpoint on this silo.");
        Total("collisions", counters.Collisions, "Interactions computed on this silo.");
        Level("collisions.per_second", CollisionRate, "Interactions a second, over the last five seconds.");
        Total("vehicles.boundary", counters.BoundaryVehicles, "Vehicles that cells handed to their neighbours.");
        Total("vehicles.remote", counters.RemoteVehicles, "Those of them that went to another silo.");
        Level("workers", () => options.Workers, "How many slices of work may run at once.");
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    /// <summary>The dashboard collects every second, which keeps the window filled whoever else asks.</summary>
    private long CollisionRate()
    {
        lock (samples)
        {
            while (samples.Count > 1 && Stopwatch.GetElapsedTime(samples.Peek().Time) > RateWindow)
            {
                samples.Dequeue();
            }

            var (then, before) = samples.Peek();
            long now = counters.Collisions.Value;
            samples.Enqueue((Stopwatch.GetTimestamp(), now));
            return (long)((now - before) / Math.Max(0.001, Stopwatch.GetElapsedTime(then).TotalSeconds));
        }
    }
}
