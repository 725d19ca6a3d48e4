using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Grains;

/// <summary>Makes the jobs that only read the store, and so pass over stored runs far faster than bundles.</summary>
internal static class Lookups
{
    /// <summary>The results that one job may hold.</summary>
    public const double MostBytes = 16e6;

    private const int MostRuns = 512;

    private const double BytesPerTime = 2e3;
    private const double BytesPerCellAndTime = 50;

    /// <summary>About the size of a run's result.</summary>
    public static double RecordBytes(Scenario scenario) =>
        scenario.Times.Length * (BytesPerTime + (scenario.HasRoad ? scenario.Cells * BytesPerCellAndTime : 0));

    /// <summary>A job of the runs that are wanted next, or null if there are none.</summary>
    public static Job? Next(PointWindow window)
    {
        var job = new Job(JobKind.Lookup);
        double bytes = 0;
        while (job.Runs.Count < MostRuns && bytes < MostBytes && window.TakeNext() is { } run)
        {
            job.Runs.Add(run);
            bytes += RecordBytes(run.Member.Scenario);
        }

        return job.Runs.Count > 0 ? job : null;
    }
}
