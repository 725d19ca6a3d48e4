using Orleans.Concurrency;

namespace FtlOrleans.Grains;

/// <summary>
/// Owns the vehicles of one cell of road. It answers its run and its neighbour upstream, and gives its
/// <see cref="CellStateMachine"/> a worker whenever that has work. A step begins when the batch of the step before has
/// arrived, so there is no barrier, and the run only listens.
/// </summary>
[Pinned, Reentrant]
internal sealed class CellGrain(
    WorkerPool workers, Occupancy occupancy, Counters counters, Store store, ISiloStatusOracle silos)
    : DeferredActivationGrain, ICellGrain
{
    private const int ObservationsPerReport = 64;

    private readonly Inbox inbox = new();

    // What the work loop, the cell upstream and the run wait for, in that order.
    private readonly Signal mayHaveWork = new();
    private readonly Signal mayHaveAdvanced = new();
    private readonly Signal hasNews = new();

    /// <summary>Null until the run has started this cell.</summary>
    private CellStateMachine? machine;
    private CellFault? fault;
    private Task restoring = Task.CompletedTask;
    private IDisposable? occupant;
    private IDisposable? startDeadline;
    private int round;
    private int pausedRound = -1;
    private long lastAsked;

    private bool IsPaused => pausedRound >= round;

    private bool CanWork => fault is null && !IsPaused && machine is { HasWork: true };

    private Receipt Receipt => machine?.Receipt ?? Receipt.None;

    private CellState State => machine switch
    {
        _ when fault is not null => fault.State,

        // A run polls only cells that it has started, so this is a new activation in place of the one it knew.
        null => CellState.Lost,
        { HasUndeliveredBatches: true } => CellState.Running,
        { Phase: CellPhase.Finished } => CellState.Finished,
        _ when IsPaused => CellState.Paused,
        _ => CellState.Running,
    };

    public Task<CellReport> Start(CellSetup setup)
    {
        // The hint that placed the run would otherwise travel with every batch.
        RequestContext.Clear();
        if (machine is null && fault is null)
        {
            Begin(setup);
        }

        return Poll(0);
    }

    public async Task<CellReport> Poll(int round)
    {
        lastAsked = Polls.Now;
        if (round > this.round)
        {
            this.round = round;
            OnChanged();
        }

        await hasNews.PollAsync(HasNews);
        var report = TakeReport();
        if (report.State is CellState.Finished or CellState.Lost or CellState.Failed)
        {
            DeactivateOnIdle();
        }

        return report;
    }

    public async ValueTask<Receipt> Receive(Handover handover)
    {
        if (machine is null)
        {
            // Either its start is on the way, or a late batch has woken a cell of an attempt that is over.
            startDeadline ??=
                this.RegisterGrainTimer(AbandonIfNeverStarted, Engine.ResponseTimeout, Timeout.InfiniteTimeSpan);
        }

        inbox.Add(handover, machine?.Step ?? 0);
        mayHaveWork.Raise();
        if (Receipt.Step < handover.AnswerAt)
        {
            // A pause answers too: the sender may not report its own until it knows that its batches are here.
            await mayHaveAdvanced.PollAsync(() => Receipt.Step >= handover.AnswerAt || IsPaused || fault is not null);
        }

        if (fault is not null)
        {
            throw new OperationCanceledException("The cell downstream has stopped.");
        }

        return Receipt;
    }

    public Task Pause(int round)
    {
        pausedRound = round;
        OnChanged();
        return Task.CompletedTask;
    }

    public async Task Save(string checkpointId)
    {
        await restoring;
        if (State != CellState.Paused)
        {
            throw new OperationCanceledException("A cell was lost before it was saved.");
        }

        await store.WritePartAsync(checkpointId, machine!.Setup.Index, machine.Save());
    }

    public Task Abandon()
    {
        Stop(CellState.Lost, "The attempt was given up.");
        DeactivateOnIdle();
        return Task.CompletedTask;
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        Stop(CellState.Lost, "A cell's silo is stopping.");
        return Task.CompletedTask;
    }

    private void Begin(CellSetup setup)
    {
        machine = NewMachine(setup);
        occupant = occupancy.AddCell();
        lastAsked = Polls.Now;
        if (setup.CheckpointId is not null)
        {
            restoring = RestoreAsync(setup.CheckpointId);
        }

        _ = StopOnErrorAsync(WorkAsync);
        if (!setup.RunSilo.Equals(silos.SiloAddress))
        {
            // Nobody would tell this cell that its run was lost, and it would hold its memory and delay a drain.
            this.RegisterGrainTimer(AbandonIfRunIsLost, Polls.Length, Polls.Length);
        }
    }

    private CellStateMachine NewMachine(CellSetup setup)
    {
        if (setup.DownstreamKey is not { } key)
        {
            return new(setup, inbox, downstream: null, feedsAnotherSilo: false);
        }

        bool feedsAnotherSilo = !Pinned.OnSameSilo(key, this.GetPrimaryKeyString());
        return new(setup, inbox, GrainFactory.GetGrain<ICellGrain>(key), feedsAnotherSilo);
    }

    private async Task RestoreAsync(string checkpointId) =>
        machine!.Restore(await store.ReadPartAsync(checkpointId, machine.Setup.Index));

    private async Task WorkAsync()
    {
        await restoring;
        while (fault is null && machine!.Phase != CellPhase.Finished)
        {
            if (!CanWork)
            {
                await mayHaveWork.Next;
                continue;
            }

            using (var slice = await workers.EnterAsync(machine.Setup.Priority, machine.Step))
            {
                // It may have been paused or stopped while it waited for the worker.
                if (CanWork)
                {
                    machine.Compute(slice, counters);
                }
            }

            OnChanged();
            if (CanWork)
            {
                // Lets the grain's messages in between two slices.
                await Task.Yield();
            }
        }
    }

    /// <summary>Sends what is due, and wakes whoever the new state concerns.</summary>
    private void OnChanged()
    {
        if (fault is null && machine is not null && !IsPaused && Polls.HasLapsed(lastAsked))
        {
            Stop(CellState.Lost, "The run no longer asks for this cell.");
        }

        if (fault is null && machine?.Outlet is { } outlet && outlet.HasToSend(IsPaused))
        {
            _ = StopOnErrorAsync(SendAsync);
        }

        mayHaveWork.Raise();
        mayHaveAdvanced.Raise();
        if (HasNews())
        {
            hasNews.Raise();
        }
    }

    private async Task SendAsync()
    {
        await machine!.Outlet!.SendAsync();
        OnChanged();
    }

    private bool HasNews() => State != CellState.Running || machine!.Observations.Count >= ObservationsPerReport;

    private CellReport TakeReport()
    {
        var observations = machine?.Observations.ToArray() ?? [];
        machine?.Observations.Clear();
        return new(State, observations, machine?.Collisions ?? 0, occupancy.IsDraining, fault?.Cause);
    }

    private Task AbandonIfNeverStarted() => machine is null ? Abandon() : Task.CompletedTask;

    private Task AbandonIfRunIsLost() => silos.IsDeadSilo(machine!.Setup.RunSilo) ? Abandon() : Task.CompletedTask;

    private async Task StopOnErrorAsync(Func<Task> action)
    {
        try
        {
            await action();
        }
        catch (Exception error)
        {
            Stop(error.IsOutage() ? CellState.Lost : CellState.Failed, error.Message);
        }
    }

    private void Stop(CellState state, string cause)
    {
        fault ??= new(state, cause);
        machine?.Dispose();
        occupant?.Dispose();
        occupant = null;
        OnChanged();
    }

    /// <summary>Why the cell has stopped for good. The first cause stands.</summary>
    private sealed record CellFault(CellState State, string Cause);
}
