using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Grains;

/// <summary>What a sweep's least number of runs should take, from its solvers' estimates for a sample of its points.</summary>
/// <param name="Seconds">All runs together, on one worker.</param>
/// <param name="LongestSerialSeconds">The longest run that only one worker can work on.</param>
/// <param name="LargestBytes">The memory of the largest run.</param>
public sealed record Forecast(double Seconds, double LongestSerialSeconds, double LargestBytes)
{
    /// <summary>What activating, storing and exporting one run costs, however small it is.</summary>
    public const double SecondsPerRun = 2e-4;

    private const int Sample = 2000;

    public static Forecast Of(Spec spec)
    {
        int count = Math.Min(spec.Points, Sample);
        double seconds = 0, runs = 0, serial = 0, bytes = 0;
        for (int i = 0; i < count; i++)
        {
            // A golden-ratio stride, since an even one could keep hitting the same value of a fast axis.
            var scenario = spec.PointAt(count == spec.Points ? i : (int)(i * 0.6180339887498949 % 1 * spec.Points)).Scenario;
            var (cost, replicates) = (scenario.Solver.Estimate(scenario), spec.ReplicatesOf(scenario).Min);
            (seconds, runs) = (seconds + (cost.Seconds * replicates), runs + replicates);
            (serial, bytes) = (Math.Max(serial, scenario.HasCellGrains() ? 0 : cost.Seconds), Math.Max(bytes, cost.Bytes));
        }

        return new(seconds / runs * spec.Runs, serial, bytes);
    }

    /// <summary>The time and the peak memory of <c>ftl run</c> on one machine, with some of the runs stored.</summary>
    public (double Seconds, double Bytes) ForCommand(Spec spec, long stored, EngineOptions engine)
    {
        const double StartSeconds = 1.2, ProcessBytes = 170e6;
        long left = spec.Runs - stored;
        double computing = left == 0 ? 0 : Math.Max(LongestSerialSeconds, Seconds * left / spec.Runs / engine.Workers);

        // A run's estimate is the most that it may hold, and its cells take their memory only when a worker reaches them.
        double inFlight = 0.6 * Math.Min(left, engine.Workers) * LargestBytes;
        return (StartSeconds + computing + (spec.Runs * SecondsPerRun),
            ProcessBytes + Math.Min(inFlight, Math.Max(LargestBytes, engine.MemoryBytes)));
    }

    /// <summary>The time left: the estimate for what remains, scaled by how the estimate for what was computed has held.</summary>
    public double SecondsLeft(Spec spec, Tally progress, double elapsed, int workers)
    {
        double done = progress.Work + (progress.Ended * SecondsPerRun);
        double left = Math.Max(0, (((Seconds / spec.Runs) + SecondsPerRun) * progress.Total) - done);
        double computed = done * progress.Computed / Math.Max(1, progress.Ended);
        return computed > 0 ? left * elapsed / computed : Math.Max(0, (left / Math.Max(1, workers)) - elapsed);
    }
}
