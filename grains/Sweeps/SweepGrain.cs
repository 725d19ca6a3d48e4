using System.Diagnostics;
using FtlOrleans.Contracts;
using FtlOrleans.Specs;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;

namespace FtlOrleans.Grains;

/// <summary>One submitted spec, by its id.</summary>
[Alias("sweep")]
internal interface ISweepGrain : IGrainWithStringKey
{
    /// <summary>Starts a new submission from the first point, unless one is under way.</summary>
    [ResponseTimeout("00:01:00")]
    Task<SweepStatus> Submit();

    /// <summary>Resumes a running sweep that has lost its coordinator, and says whether the sweep is running.</summary>
    Task<bool> Wake();

    [ResponseTimeout("00:01:00")]
    Task Cancel();

    /// <summary>Its progress, for the dashboard's grain-state page. It changes nothing.</summary>
    Task<SweepStatus?> GetState();
}

/// <summary>Coordinates a sweep: it keeps a window of points in flight, and records its progress for clients and for recovery.</summary>
[Reentrant]
internal sealed partial class SweepGrain(Store store, Roster roster, Passes passes,
    EngineOptions options, Counters counters, ILogger<SweepGrain> log)
    : UnlockedGrain, ISweepGrain, IDisposable
{
    private static readonly TimeSpan ReportEvery = TimeSpan.FromMilliseconds(500), Heartbeat = TimeSpan.FromSeconds(5);

    /// <summary>Submitting, waking and cancelling take turns.</summary>
    private readonly SemaphoreSlim commands = new(1);
    private Task driving = Task.CompletedTask;
    private Pass? pass;
    private Tally counted = Tally.Zero;

    private string Id => this.GetPrimaryKeyString();

    public Task<SweepStatus> Submit() => InTurnAsync(async entry =>
    {
        if (driving.IsCompleted || entry.ValueIfIntact?.State != SweepState.Running)
        {
            await driving;
            var (spec, numerics) = await ReadSpecAsync();
            var none = Tally.Zero with { Total = spec.Runs };
            await WriteAsync(entry, new(spec.Name, numerics, spec.Points, Names.Fresh(), Now(), SweepState.Running, 0, none, none));
            var status = entry.Value!.ToStatus(Id);
            driving = DriveAsync(entry, spec);
            return status;
        }

        return entry.Value!.ToStatus(Id);
    });

    public async Task<bool> Wake() => !driving.IsCompleted || await InTurnAsync(async entry =>
    {
        if (driving.IsCompleted && entry.Value is { State: SweepState.Running } record)
        {
            // Writing first takes the record from a coordinator that was only thought dead.
            await WriteAsync(entry, record);
            driving = DriveAsync(entry, (await ReadSpecAsync()).Spec);
        }

        return !driving.IsCompleted;
    });

    public Task Cancel() => InTurnAsync(async entry =>
    {
        pass?.Stop(cancel: true);
        await driving;
        await entry.ReloadAsync();
        if (entry.ValueIfIntact is { State: SweepState.Running } record)
        {
            await WriteAsync(entry, record with { State = SweepState.Cancelled });
        }

        return true;
    });

    public async Task<SweepStatus?> GetState() => (await store.ReadAsync<SweepRecord>(Id)).Value?.ToStatus(Id);

    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        pass?.Stop(cancel: false);
        await driving.OrPollEnds();
    }

    public void Dispose() => commands.Dispose();

    private static long Now() => DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();

    private static Task WriteAsync(Store.Entry<SweepRecord> entry, SweepRecord record) => entry.WriteAsync(record with { Updated = Now() });

    private async Task<T> InTurnAsync<T>(Func<Store.Entry<SweepRecord>, Task<T>> command)
    {
        await commands.WaitAsync();
        try
        {
            return await command(await store.ReadAsync<SweepRecord>(Id));
        }
        finally
        {
            commands.Release();
        }
    }

    private async Task<(Spec Spec, int NumericsVersion)> ReadSpecAsync() =>
        (await store.ReadAsync<SpecRecord>(Id)).Value is { } stored
            ? (Spec.Parse(stored.Json), stored.NumericsVersion)
            : throw new InfrastructureException($"The spec of sweep {Id} is not in the store.");

    private async Task DriveAsync(Store.Entry<SweepRecord> entry, Spec spec)
    {
        try
        {
            var window = await WalkAsync(entry, spec, entry.Value!.Cursor, entry.Value.Settled);
            if (window.Cursor == spec.Points && options.StoreMayForget && window.Settled.Computed > 0)
            {
                // A second pass finds every run stored, or computes again those that the store has lost.
                window = await WalkAsync(entry, spec, 0, Tally.Zero with { Total = spec.Runs }, verifying: true);
            }

            if (window.Cursor == spec.Points)
            {
                var state = window.Settled.Failed > 0 ? SweepState.Failed : SweepState.Done;
                await WriteAsync(entry, entry.Value with { State = state, Settled = window.Settled, Progress = window.Settled });
            }
        }
        catch (Exception error)
        {
            // The record still says that it is running, so the next wake-up goes on from there.
            LogInterrupted(Id, error is TimeoutException ? "a call was not answered in time" : error.Message);
        }
        finally
        {
            Count(counted with { Total = counted.Ended, Running = 0 });
            counted = Tally.Zero;
        }
    }

    /// <summary>One pass over the grid from a cursor, recorded as it goes.</summary>
    private async Task<Window> WalkAsync(Store.Entry<SweepRecord> entry, Spec spec, int cursor, Tally settled, bool verifying = false)
    {
        var start = entry.Value!;
        var mine = pass = new(spec, start.Origin, start.NumericsVersion);
        var window = new Window(mine, cursor, settled, index =>
            GrainFactory.GetGrain<IPointGrain>(Pinned.Key($"{mine.Id}-{index}", roster.Own.Silo)));
        var (clock, forecast) = (Stopwatch.StartNew(), Forecast.Of(spec));
        passes[mine.Id] = mine;
        var walk = window.RunAsync();
        try
        {
            for (var survey = Task.CompletedTask; !walk.IsCompleted;)
            {
                DelayDeactivation(TimeSpan.FromMinutes(1));
                survey = survey.IsCompleted ? SurveyAsync(mine, window) : survey;
                await walk.OrPollEnds(ReportEvery);
                var record = verifying ? start
                    : start with { Cursor = window.Cursor, Settled = window.Settled, Progress = window.Progress };
                double seconds = start.Seconds + clock.Elapsed.TotalSeconds;
                string? waiting = mine.Dispatcher.Workers > 0 ? mine.Trouble
                    : $"no silo with numerics version {mine.NumericsVersion} takes runs";
                Count(record.Progress);

                // Large runs take a while to save themselves, and after Ctrl-C the process does not wait for that.
                record = mine.IsCancelled ? record with { State = SweepState.Cancelled } : record;
                if (walk.IsCompleted || mine.IsCancelled || record.Progress != entry.Value!.Progress
                    || Now() - entry.Value.Updated > Heartbeat.TotalMilliseconds)
                {
                    double left = forecast.SecondsLeft(spec, record.Progress, seconds, mine.Dispatcher.Workers);
                    await WriteAsync(entry, record with { Seconds = seconds, SecondsLeft = left, Waiting = waiting });
                }
            }

            await walk;
            return window;
        }
        finally
        {
            mine.Stop(cancel: false);
            window.Nudge();
            await walk.OrPollEnds();
            passes.TryRemove(mine.Id, out _);
        }
    }

    private async Task SurveyAsync(Pass mine, Window window)
    {
        var (silos, progress) = (await roster.AvailableAsync(mine.NumericsVersion), window.Progress);
        mine.Dispatcher.RunsLeft = progress.Total - progress.Ended;
        mine.Dispatcher.Update(silos);
        window.Nudge();
    }

    private void Count(Tally now)
    {
        static long Queued(Tally tally) => tally.Total - tally.Ended - tally.Running;

        counters.RunsDone.Add(Math.Max(0, now.Computed + now.Reused - counted.Computed - counted.Reused));
        counters.RunsFailed.Add(Math.Max(0, now.Failed - counted.Failed));
        counters.RunsRunning.Add(now.Running - counted.Running);
        counters.RunsQueued.Add(Queued(now) - Queued(counted));
        counted = now;
    }

    [LoggerMessage(LogLevel.Warning, "Sweep {Id} was interrupted, and goes on when it is next woken: {Cause}")]
    private partial void LogInterrupted(string id, string cause);
}
