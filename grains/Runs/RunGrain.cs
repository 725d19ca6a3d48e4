using System.Diagnostics;
using FtlOrleans.Kinetics.Core;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using Orleans.Placement;

namespace FtlOrleans.Grains;

/// <summary>Computes one run by itself, saves checkpoints, tries again after a fault and stores how it ends.</summary>
[GrainType("run2"), RandomPlacement, Reentrant]
internal sealed partial class RunGrain(
    EngineOptions options,
    Scheduler scheduler,
    Attempts attempts,
    Counters counters,
    Store store,
    OrphanedCheckpoints orphans,
    ILogger<RunGrain> log)
    : ComputingGrain(options, scheduler, store), IRunGrain
{
    /// <summary>Less work than this is redone rather than saved.</summary>
    public static readonly TimeSpan WorthSaving = TimeSpan.FromSeconds(1);

    private const int MostAttempts = 3;
    private const int LongestCause = 500;

    private readonly TimeSpan usualInterval = options.CheckpointInterval;

    /// <summary>The run's final record, or null if it was stopped first.</summary>
    private RunRecord? ending;

    /// <summary>A cause of failure, as it is stored.</summary>
    public static string Shortened(string cause) => cause[..Math.Min(cause.Length, LongestCause)];

    protected override RunReport[] ReportsFor(WorkRequest request) => ending is null
        ? [new(RunState.Interrupted)]
        : [RunReport.Of(ending, request.SubmissionId, request.Bundle.Runs.Single().Watched)];

    protected override async Task WorkAsync(WorkRequest request) => ending = await SeeThroughAsync(request);

    private async Task<RunRecord?> SeeThroughAsync(WorkRequest request)
    {
        var journal = await OpenJournalAsync();
        if (journal.Record.Result is not null || journal.Record.IsSettledFor(request.SubmissionId))
        {
            await journal.DiscardCheckpointsAsync();
            return journal.Record;
        }

        var scenario = request.Bundle.Runs.Single().Scenario;
        if (scenario.Solver.WhyTooLarge(scenario) is { } cause)
        {
            await journal.EndAsync(request.SubmissionId, result: null, cause);
            return journal.Record;
        }

        using var admission = await AdmitAsync(request.Bundle, isShort: false);
        return admission is null ? null : await AttemptUntilEndedAsync(request, journal);
    }

    private async Task<RunJournal> OpenJournalAsync()
    {
        var entry = await Store.ReadAsync<RunRecord>(this.GetPrimaryKeyString());
        if (entry.IsDamaged)
        {
            LogDamaged(entry.Name);
            await orphans.RemoveAsync();
        }

        return new(Store, entry, EverAskedBy);
    }

    /// <summary>Tries again after a fault of the run's own. An outage passes on, and counts as no attempt.</summary>
    private async Task<RunRecord?> AttemptUntilEndedAsync(WorkRequest request, RunJournal journal)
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
                var result = attempt == MostAttempts && inNumerics && request.Bundle.Road.HasCellGrains()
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
                cause = Shortened(error.Message);
                inNumerics = error is ArithmeticException;
            }
        }

        await journal.EndAsync(request.SubmissionId, result: null, cause);
        return journal.Record;
    }

    /// <summary>Makes one attempt, with its checkpoints. Returns null if the run must leave this silo first.</summary>
    private async Task<RunResult?> ComputeAsync(WorkRequest request, RunJournal journal, string? resumeFrom)
    {
        using var attempt = attempts.Begin(request, resumeFrom);
        if (resumeFrom is not null)
        {
            counters.RunsResumed.Add(1);
        }

        bool MustLeave() => ShouldStop || attempt.MustMove;

        var interval = usualInterval;
        do
        {
            var computing = Stopwatch.StartNew();
            var results = await attempt.ContinueAsync(shouldPause: () => MustLeave() || computing.Elapsed > interval);
            if (results is [var result])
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
    private async Task<RunResult?> ComputeInOrderAsync(WorkRequest request)
    {
        using var attempt = attempts.BeginInOneGrain(request, resumeFrom: null);
        var results = await attempt.ContinueAsync(shouldPause: () => ShouldStop);
        return results?.Single();
    }

    /// <summary>A very large run is saved less often, so that saving stays a small part of its time.</summary>
    private TimeSpan IntervalAfter(TimeSpan saving)
    {
        const int ComputingPerSaving = 10;
        const int MostStretch = 10;
        long usual = usualInterval.Ticks;
        return TimeSpan.FromTicks(Math.Clamp(ComputingPerSaving * saving.Ticks, usual, MostStretch * usual));
    }

    [LoggerMessage(LogLevel.Warning, "The stored record {Name} is damaged, so that run is computed again.")]
    private partial void LogDamaged(string name);

    [LoggerMessage(LogLevel.Warning, "A run could not go on from its checkpoint, and starts afresh: {Cause}")]
    private partial void LogStartsAfresh(string cause);
}
