using FtlOrleans.Kinetics.Core;
using Orleans.Concurrency;

namespace FtlOrleans.Grains;

/// <summary>
/// Owns the vehicles of one cell: collides them, moves them, and hands those that leave to its neighbour. It begins a step
/// when the batch of the step before has arrived, so there is no barrier, and the run only listens.
/// </summary>
[Pinned, Reentrant]
internal sealed class CellGrain(WorkerPool workers, Occupancy occupancy, Counters counters, Store store, ISiloStatusOracle silos)
    : UnlockedGrain, ICellGrain
{
    private const int ObservationsPerReport = 64;

    private readonly Inbox inbox = new();
    private readonly List<CellObservation> observations = [];
    private readonly Signal work = new(), progress = new(), news = new();
    private CellSetup? setup;
    private Cell? cell;
    private Outlet? outlet;
    private Task loaded = Task.CompletedTask;
    private double[] saved = [];
    private IDisposable? presence, unstarted;
    private (CellState State, string Cause)? fault;
    private int round, pausedRound = -1;
    private long lastAsked;
    private bool feedsAnotherSilo;

    private bool IsPaused => pausedRound >= round;

    private CellState State =>
        fault?.State ?? (setup is null ? CellState.Lost
        : outlet?.IsFlushed == false ? CellState.Running
        : cell?.IsFinished == true ? CellState.Finished
        : IsPaused ? CellState.Paused : CellState.Running);

    private bool CanWork => !IsPaused && (cell is null
        ? setup!.Index % setup.Train == 0 || setup.Checkpoint is not null || !inbox.IsEmpty
        : cell.IsDue || (!cell.IsFinished && (cell.HasMoved ? cell.IsEntrance || inbox.Has(cell.Step) : outlet!.MayAdvance)));

    public Task<CellReport> Start(CellSetup setup)
    {
        // The hint that placed the run would otherwise travel with every batch.
        RequestContext.Clear();
        if (this.setup is null && fault is null)
        {
            (this.setup, presence, lastAsked) = (setup, occupancy.AddCell(), Polls.Now);
            loaded = setup.Checkpoint is null ? loaded : LoadAsync(setup.Checkpoint);
            _ = GuardAsync(DriveAsync);
            if (!setup.Run.Equals(silos.SiloAddress))
            {
                // Nobody would tell this cell that its run was lost, and it would hold its memory and delay a drain.
                this.RegisterGrainTimer(() => silos.IsDeadSilo(setup.Run) ? Abandon() : Task.CompletedTask, Polls.Length, Polls.Length);
            }
        }

        return Poll(0);
    }

    public async Task<CellReport> Poll(int round)
    {
        lastAsked = Polls.Now;
        if (round > this.round)
        {
            this.round = round;
            Changed();
        }

        await news.PollAsync(HasNews);
        var report = new CellReport(State, [.. observations], cell?.Collisions ?? 0, occupancy.IsDraining, fault?.Cause);
        observations.Clear();
        if (report.State >= CellState.Finished)
        {
            DeactivateOnIdle();
        }

        return report;
    }

    public async ValueTask<Receipt> Receive(Handover handover)
    {
        if (setup is null)
        {
            // Either its start is on the way, or a late batch has woken a cell of an attempt that is over.
            unstarted ??= this.RegisterGrainTimer(
                () => setup is null ? Abandon() : Task.CompletedTask, Engine.ResponseTimeout, Timeout.InfiniteTimeSpan);
        }

        inbox.Add(handover, cell?.Step ?? 0);
        work.Raise();
        if ((cell?.Step ?? -1) < handover.AnswerAt)
        {
            // A pause answers too: the sender may not report its own until it knows that its batches are here.
            await progress.PollAsync(() => cell?.Step >= handover.AnswerAt || IsPaused || fault is not null);
        }

        return fault is not null ? throw new OperationCanceledException("The cell downstream has stopped.")
            : cell is null ? Receipt.None : new(cell.Step, cell.CountAtStart);
    }

    public Task Pause(int round)
    {
        pausedRound = round;
        Changed();
        return Task.CompletedTask;
    }

    public async Task Save(string checkpoint)
    {
        await loaded;
        await (State == CellState.Paused
            ? store.WritePartAsync(checkpoint, setup!.Index, inbox.SaveBefore(cell?.Save() ?? saved))
            : throw new OperationCanceledException("A cell was lost before it was saved."));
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

    private bool HasNews() => State != CellState.Running || observations.Count >= ObservationsPerReport;

    private async Task LoadAsync(string checkpoint) => saved = inbox.Restore(await store.ReadPartAsync(checkpoint, setup!.Index));

    private async Task DriveAsync()
    {
        await loaded;
        while (fault is null && cell?.IsFinished != true)
        {
            if (!CanWork)
            {
                await work.Next;
                continue;
            }

            using (var slice = await workers.EnterAsync(setup!.Claim, cell?.Step ?? 0))
            {
                Compute(slice);
            }

            Changed();
            if (fault is null && CanWork)
            {
                await Task.Yield();
            }
        }
    }

    private void Compute(WorkerPool.Slice slice)
    {
        if (fault is not null || IsPaused)
        {
            return;
        }

        if (cell is null)
        {
            var plan = new RoadPlan(setup!.Scenario, setup.Replicate);
            (cell, saved) = (new(plan, setup.Index, saved), []);
            var neighbour = setup.Downstream is null ? null : GrainFactory.GetGrain<ICellGrain>(setup.Downstream);
            outlet = new(neighbour, Trains.Lead(setup.Scenario, setup.Train), cell.Step + (cell.HasMoved ? 1 : 0), plan.Steps);
            feedsAnotherSilo = setup.Downstream is not null && !Pinned.OnSameSilo(setup.Downstream, this.GetPrimaryKeyString());
        }

        long before = cell.Collisions, handed = 0;
        while (CanWork && !slice.IsOver)
        {
            if (cell.IsDue)
            {
                observations.Add(cell.Observe());
            }
            else if (cell.HasMoved)
            {
                cell.Absorb(cell.IsEntrance ? cell.Arrivals() : inbox.Take(cell.Step));
            }
            else if (cell.Collide(outlet!.Receipt.Count))
            {
                var leavers = cell.Move();
                handed += leavers.Count;
                outlet.Add(feedsAnotherSilo ? leavers.Trim() : leavers);
            }
        }

        counters.Collisions.Add(cell.Collisions - before);
        counters.BoundaryVehicles.Add(handed);
        counters.RemoteVehicles.Add(feedsAnotherSilo ? handed : 0);
    }

    /// <summary>Sends what is due, and wakes whoever the new state concerns.</summary>
    private void Changed()
    {
        if (fault is null && setup is not null && !IsPaused && Polls.HasLapsed(lastAsked))
        {
            Stop(CellState.Lost, "The run no longer asks for this cell.");
        }

        if (fault is null && outlet?.HasToSend(IsPaused) == true)
        {
            _ = GuardAsync(SendAsync);
        }

        work.Raise();
        progress.Raise();
        if (HasNews())
        {
            news.Raise();
        }
    }

    private async Task SendAsync()
    {
        await outlet!.SendAsync();
        Changed();
    }

    private async Task GuardAsync(Func<Task> action)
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
        fault ??= (state, cause);
        cell?.Dispose();
        presence?.Dispose();
        presence = null;
        Changed();
    }
}
