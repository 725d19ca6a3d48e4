using System.Diagnostics;
using System.Diagnostics.Metrics;
using FtlOrleans.Grains;

namespace FtlOrleans.Silo;

/// <summary>
/// Publishes the engine's counters. They are read when someone collects them, so the work itself pays nothing.
/// </summary>
internal sealed class Instruments(IMeterFactory meters, Counters counters, EngineOptions options) : IHostedService
{
    /// <summary>The dashboard shows the instruments of this meter alone.</summary>
    public const string MeterName = "Microsoft.Orleans";

    private static readonly TimeSpan RateWindow = TimeSpan.FromSeconds(5);

    private readonly Queue<(long Time, long Collisions)> samples = new([(Stopwatch.GetTimestamp(), 0)]);

    public Task StartAsync(CancellationToken cancellationToken)
    {
        var meter = meters.Create(MeterName);
        void Counter(string name, Counters.Counter counter, string description) =>
            meter.CreateObservableCounter($"ftl.{name}", () => counter.Value, unit: null, description);
        void Gauge(string name, Func<long> read, string description) =>
            meter.CreateObservableGauge($"ftl.{name}", read, unit: null, description);

        Counter("runs.done", counters.RunsDone,
            "Runs finished, computed or reused, in the sweeps that this silo coordinates.");
        Counter("runs.failed", counters.RunsFailed, "Runs that failed in every attempt, in those sweeps.");
        Gauge("runs.running", () => counters.RunsRunning.Value, "Runs under way in those sweeps.");
        Gauge("runs.queued", () => counters.RunsQueued.Value, "Runs not yet started in those sweeps.");
        Counter("runs.computed", counters.RunsComputed, "Runs computed on this silo.");
        Counter("runs.resumed", counters.RunsResumed, "Runs that went on from a checkpoint on this silo.");
        Counter("collisions", counters.Collisions, "Interactions computed on this silo.");
        Gauge("collisions.per_second", CollisionRate, "Interactions a second, over the last five seconds.");
        Counter("vehicles.boundary", counters.BoundaryVehicles, "Vehicles that cells handed to their neighbours.");
        Counter("vehicles.remote", counters.RemoteVehicles, "Those of them that went to another silo.");
        Gauge("workers", () => options.Workers, "How many slices of work may run at once.");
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

            var oldest = samples.Peek();
            long collisions = counters.Collisions.Value;
            samples.Enqueue((Stopwatch.GetTimestamp(), collisions));
            double seconds = Math.Max(0.001, Stopwatch.GetElapsedTime(oldest.Time).TotalSeconds);
            return (long)((collisions - oldest.Collisions) / seconds);
        }
    }
}
