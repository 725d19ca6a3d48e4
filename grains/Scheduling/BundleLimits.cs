using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Grains;

/// <summary>How many runs may travel together. No result depends on it.</summary>
/// <param name="CheckpointInterval">A bundle takes no checkpoints, so it must be shorter than this.</param>
/// <param name="BytesPerWorker">The memory for each worker, on the silo that has the least.</param>
/// <param name="Workers">The workers of all silos.</param>
/// <param name="Silos">How many silos there are.</param>
/// <param name="RunsLeft">The sweep's runs that have not ended.</param>
internal readonly record struct BundleLimits(
    TimeSpan CheckpointInterval, double BytesPerWorker, int Workers, int Silos, long RunsLeft)
{
    public const int MostRuns = 256;

    /// <summary>Whether a run is too long or too large to have a companion.</summary>
    public bool GoesAlone(Scenario scenario, Cost cost) => RunsThatFit(scenario, cost) < 2;

    /// <summary>How many runs like this one make a bundle.</summary>
    public int Size(Scenario scenario, Cost cost)
    {
        // A small sweep must still use every worker. Under look-ahead, all of a silo's can work on one bundle.
        double fairShare = Math.Ceiling((double)RunsLeft / (cost.WorkersPerBundle > 1 ? Silos : Workers));
        return (int)Math.Clamp(Math.Min(RunsThatFit(scenario, cost), fairShare), 1, MostRuns);
    }

    private double RunsThatFit(Scenario scenario, Cost cost)
    {
        double byTime = (CheckpointInterval.TotalSeconds - cost.SharedSeconds) / cost.OwnSeconds;

        // Runs with no cells go one after the other, and only their results add up.
        double byMemory = scenario.HasCellGrains()
            ? (BytesPerWorker - cost.SharedBytes) / cost.OwnBytes
            : Math.Min(BytesPerWorker, Lookups.MostBytes) / Lookups.RecordBytes(scenario);
        return Math.Min(cost.RunsInBundle, Math.Min(byTime, byMemory));
    }
}
