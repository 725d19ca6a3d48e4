using System.Runtime.ExceptionServices;

namespace FtlOrleans.Grains;

/// <summary>
/// Drives one pass over a grid. Whenever a silo has room, it takes the next runs from the window, as one job. Each
/// sweep has its own, so none queues behind another. It runs in the turns of the sweep's grain, and so needs no lock.
/// </summary>
internal sealed class Dispatcher(GridPass pass, PointWindow window, Courier courier, EngineOptions options)
{
    /// <summary>After this many interruptions of one run, the sweep's status gives their cause.</summary>
    private const int InterruptionsWorthTelling = 5;
    private const int RetryStepMilliseconds = 100;
    private const int LongestRetryMilliseconds = 1000;

    /// <summary>After more, a run stays on one silo: another may keep refusing its part for want of memory.</summary>
    private const int MostInterruptionsOfSplit = 2;

    /// <summary>Once by a bundle, and three times by the run's own grain.</summary>
    private const int MostDeclines = 4;

    private readonly SiloLoads silos = new();
    private readonly Bundler bundler = new();
    private readonly HashSet<Job> underWay = [];
    private readonly Signal changed = new();
    private BundleLimits limits;
    private int lookupsUnderWay;
    private string? interruptionCause;
    private ExceptionDispatchInfo? fault;

    /// <summary>Set while runs turn out to be stored. Otherwise only the grain that computes a run reads it.</summary>
    private bool looksUpFirst = true;

    /// <summary>The workers of all silos that take runs.</summary>
    public int Workers => silos.Workers;

    public RunTally Progress => window.Progress with
    {
        Running = underWay.Where(job => job.Kind != JobKind.Lookup).Sum(job => job.Runs.Count),
    };

    /// <summary>Why the work stands still, if it does.</summary>
    public string? WhyItWaits
    {
        get
        {
            if (Workers == 0)
            {
                return $"no silo with numerics version {pass.NumericsVersion} takes runs";
            }

            if (underWay.Any(job => job.IsComputing))
            {
                return null;
            }

            bool allWait = underWay.All(job => job.Waiting is not null);
            return interruptionCause ?? (allWait ? underWay.FirstOrDefault()?.Waiting : null);
        }
    }

    private bool HasEnded => pass.IsStopping ? underWay.Count == 0 : window.HasPassedAll;

    /// <summary>Takes the silos that are available now in place of those known before.</summary>
    public void Update(Capacity[] available)
    {
        silos.Update(available);
        var progress = window.Progress;
        long runsLeft = progress.Total - progress.Ended;
        limits = new(options.CheckpointInterval, silos.BytesPerWorker, silos.Workers, silos.Count, runsLeft);
        changed.Raise();
    }

    /// <summary>Ends when every point has, or when the pass is stopping and has let go of its runs.</summary>
    public async Task RunAsync()
    {
        while (!HasEnded)
        {
            // Taken first, since a job may end as soon as it starts.
            var change = changed.Next;
            StartWhatFits();
            if (!HasEnded)
            {
                await (pass.IsStopping ? change : Task.WhenAny(change, pass.Stopping));
            }
        }

        fault?.Throw();
    }

    private void StartWhatFits()
    {
        while (!pass.IsStopping && silos.LeastBusy() is { } silo && NextJob() is { } job)
        {
            _ = FollowAsync(job, [silo, .. PartnersFor(job, silo)]);
        }
    }

    private Job? NextJob()
    {
        while (bundler.Ready.Count == 0 && !looksUpFirst && window.TakeNext() is { } run)
        {
            bundler.Add(run, limits);
        }

        if (bundler.Ready.TryDequeue(out var full))
        {
            return full;
        }

        if (looksUpFirst && lookupsUnderWay < silos.Count && Lookups.Next(window) is { } lookup)
        {
            return lookup;
        }

        // Nothing more is coming that could fill a bundle.
        return lookupsUnderWay == 0 && bundler.TryCloseOldest() ? bundler.Ready.Dequeue() : null;
    }

    /// <summary>The further silos to split a road over, where silos outnumber the runs that are left.</summary>
    private IEnumerable<SiloLoads.SiloLoad> PartnersFor(Job job, SiloLoads.SiloLoad first)
    {
        long silosPerRun = silos.Count / Math.Max(1, limits.RunsLeft);
        if (job.Kind != JobKind.LoneRun || silosPerRun < 2 || job.Runs[0].Interruptions > MostInterruptionsOfSplit)
        {
            return [];
        }

        var member = job.Runs[0].Member;
        int worthwhile = (int)Math.Min(silosPerRun, RoadPartition.MostSilos(member.Scenario, member.Cost));
        return silos.Partners(first, member.Cost.Bytes).Take(worthwhile - 1);
    }

    /// <summary>Holds room on the silos until each of a job's runs has ended, or is queued again.</summary>
    private async Task FollowAsync(Job job, SiloLoads.SiloLoad[] hosts)
    {
        Count(job, hosts, sign: 1);
        underWay.Add(job);
        try
        {
            var reports = await courier.DeliverAsync(pass, job, Array.ConvertAll(hosts, host => host.Capacity));
            await SettleAsync(job, reports, hosts[0].Capacity.Silo);
        }
        catch (Exception error)
        {
            // Errors that follow a stop are only its effects.
            fault ??= pass.IsStopping ? null : ExceptionDispatchInfo.Capture(error);
            pass.Stop();
        }

        underWay.Remove(job);
        Count(job, hosts, sign: -1);
        changed.Raise();
    }

    private void Count(Job job, SiloLoads.SiloLoad[] hosts, int sign)
    {
        lookupsUnderWay += job.Kind == JobKind.Lookup ? sign : 0;
        foreach (var host in hosts)
        {
            host.Jobs += sign;
        }
    }

    private async Task SettleAsync(Job job, RunReport[] reports, SiloAddress silo)
    {
        looksUpFirst = job.Kind == JobKind.Lookup
            ? reports.Any(report => report.State == RunState.Finished)
            : looksUpFirst || reports.All(report => report.IsReused);

        List<WantedRun> again = [];
        int setbacks = 0;
        foreach (var (run, reported) in job.Runs.Zip(reports))
        {
            var report = reported;
            if (report.State == RunState.Declined && CountDecline(job, run) == MostDeclines)
            {
                report = await courier.FailAsync(pass, run, report.Cause);
            }

            if (report.State is RunState.Finished or RunState.Failed)
            {
                window.Accept(run, report);
                interruptionCause = null;
                continue;
            }

            again.Add(run);
            if (report.State == RunState.Interrupted || run.Declines > 1)
            {
                setbacks = Math.Max(setbacks, CountInterruption(run, report.Cause, silo));
            }
        }

        if (setbacks > 0)
        {
            // The room stays taken meanwhile, or a silo that fails at once would be fed the whole sweep.
            int delay = Math.Min(LongestRetryMilliseconds, RetryStepMilliseconds * setbacks);
            await pass.Stopping.OrPollEnds(TimeSpan.FromMilliseconds(delay));
        }

        again.ForEach(run => bundler.Add(run, limits));
    }

    private static int CountDecline(Job job, WantedRun run)
    {
        run.Declines = job.Kind == JobKind.LoneRun ? Math.Max(1, run.Declines) + 1 : 1;
        return run.Declines;
    }

    private int CountInterruption(WantedRun run, string? cause, SiloAddress silo)
    {
        run.Interruptions++;
        if (run.Interruptions >= InterruptionsWorthTelling && cause is not null)
        {
            interruptionCause = $"runs keep being interrupted on the silo at {silo.Endpoint}: {cause}";
        }

        return run.Interruptions;
    }
}
