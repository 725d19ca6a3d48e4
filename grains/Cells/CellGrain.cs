using Orleans.Concurrency;

namespace FtlOrleans.Grains;

/// <summary>
/// Owns the vehicles of one cell of road, for each run of a bundle. It answers its attempt and its neighbour upstream,
/// and gives its <see cref="CellStateMachine"/> a worker whenever that has work. A step begins when the batch of the
/// step before has arrived, so there is no barrier, and the attempt only listens.
/// </summary>
[GrainType("cell2"), Pinned, Reentrant]
internal sealed class CellGrain(Scheduler scheduler, Counters counters, Store store, ISiloStatusOracle silos)
    : DeferredActivationGrain, ICellGrain
{
    private const int ObservationsPerReport = 64;

    private readonly Inbox inbox = new();
    private readonly Signal hasNews = new();

    /// <summary>Null until the run has started this cell.</summary>
    private CellStateMachine? machine;
    private CellFault? fault;
    private Task restoring = Task.CompletedTask;
    private bool isWorking;

    /// <summary>The answer that the cell upstream waits for, and the step at which it is due.</summary>
    private TaskCompletionSource<Receipt>? answer;
    private long answerAt;

    private IDisposable? occupant;
    private IDisposable? startDeadline;
    private int round;
    private int pausedRound = -1;
    private long lastAsked;

    private bool IsPaused => pausedRound >= round;

    private bool CanWork => fault is null && !IsPaused && machine is { HasWork: true };

    /// <summary>A pause answers too: the sender cannot report its own until its trains are known to be here.</summary>
    private bool IsAnswerDue =>
        (machine?.StepAssured ?? Receipt.None.Step) >= answerAt || IsPaused || fault is not null;

    private CellState State => machine switch
    {
        _ when fault is not null => fault.State,

        // A run polls only cells that it has started, so this is a new activation in place of the one it knew.
        null => CellState.Lost,
        { HasUndeliveredBatches: true } => CellState.Running,
        { IsFinished: true } => CellState.Finished,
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

        // No call may outlast a poll, and this spares each of them a timer. The cell upstream asks again.
        Answer();
        var report = TakeReport();
        if (report.State is CellState.Finished or CellState.Lost or CellState.Failed)
        {
            DeactivateOnIdle();
        }

        return report;
    }

    public ValueTask<Receipt> Receive(Handover handover)
    {
        ExpectStart();
        foreach (var train in handover.Trains)
        {
            inbox.Add(train);
        }

        answer ??= new();
        answerAt = handover.AnswerAt;
        var receipt = answer.Task;
        OnChanged();
        return new(receipt);
    }

    public Task Pause(int round)
    {
        ExpectStart();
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

    /// <summary>Before its start, a message is either early, or has woken a cell that had ended.</summary>
    private void ExpectStart()
    {
        if (machine is null)
        {
            startDeadline ??=
                this.RegisterGrainTimer(AbandonIfNeverStarted, Engine.ResponseTimeout, Timeout.InfiniteTimeSpan);
        }
    }

    private void Begin(CellSetup setup)
    {
        machine = NewMachine(setup);
        lastAsked = Polls.Now;
        bool isApartFromRun = !setup.RunSilo.Equals(silos.SiloAddress);
        occupant = isApartFromRun
            ? scheduler.TryAddArcCell(setup.AttemptId, setup.Bundle.EstimateBytes())
            : scheduler.AddCell();
        if (occupant is null)
        {
            Stop(CellState.Lost, $"The silo at {silos.SiloAddress.Endpoint} has no memory for its part of the road.");
            return;
        }

        if (setup.CheckpointId is not null)
        {
            restoring = RestoreAsync(setup.CheckpointId);
        }

        _ = WorkAsync();
        if (isApartFromRun)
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

    /// <summary>Computes for as long as it can without a message.</summary>
    private async Task WorkAsync()
    {
        isWorking = true;
        try
        {
            await restoring;
            while (CanWork)
            {
                using (var slice = await scheduler.TakeWorkerAsync(machine!.Setup.Priority, machine.TurnRank))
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
        catch (Exception error)
        {
            Stop(error);
        }

        isWorking = false;
    }

    /// <summary>Sends, answers and computes what the new state allows.</summary>
    private void OnChanged()
    {
        if (fault is null && machine is not null && !IsPaused && Polls.HasLapsed(lastAsked))
        {
            Stop(CellState.Lost, "The run no longer asks for this cell.");
        }

        if (fault is null && machine?.Outlet is { } outlet && outlet.HasToSend(IsPaused))
        {
            _ = SendAsync(outlet);
        }

        if (answer is not null && IsAnswerDue)
        {
            Answer();
        }

        if (HasNews())
        {
            hasNews.Raise();
        }

        if (!isWorking && CanWork)
        {
            _ = WorkAsync();
        }
    }

    private async Task SendAsync(Outlet outlet)
    {
        try
        {
            await outlet.SendAsync();
            OnChanged();
        }
        catch (Exception error)
        {
            Stop(error);
        }
    }

    /// <summary>Answers the cell upstream, if it waits.</summary>
    private void Answer()
    {
        var awaited = answer;
        answer = null;
        if (fault is not null)
        {
            awaited?.SetException(new OperationCanceledException("The cell downstream has stopped."));
        }
        else
        {
            awaited?.SetResult(machine?.MakeReceipt() ?? Receipt.None);
        }
    }

    private bool HasNews() => State != CellState.Running || machine!.Observations.Count >= ObservationsPerReport;

    private CellReport TakeReport()
    {
        var observations = machine?.Observations.ToArray() ?? [];
        machine?.Observations.Clear();
        return new(State, observations, machine?.Collisions() ?? [], scheduler.IsDraining, fault?.Cause);
    }

    private Task AbandonIfNeverStarted() => machine is null ? Abandon() : Task.CompletedTask;

    private Task AbandonIfRunIsLost() => silos.IsDeadSilo(machine!.Setup.RunSilo) ? Abandon() : Task.CompletedTask;

    private void Stop(Exception error) => Stop(error.IsOutage() ? CellState.Lost : CellState.Failed, error.Message);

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
