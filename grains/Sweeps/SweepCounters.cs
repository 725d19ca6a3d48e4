namespace FtlOrleans.Grains;

/// <summary>Keeps the silo's <see cref="Counters"/> in step with one sweep's tally.</summary>
internal sealed class SweepCounters(Counters counters)
{
    private RunTally counted = RunTally.Zero;

    public void Update(RunTally tally)
    {
        counters.RunsDone.Add(Math.Max(0, Done(tally) - Done(counted)));
        counters.RunsFailed.Add(Math.Max(0, tally.Failed - counted.Failed));
        counters.RunsRunning.Add(tally.Running - counted.Running);
        counters.RunsQueued.Add(Queued(tally) - Queued(counted));
        counted = tally;
    }

    /// <summary>Takes back the running and queued runs, once the sweep is no longer coordinated here.</summary>
    public void Withdraw()
    {
        Update(counted with { Total = counted.Ended, Running = 0 });
        counted = RunTally.Zero;
    }

    private static long Done(RunTally tally) => tally.Computed + tally.Reused;

    private static long Queued(RunTally tally) => tally.Total - tally.Ended - tally.Running;
}
