using FtlOrleans.Kinetics.Core;
using Orleans.Concurrency;

namespace FtlOrleans.Grains;

/// <summary>Short runs that travel together. Its key is random, and names its silo.</summary>
[Alias("bundle")]
internal interface IBundleGrain : IComputingGrain;

/// <summary>
/// Computes those runs of a bundle that are neither stored nor under way elsewhere, and stores each under its own key.
/// A bundle is short, so it makes one attempt and no checkpoints. If that fails, it declines its runs, and each finds
/// out in its own <see cref="RunGrain"/> whether the fault was its own.
/// </summary>
[GrainType("bundle"), Pinned, Reentrant]
internal sealed class BundleGrain(
    EngineOptions options, Scheduler scheduler, Attempts attempts, Counters counters, Store store)
    : ComputingGrain(options, scheduler, store), IBundleGrain
{
    private const string ClaimedElsewhere = "another sweep has begun the same runs";

    private RunReport[] reports = [];

    private IClaimsGrain Claims => GrainFactory.GetGrain<IClaimsGrain>(0);

    protected override RunReport[] ReportsFor(WorkRequest request) => reports;

    protected override async Task WorkAsync(WorkRequest request)
    {
        string[] keys = request.Bundle.Keys(request.NumericsVersion);
        try
        {
            // Claiming before reading leaves no moment at which another bundle's run is neither claimed nor stored.
            bool[] isOurs = await ClaimAsync(keys);
            var entries = await Store.ReadManyAsync<RunRecord>(keys);
            reports = new RunReport[keys.Length];
            List<int> missing = [];
            foreach (var (run, input) in request.Bundle.Runs.Index())
            {
                reports[run] = RunReport.OfStored(entries[run], request.SubmissionId, input.Watched);
                if (reports[run].State == RunState.Missing)
                {
                    reports[run] = new(RunState.Interrupted, Cause: isOurs[run] ? null : ClaimedElsewhere);
                    if (isOurs[run])
                    {
                        missing.Add(run);
                    }
                }
            }

            if (missing.Count > 0)
            {
                await ComputeAndStoreAsync(request, missing, entries);
            }
        }
        finally
        {
            Claims.Release(this.GetPrimaryKeyString()).Ignore();
        }
    }

    /// <summary>A claim only saves work, so with no answer the bundle goes on as if all were granted.</summary>
    private async Task<bool[]> ClaimAsync(string[] keys)
    {
        try
        {
            return await Claims.Claim(this.GetPrimaryKeyString(), keys);
        }
        catch (Exception error) when (error.IsOutage())
        {
            return [.. Enumerable.Repeat(true, keys.Length)];
        }
    }

    private async Task ComputeAndStoreAsync(WorkRequest request, List<int> missing, Store.Entry<RunRecord>[] entries)
    {
        var bundle = new Bundle([.. missing.Select(run => request.Bundle.Runs[run])]);
        using var admission = await AdmitAsync(bundle, isShort: true);
        if (admission is null || await ComputeAsync(request with { Bundle = bundle }) is not { } results)
        {
            return;
        }

        var journals = missing.ConvertAll(run => new RunJournal(Store, entries[run], EverAskedBy));
        var endings = journals.Zip(results, (journal, result) => new RunEnding(journal, result, Failure: null));
        await RunJournal.EndAllAsync(request.SubmissionId, [.. endings]);
        counters.RunsComputed.Add(results.Length);
        foreach (var (run, journal) in missing.Zip(journals))
        {
            reports[run] = RunReport.Of(journal.Record, request.SubmissionId, request.Bundle.Runs[run].Watched);
        }
    }

    private async Task<RunResult[]?> ComputeAsync(WorkRequest request)
    {
        using var attempt = attempts.Begin(request, resumeFrom: null);
        return await attempt.ContinueAsync(shouldPause: () => ShouldStop);
    }
}
