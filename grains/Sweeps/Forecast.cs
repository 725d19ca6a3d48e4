using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Grains;

/// <summary>What a sweep's least number of runs should take, from estimates for a sample of its points.</summary>
/// <param name="Seconds">All runs together, on one worker.</param>
/// <param name="LongestSerialSeconds">The longest run that only one worker can work on.</param>
/// <param name="Largest">The cost of the run whose bundle takes the most memory.</param>
/// <param name="CoarserShare">The share of <paramref name="Seconds"/> that goes to coarser meshes.</param>
public sealed record Forecast(double Seconds, double LongestSerialSeconds, Cost Largest, double CoarserShare)
{
    /// <summary>What activating, storing and exporting one run costs, however small it is.</summary>
    public const double SecondsPerRun = 2e-4;

    private const int MostPointsSampled = 2000;
    private const double InverseGoldenRatio = 0.6180339887498949;

    private const double StartSeconds = 1.2;
    private const double ProcessBytes = 170e6;

    /// <summary>A run's estimate is its most, and its cells take memory only when a worker reaches them.</summary>
    private const double ShareOfEstimateHeld = 0.6;

    public static Forecast Of(Spec spec)
    {
        double seconds = 0;
        double coarserSeconds = 0;
        double runs = 0;
        double longestSerial = 0;
        var largest = new Cost(1, 0);
        foreach (var (mesh, scenario) in SampledPoints(spec.Points).SelectMany(at => spec.ComputedFor(at).Index()))
        {
            var cost = scenario.Solver.Estimate(scenario);
            int replicates = spec.ReplicatesOf(scenario).Min;
            seconds += cost.Seconds * replicates;
            coarserSeconds += mesh > 0 ? cost.Seconds * replicates : 0;
            runs += replicates;
            largest = BytesOfBundle(cost, spec.Runs) > BytesOfBundle(largest, spec.Runs) ? cost : largest;
            if (!scenario.HasCellGrains())
            {
                longestSerial = Math.Max(longestSerial, cost.Seconds);
            }
        }

        return new(seconds / runs * spec.Runs, longestSerial, largest, seconds > 0 ? coarserSeconds / seconds : 0);
    }

    /// <summary>The time and the peak memory of <c>ftl run</c> on one machine, with some of the runs stored.</summary>
    public (double Seconds, double Bytes) ForCommand(Spec spec, long stored, long storedCoarser, EngineOptions engine)
    {
        // Coarser runs are much cheaper than the rest, and often it is just one of the two kinds that is stored.
        double ofCoarser = (double)storedCoarser / Math.Max(1, spec.CoarserRuns);
        double ofRest = (double)(stored - storedCoarser) / (spec.Runs - spec.CoarserRuns);
        double inParallel = Seconds * (1 - double.Lerp(ofRest, ofCoarser, CoarserShare)) / engine.Workers;

        long runsLeft = spec.Runs - stored;

        // However few the runs, one bundle pays for its cells.
        double leastSeconds = Math.Max(LongestSerialSeconds, Largest.SharedSeconds / engine.Workers);
        double computing = runsLeft == 0 ? 0 : Math.Max(leastSeconds, inParallel);
        double seconds = StartSeconds + computing + (spec.Runs * SecondsPerRun);

        double bundles = Math.Min(runsLeft, Math.Ceiling((double)engine.Workers / Largest.WorkersPerBundle));
        double bytesInFlight = ShareOfEstimateHeld * bundles * BytesOfBundle(Largest, runsLeft / Math.Max(1, bundles));
        double mostAdmitted = Math.Max(Largest.Bytes, engine.MemoryBytes);
        return (seconds, ProcessBytes + Math.Min(bytesInFlight, mostAdmitted));
    }

    /// <summary>The estimate for what remains, scaled by how the estimate for what was computed has held.</summary>
    internal double SecondsLeft(Spec spec, RunTally progress, double elapsed, int workers)
    {
        double forOneRun = (Seconds / spec.Runs) + SecondsPerRun;
        double forEnded = progress.EstimatedSeconds + (progress.Ended * SecondsPerRun);
        double forRemaining = Math.Max(0, (forOneRun * progress.Total) - forEnded);
        double forComputed = forEnded * progress.Computed / Math.Max(1, progress.Ended);
        if (forComputed > 0)
        {
            return forRemaining * elapsed / forComputed;
        }

        return Math.Max(0, (forRemaining / Math.Max(1, workers)) - elapsed);
    }

    private static double BytesOfBundle(Cost cost, double mostRuns)
    {
        // Only runs that share cells are in memory together.
        double runs = cost.SharedBytes > 0 ? Math.Min(cost.RunsInBundle, mostRuns) : 1;
        return cost.SharedBytes + (Math.Clamp(runs, 1, BundleLimits.MostRuns) * cost.OwnBytes);
    }

    private static IEnumerable<int> SampledPoints(int points)
    {
        if (points <= MostPointsSampled)
        {
            return Enumerable.Range(0, points);
        }

        // A golden-ratio stride, since an even one could keep hitting the same value of a fast axis.
        return Enumerable.Range(0, MostPointsSampled).Select(i => (int)(i * InverseGoldenRatio % 1 * points));
    }
}
