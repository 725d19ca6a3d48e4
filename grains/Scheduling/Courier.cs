using Orleans.Runtime.GrainDirectory;
using Orleans.Runtime.Placement;

namespace FtlOrleans.Grains;

/// <summary>Takes a job to the grain that does it, and brings back what became of its runs.</summary>
internal sealed class Courier(IGrainFactory grains, IGrainDirectoryCache addresses, Store store)
{
    /// <summary>Waits for a job's end, or for the pass to stop. It reports errors, and throws none.</summary>
    public async Task<RunReport[]> DeliverAsync(GridPass pass, Job job, Capacity[] silos)
    {
        var bundle = new Bundle([.. job.Runs.Select(run => run.Member.InputOf(run.Replicate))]);
        var request = new WorkRequest(bundle, pass.NumericsVersion, pass.SubmissionId, silos);
        try
        {
            var report = job.Kind == JobKind.Lookup
                ? await LookUpAsync(pass, request)
                : await PollAsync(pass, job, request);
            return (report ?? WorkReport.OfAll(request, RunState.Interrupted)).Runs!;
        }
        catch (Exception error)
        {
            return WorkReport.OfError(request, error).Runs!;
        }
    }

    /// <summary>Marks a run as failed, where even its own grain could not.</summary>
    public async Task<RunReport> FailAsync(GridPass pass, WantedRun run, string? cause)
    {
        var entry = await store.ReadAsync<RunRecord>(run.Member.RunKey(run.Replicate));
        var journal = new RunJournal(store, entry, [pass.SubmissionId]);
        await journal.EndAsync(pass.SubmissionId, result: null, RunGrain.Shortened(cause ?? ""));
        return RunReport.Of(journal.Record, pass.SubmissionId, run.Member.InputOf(run.Replicate).Watched);
    }

    /// <summary>The answer to a call, or null if the pass stops first.</summary>
    private static async Task<WorkReport?> UnlessStoppingAsync(GridPass pass, Task<WorkReport> answer)
    {
        await Task.WhenAny(answer, pass.Stopping);
        if (answer.IsCompleted)
        {
            return await answer;
        }

        answer.Ignore();
        return null;
    }

    private Task<WorkReport?> LookUpAsync(GridPass pass, WorkRequest request)
    {
        var grain = grains.GetGrain<ILookupGrain>(Pinned.Key("lookup", request.Silos[0].Silo));
        return UnlessStoppingAsync(pass, grain.LookUp(request));
    }

    private async Task<WorkReport?> PollAsync(GridPass pass, Job job, WorkRequest request)
    {
        var grain = GrainFor(job, request.Silos[0].Silo);
        while (!pass.IsStopping && await UnlessStoppingAsync(pass, grain.Await(request)) is { } report)
        {
            job.Waiting = report.Waiting;
            job.IsComputing = report is { Runs: null, Waiting: null };
            if (report.Runs is not null)
            {
                return report;
            }
        }

        // A coordinator that only moves to another silo leaves its runs going.
        if (pass.IsCancelled)
        {
            await grain.Release(pass.SubmissionId);
        }

        return null;
    }

    private IComputingGrain GrainFor(Job job, SiloAddress silo)
    {
        if (job.Kind == JobKind.Bundle)
        {
            return grains.GetGrain<IBundleGrain>(Pinned.Key(Ids.Fresh(), silo));
        }

        var run = job.Runs.Single();
        var grain = grains.GetGrain<IRunGrain>(run.Member.RunKey(run.Replicate));

        // A remembered address would bring the run back to its last silo, wherever there is room now.
        addresses.Remove(grain.GetGrainId());
        RequestContext.Set(IPlacementDirector.PlacementHintKey, silo);
        return grain;
    }
}
