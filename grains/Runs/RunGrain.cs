using System.Diagnostics;
using FtlOrleans.Kinetics.Core;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using Orleans.Placement;

namespace FtlOrleans.Grains;

/// <summary>Computes one run for as long as some sweep asks for it, saves checkpoints and stores how it ends.</summary>
[RandomPlacement, Reentrant]
internal sealed partial class RunGrain(
    EngineOptions options,
    WorkerPool workers,
    Occupancy occupancy,
    Counters counters,
    Store store,
    OrphanedCheckpoints orphans,
    ILogger<RunGrain> log)
    : DeferredActivationGrain, IRunGrain
{
    /// <summary>Less work than this is redone rather than saved.</summary>
    public static readonly TimeSpan WorthSaving = TimeSpan.FromSeconds(1);

    private const int MostAttempts = 3;
    private const int LongestCause = 500;

    private readonly Dictionary<string, long> lastAskedBySubmission = [];
    private readonly HashSet<string> everAskedBy = [];
    private Task<RunRecord?>? work;
    private bool isDeactivating;

    private bool ShouldStop =>
        isDeactivating || occupancy.IsDraining || lastAskedBySubmission.Values.All(Polls.HasLapsed);

    public async Task<RunReport> Await(RunRequest request)
    {
        // A placement hint would leak into every grain that this one calls.
        RequestContext.Clear();
        lastAskedBySubmission[request.SubmissionId] = Polls.Now;
        everAskedBy.Add(request.SubmissionId);
        work ??= WorkAsync(request);
        await work.OrPollEnds();
        if (!work.IsCompleted)
        {
            return new(RunState.Running);
        }

        // The activation goes, so that asking again may place the run elsewhere.
        DeactivateOnIdle();
        if (work.IsCompletedSuccessfully && work.Result is { } record)
        {
            return RunReport.Of(record, request.Watched);
        }

        return new(RunState.Interrupted, Cause: work.Exception?.InnerException?.Message);
    }

    public async Task Release(string submissionId)
    {
        lastAskedBySubmission.Remove(submissionId);
        if (lastAskedBySubmission.Count == 0)
        {
            await LetWorkStopAsync();
            DeactivateOnIdle();
        }
    }

    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        isDeactivating = true;
        await LetWorkStopAsync();
    }

    private async Task LetWorkStopAsync()
    {
        if (work is not null)
        {
            await work.OrPollEnds();
        }
    }

    /// <summary>The run's final record, or null if it was stopped first.</summary>
    private async Task<RunRecord?> WorkAsync(RunRequest request)
    {
        if (request.NumericsVersion != options.NumericsVersion)
        {
            return null;
        }

        var journal = await OpenJournalAsync();
        if (journal.Record.Result is not null || journal.Record.IsSettledFor(request.SubmissionId))
        {
            await journal.DiscardCheckpointsAsync();
            return journal.Record;
        }

        if (request.Scenario.Solver.WhyTooLarge(request.Scenario) is { } cause)
        {
            await journal.EndAsync(request.SubmissionId, result: null, cause);
            return journal.Record;
        }

        double bytes = request.Scenario.Solver.Estimate(request.Scenario).Bytes;
        using var admission = await occupancy.AdmitAsync(bytes, giveUp: () => ShouldStop);
        if (admission is null)
        {
            return null;
        }

        return await AttemptUntilEndedAsync(request, journal);
    }

    private async Task<RunJournal> OpenJournalAsync()
    {
        var entry = await store.ReadAsync<RunRecord>(this.GetPrimaryKeyString());
        if (entry.IsDamaged)
        {
            LogDamaged(entry.Name);
            await orphans.RemoveAsync();
        }

        return new(store, entry, everAskedBy);
    }

    /// <summary>Tries again after a fault of the run's own. An outage passes on, and counts as no attempt.</summary>
    private async Task<RunRecord?> AttemptUntilEndedAsync(RunRequest request, RunJournal journal)
    {
        string cause = "";
        bool inNumerics = false;
        for (int attempt = 1; attempt <= MostAttempts; attempt++)
        {
            if (attempt == MostAttempts && journal.Record.Checkpoint is not null)
            {
                LogStartsAfresh(cause);
            }

            try
            {
                // The last attempt starts afresh, in case the checkpoint is what fails.
                string? resumeFrom = attempt < MostAttempts ? journal.Record.Checkpoint?.Id : null;
                var result = attempt == MostAttempts && inNumerics && request.Scenario.HasCellGrains()
                    ? await ComputeInOrderAsync(request)
                    : await ComputeAsync(request, journal, resumeFrom);
                if (result is null)
                {
                    return null;
                }

                await journal.EndAsync(request.SubmissionId, result, failure: null);
                counters.RunsComputed.Add(1);
                return journal.Record;
            }
            catch (Exception error) when (!error.IsOutage())
            {
                cause = error.Message[..Math.Min(error.Message.Length, LongestCause)];
                inNumerics = error is ArithmeticException;
            }
        }

        await journal.EndAsync(request.SubmissionId, result: null, cause);
        return journal.Record;
    }

    /// <summary>Makes one attempt, with its checkpoints. Returns null if the run must leave this silo first.</summary>
    private async Task<RunResult?> ComputeAsync(RunRequest request, RunJournal journal, string? resumeFrom)
    {
        using var attempt = NewAttempt(request, resumeFrom);
        if (resumeFrom is not null)
        {
            counters.RunsResumed.Add(1);
        }

        bool MustLeave() => ShouldStop || attempt.MustMove;

        var interval = options.CheckpointInterval;
        do
        {
            var computing = Stopwatch.StartNew();
            var result = await attempt.ContinueAsync(shouldPause: () => MustLeave() || computing.Elapsed > interval);
            if (result is not null)
            {
                return result;
            }

            if (computing.Elapsed > interval || computing.Elapsed > WorthSaving)
            {
                var saving = Stopwatch.StartNew();
                await journal.CheckpointAsync(attempt.Parts, attempt.SaveAsync);
                interval = IntervalAfter(saving.Elapsed);
            }
        }
        while (!MustLeave());
        return null;
    }

    /// <summary>
    /// Computes a road in the plain loop, with no checkpoints. Cell grains race to report their faults, while this
    /// meets the earliest one, so that a rule fails with the same inputs every time.
    /// </summary>
    private async Task<RunResult?> ComputeInOrderAsync(RunRequest request)
    {
        var priority = new RunPriority(request.SubmissionId, DateTime.UtcNow.Ticks);
        using var attempt = new SingleGrainAttempt(request, priority, resumeFrom: null, workers, counters, store);
        return await attempt.ContinueAsync(shouldPause: () => ShouldStop);
    }

    private IAttempt NewAttempt(RunRequest request, string? resumeFrom)
    {
        var priority = new RunPriority(request.SubmissionId, DateTime.UtcNow.Ticks);
        if (!request.Scenario.HasCellGrains())
        {
            return new SingleGrainAttempt(request, priority, resumeFrom, workers, counters, store);
        }

        return new RoadAttempt(request, priority, resumeFrom, GrainContext.Address.SiloAddress!, GrainFactory, store);
    }

    /// <summary>A very large run is saved less often, so that saving stays a small part of its time.</summary>
    private TimeSpan IntervalAfter(TimeSpan saving)
    {
        const int ComputingPerSaving = 10;
        const int MostStretch = 10;
        long usual = options.CheckpointInterval.Ticks;
        return TimeSpan.FromTicks(Math.Clamp(ComputingPerSaving * saving.Ticks, usual, MostStretch * usual));
    }

    [LoggerMessage(LogLevel.Warning, "The stored record {Name} is damaged, so that run is computed again.")]
    private partial void LogDamaged(string name);

    [LoggerMessage(LogLevel.Warning, "A run could not go on from its checkpoint, and starts afresh: {Cause}")]
    private partial void LogStartsAfresh(string cause);
}
