using System.Diagnostics;
using FtlOrleans.Kinetics.Core;
using Orleans.Concurrency;
using Orleans.Placement;

namespace FtlOrleans.Grains;

/// <summary>Computes one run for as long as some sweep asks for it, commits its checkpoints, and stores how it ends.</summary>
[RandomPlacement, Reentrant]
internal sealed class RunGrain(EngineOptions options, WorkerPool workers, Occupancy occupancy, Counters counters, Store store)
    : UnlockedGrain, IRunGrain
{
    private const int Attempts = 3, LongestCause = 500;

    /// <summary>Less work than this is redone rather than saved.</summary>
    public static readonly TimeSpan WorthSaving = TimeSpan.FromSeconds(1);

    /// <summary>When each submission last asked.</summary>
    private readonly Dictionary<string, long> askers = [];
    private Task<RunRecord?>? work;
    private bool deactivating;

    private bool ShouldStop => deactivating || occupancy.IsDraining || askers.Values.All(Polls.HasLapsed);

    public async Task<RunReport> Await(RunRequest request)
    {
        // A placement hint would leak into every grain that this one calls.
        RequestContext.Clear();
        askers[request.Origin] = Polls.Now;
        var mine = work ??= WorkAsync(request);
        await mine.OrPollEnds();
        if (!mine.IsCompleted)
        {
            return new(RunState.Running);
        }

        // The activation goes, so that asking again may place the run elsewhere.
        DeactivateOnIdle();
        return mine.IsCompletedSuccessfully && mine.Result is { } record
            ? RunReport.Of(record, request.Watched)
            : new(RunState.Interrupted, Cause: mine.Exception?.InnerException?.Message);
    }

    public async Task Release(string origin)
    {
        askers.Remove(origin);
        if (askers.Count == 0)
        {
            await (work ?? Task.CompletedTask).OrPollEnds();
            DeactivateOnIdle();
        }
    }

    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        deactivating = true;
        await (work ?? Task.CompletedTask).OrPollEnds();
    }

    /// <summary>The run's final record, or null if it was stopped first.</summary>
    private async Task<RunRecord?> WorkAsync(RunRequest request)
    {
        if (request.NumericsVersion != options.NumericsVersion)
        {
            return null;
        }

        var journal = new RunJournal(store, await store.ReadAsync<RunRecord>(this.GetPrimaryKeyString()));
        if (journal.Record.Result is not null || journal.Record.Settles(request.Origin))
        {
            await journal.TidyAsync();
            return journal.Record;
        }

        using var admitted =
            await occupancy.AdmitAsync(request.Scenario.Solver.Estimate(request.Scenario).Bytes, () => ShouldStop);
        for (int attempt = 1; admitted is not null; attempt++)
        {
            try
            {
                // The last attempt starts afresh, in case the checkpoint is what fails.
                if (await ComputeAsync(request, journal, attempt < Attempts ? journal.Record.Checkpoint?.Id : null) is not { } result)
                {
                    return null;
                }

                await journal.EndAsync(request.Origin, result, null);
                counters.RunsComputed.Add(1);
                return journal.Record;
            }
            catch (Exception error) when (!error.IsOutage())
            {
                if (attempt == Attempts)
                {
                    await journal.EndAsync(request.Origin, null, error.Message[..Math.Min(error.Message.Length, LongestCause)]);
                    return journal.Record;
                }
            }
        }

        return null;
    }

    private async Task<RunResult?> ComputeAsync(RunRequest request, RunJournal journal, string? from)
    {
        var claim = new Claim(request.Origin, DateTime.UtcNow.Ticks);
        using IAttempt attempt = request.Scenario.HasCellGrains()
            ? new RoadAttempt(request, claim, from, GrainContext.Address.SiloAddress!, GrainFactory, store)
            : new SingleAttempt(request, claim, from, workers, counters, store);
        counters.RunsResumed.Add(from is null ? 0 : 1);
        for (var interval = options.CheckpointInterval; ;)
        {
            var unsaved = Stopwatch.StartNew();
            bool Leaving() => ShouldStop || attempt.MustMove;

            if (await attempt.ContinueAsync(() => Leaving() || unsaved.Elapsed > interval) is { } result)
            {
                return result;
            }

            if (unsaved.Elapsed > interval || unsaved.Elapsed > WorthSaving)
            {
                unsaved.Restart();
                await journal.CheckpointAsync(attempt);

                // A very large run is saved less often, so that saving stays a small part of its time.
                interval = TimeSpan.FromTicks(
                    Math.Clamp(10 * unsaved.Elapsed.Ticks, options.CheckpointInterval.Ticks, 10 * options.CheckpointInterval.Ticks));
            }

            if (Leaving())
            {
                return null;
            }
        }
    }
}
