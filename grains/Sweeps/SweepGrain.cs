using FtlOrleans.Contracts;
using FtlOrleans.Specs;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;

namespace FtlOrleans.Grains;

/// <summary>Coordinates a sweep: it passes over the grid, and records its progress.</summary>
[GrainType("sweep2"), Reentrant]
internal sealed partial class SweepGrain(
    Store store,
    ClusterCapacity cluster,
    Courier courier,
    EngineOptions options,
    Counters counters,
    Scheduler scheduler,
    ILogger<SweepGrain> log)
    : DeferredActivationGrain, ISweepGrain, IDisposable
{
    private static readonly TimeSpan RecordEvery = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan StayActiveFor = TimeSpan.FromMinutes(1);

    /// <summary>Submitting, waking, cancelling and changes of who waits take turns.</summary>
    private readonly CommandLock commands = new();
    private readonly SweepCounters sweepCounters = new(counters);
    private Task coordinating = Task.CompletedTask;
    private GridPass? latestPass;

    /// <summary>The record as the latest coordinator holds it.</summary>
    private Store.Entry<SweepRecord>? coordinated;

    private string Id => this.GetPrimaryKeyString();

    private bool IsCoordinating => !coordinating.IsCompleted;

    public async Task<SweepStatus> Submit(string? waiter)
    {
        using var held = await commands.EnterAsync();
        if (IsCoordinating && coordinated!.Value!.State == SweepState.Running)
        {
            await coordinated.UpdateAsync(underWay => underWay.WithWaiter(waiter));
            return coordinated.Value.ToStatus(Id);
        }

        // The last submission may have written its end, and not yet returned.
        await coordinating;
        var entry = await store.ReadAsync<SweepRecord>(Id);
        if (entry.IsDamaged)
        {
            LogDamaged(entry.Name);
        }

        var (spec, numericsVersion) = await ReadSpecAsync();
        var record = NewSubmission(spec, numericsVersion) with { Waiters = WaitersOfNewSubmission(entry, waiter) };
        await entry.WriteAsync(record.UpdatedNow());
        coordinating = CoordinateAsync(entry, spec);
        return record.ToStatus(Id);
    }

    public async Task KeepWaiting(string waiter)
    {
        using var held = await commands.EnterAsync();
        var entry = await CurrentEntryAsync();
        if (entry.ValueIfIntact is { State: SweepState.Running })
        {
            await entry.UpdateAsync(record => record.WithWaiter(waiter));
        }
    }

    public async Task<SweepFate> StopWaiting(string waiter, bool mayCancel)
    {
        using var held = await commands.EnterAsync();
        var entry = await CurrentEntryAsync();
        if (entry.ValueIfIntact is not { State: SweepState.Running } running)
        {
            return entry.ValueIfIntact?.State == SweepState.Cancelled ? SweepFate.Cancelled : SweepFate.Ended;
        }

        var fate = running.FateWithout(waiter, mayCancel);
        if (fate != SweepFate.Cancelled)
        {
            await entry.UpdateAsync(record => record.WithoutWaiter(waiter));
            return fate;
        }

        // Unlike Cancel, this does not wait while the runs save themselves: the command has a second to say its word.
        latestPass?.Cancel();
        await entry.UpdateAsync(record =>
            record.State == SweepState.Running ? record.UpdatedNow() with { State = SweepState.Cancelled } : record);
        return entry.Value!.State == SweepState.Cancelled ? SweepFate.Cancelled : SweepFate.Ended;
    }

    public async Task<bool> Wake()
    {
        if (IsCoordinating)
        {
            return true;
        }

        using var held = await commands.EnterAsync();
        var entry = await store.ReadAsync<SweepRecord>(Id);
        if (IsCoordinating || entry.ValueIfIntact is not { State: SweepState.Running } record)
        {
            return IsCoordinating;
        }

        if ((await store.ReadAsync<SpecRecord>(Id)).IsDamaged)
        {
            // Nothing can compute it, and its status names the damage.
            await entry.WriteAsync(record.UpdatedNow() with { State = SweepState.Failed });
            return false;
        }

        // Writing first takes the record from a coordinator that was only thought dead.
        await entry.WriteAsync(record.UpdatedNow());
        var (spec, _) = await ReadSpecAsync();
        coordinating = CoordinateAsync(entry, spec);
        return IsCoordinating;
    }

    public async Task Cancel()
    {
        using var held = await commands.EnterAsync();
        var entry = await store.ReadAsync<SweepRecord>(Id);
        latestPass?.Cancel();
        await coordinating;
        await entry.ReloadAsync();
        if (entry.ValueIfIntact is { State: SweepState.Running } record)
        {
            await entry.WriteAsync(record.UpdatedNow() with { State = SweepState.Cancelled });
        }
    }

    public async Task<SweepStatus?> GetState() => (await store.ReadAsync<SweepRecord>(Id)).Value?.ToStatus(Id);

    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        latestPass?.Stop();
        await coordinating.OrPollEnds();
    }

    public void Dispose() => commands.Dispose();

    private static RunTally NothingEnded(Spec spec) => RunTally.Zero with { Total = spec.Runs };

    private static SweepRecord NewSubmission(Spec spec, int numericsVersion) => new(
        spec.Name,
        numericsVersion,
        spec.Points,
        SubmissionId: Ids.Fresh(),
        Submitted: DateTimeOffset.UtcNow.ToUnixTimeMilliseconds(),
        SweepState.Running,
        Cursor: 0,
        Settled: NothingEnded(spec),
        Progress: NothingEnded(spec));

    /// <summary>A cluster was about to resume an interrupted sweep by itself, so that is still its starter's.</summary>
    private Waiter[] WaitersOfNewSubmission(Store.Entry<SweepRecord> last, string? waiter) =>
        options.IsInCluster && last.ValueIfIntact is { State: SweepState.Running } interrupted
            ? interrupted.WithWaiter(waiter).AllWaiters()
            : SweepWaiters.StartedBy(waiter);

    /// <summary>A write through any other entry would take the record from the coordinator.</summary>
    private async Task<Store.Entry<SweepRecord>> CurrentEntryAsync() =>
        IsCoordinating ? coordinated! : await store.ReadAsync<SweepRecord>(Id);

    private async Task<(Spec Spec, int NumericsVersion)> ReadSpecAsync()
    {
        var entry = await store.ReadAsync<SpecRecord>(Id);
        var stored = entry.Value ?? throw new InfrastructureException($"The spec of sweep {Id} is not in the store.");
        return (Spec.ParseStored(stored.Json), stored.NumericsVersion);
    }

    /// <summary>Takes a submission from its recorded cursor to its end, or until it is stopped.</summary>
    private async Task CoordinateAsync(Store.Entry<SweepRecord> entry, Spec spec)
    {
        coordinated = entry;
        try
        {
            var window = await MakePassAsync(entry, spec, entry.Value!.Cursor, entry.Value.Settled);
            if (window.HasPassedAll && options.StoreMayForget && window.Settled.Computed > 0)
            {
                // A second pass finds every run stored, or computes again those that the store has lost.
                window = await MakePassAsync(entry, spec, cursor: 0, NothingEnded(spec), isVerifying: true);
            }

            if (window.HasPassedAll)
            {
                var all = window.Settled;
                var state = all.Failed > 0 ? SweepState.Failed : SweepState.Done;
                await entry.UpdateAsync(record =>
                    record.UpdatedNow() with { State = state, Settled = all, Progress = all });
            }
        }
        catch (Exception) when (scheduler.IsDraining)
        {
            // The silo is leaving, and may have closed its store.
        }
        catch (Exception error) when (!error.IsOutage())
        {
            // Waking it would only meet the same error again.
            FailedRun failure = new(entry.Value!.Cursor, 0, $"The sweep could not go on from here: {error.Message}");
            await entry.UpdateAsync(record => record.UpdatedNow() with
            {
                State = SweepState.Failed,
                Progress = record.Progress with { Failures = [failure, .. record.Progress.Failures] },
            });
        }
        catch (Exception error)
        {
            // The record still says that it is running, so the next wake-up goes on from there.
            LogInterrupted(Id, error is TimeoutException ? "a call was not answered in time" : error.Message);
        }
        finally
        {
            sweepCounters.Withdraw();
        }
    }

    /// <summary>One pass over the grid from a cursor, recorded as it goes.</summary>
    private async Task<PointWindow> MakePassAsync(
        Store.Entry<SweepRecord> entry, Spec spec, int cursor, RunTally settled, bool isVerifying = false)
    {
        var pass = new GridPass(spec, entry.Value!.SubmissionId, entry.Value.NumericsVersion);
        var window = new PointWindow(pass, cursor, settled);
        var dispatcher = new Dispatcher(pass, window, courier, options);
        var recorder = new ProgressRecorder(entry, pass, window, dispatcher, store, sweepCounters, isVerifying);
        latestPass = pass;
        var dispatching = dispatcher.RunAsync();
        try
        {
            var findingSilos = Task.CompletedTask;
            while (!dispatching.IsCompleted)
            {
                DelayDeactivation(StayActiveFor);
                if (findingSilos.IsCompleted)
                {
                    findingSilos = FindSilosAsync(pass, dispatcher);
                }

                await dispatching.OrPollEnds(RecordEvery);
                await recorder.RecordAsync(passHasEnded: dispatching.IsCompleted);
            }

            await dispatching;
            return window;
        }
        finally
        {
            pass.Stop();
            await dispatching.OrPollEnds();
        }
    }

    /// <summary>Tells the dispatcher which silos take runs now.</summary>
    private async Task FindSilosAsync(GridPass pass, Dispatcher dispatcher) =>
        dispatcher.Update(await cluster.AvailableAsync(pass.NumericsVersion));

    [LoggerMessage(LogLevel.Warning, "Sweep {Id} was interrupted, and goes on when it is next woken: {Cause}")]
    private partial void LogInterrupted(string id, string cause);

    [LoggerMessage(LogLevel.Warning, "The stored record {Name} is damaged, so the sweep starts anew from its runs.")]
    private partial void LogDamaged(string name);
}
