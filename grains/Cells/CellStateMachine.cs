using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Grains;

/// <summary>
/// Takes one cell through its steps. <see cref="Phase"/> follows from the cell, its inbox and its outlet, so it needs
/// no place in a checkpoint. Pauses, faults and waiting belong to <see cref="CellGrain"/>.
/// </summary>
/// <param name="setup">Which cell of which run.</param>
/// <param name="inbox">The batches from upstream, some of which may have come before the cell was started.</param>
/// <param name="downstream">The cell that takes its leavers, or null at the end of an open road.</param>
/// <param name="feedsAnotherSilo">Whether that cell is across the network.</param>
internal sealed class CellStateMachine(CellSetup setup, Inbox inbox, ICellGrain? downstream, bool feedsAnotherSilo)
    : IDisposable
{
    private Cell? cell;

    /// <summary>The cell as a checkpoint had it, until it is populated.</summary>
    private double[] savedCell = [];

    public CellSetup Setup => setup;

    /// <summary>The link to the cell downstream, once this one is populated.</summary>
    public Outlet? Outlet { get; private set; }

    /// <summary>The observations that the run has not yet collected.</summary>
    public List<CellObservation> Observations { get; } = [];

    public long Step => cell?.Step ?? 0;

    public long Collisions => cell?.Collisions ?? 0;

    /// <summary>What the cell upstream is told.</summary>
    public Receipt Receipt => cell is null ? Receipt.None : new(cell.Step, cell.CountAtStart);

    public CellPhase Phase => cell switch
    {
        null when MayBegin => CellPhase.Populating,
        null => CellPhase.AwaitingPrompt,
        { IsDue: true } => CellPhase.Observing,
        { IsFinished: true } => CellPhase.Finished,
        { HasMoved: true } when cell.IsEntrance || inbox.Has(cell.Step) => CellPhase.Absorbing,
        { HasMoved: true } => CellPhase.AwaitingBatch,
        _ when Outlet!.MayAdvance => CellPhase.Colliding,
        _ => CellPhase.AwaitingReceipt,
    };

    /// <summary>Whether its phase needs a worker, rather than a message.</summary>
    public bool HasWork =>
        Phase is CellPhase.Populating or CellPhase.Observing or CellPhase.Colliding or CellPhase.Absorbing;

    public bool HasUndeliveredBatches => Outlet is { IsFlushed: false };

    private bool MayBegin => !inbox.IsEmpty || !NeedsPrompt;

    private bool NeedsPrompt
    {
        get
        {
            bool headsATrain = setup.Index % setup.TrainLength == 0;
            bool resumes = setup.CheckpointId is not null;

            // With no step to make, no batch would ever come to prompt it.
            bool hasNoSteps = setup.Scenario.Times[^1] == 0;
            return !(headsATrain || resumes || hasNoSteps);
        }
    }

    /// <summary>Goes from phase to phase, until it must wait or its time is over.</summary>
    public void Compute(WorkerPool.TimeSlice slice, Counters counters)
    {
        long collisions = 0;
        long handedOver = 0;
        bool mustWait = false;
        while (!mustWait && !slice.IsOver)
        {
            switch (Phase)
            {
                case CellPhase.Populating:
                    Populate();
                    break;
                case CellPhase.Observing:
                    Observations.Add(cell!.Observe());
                    break;
                case CellPhase.Colliding:
                    long before = Collisions;
                    handedOver += CollideAndMove();
                    collisions += Collisions - before;
                    break;
                case CellPhase.Absorbing:
                    cell!.Absorb(cell.IsEntrance ? cell.Arrivals() : inbox.Take(cell.Step));
                    break;
                default:
                    mustWait = true;
                    break;
            }
        }

        counters.Collisions.Add(collisions);
        counters.BoundaryVehicles.Add(handedOver);
        if (feedsAnotherSilo)
        {
            counters.RemoteVehicles.Add(handedOver);
        }
    }

    /// <summary>Its part of a checkpoint: the inbox, then the cell, which is empty if it has not begun.</summary>
    public double[] Save()
    {
        var writer = new CheckpointWriter();
        inbox.Save(writer);
        writer.WriteDoubles(cell?.Save() ?? savedCell);
        return writer.ToArray();
    }

    public void Restore(double[] part)
    {
        var reader = new CheckpointReader(part);
        inbox.Restore(ref reader);
        savedCell = reader.ReadToEnd().ToArray();
    }

    public void Dispose() => cell?.Dispose();

    private void Populate()
    {
        var plan = new RoadPlan(setup.Scenario, setup.Replicate);
        cell = new(plan, setup.Index, savedCell);
        savedCell = [];

        long nextBatchStep = cell.HasMoved ? cell.Step + 1 : cell.Step;
        Outlet = new(downstream, Trains.Lead(setup.Scenario, setup.TrainLength), nextBatchStep, plan.Steps);
    }

    /// <summary>Does some of this step's collisions, and moves after the last. Returns how many left.</summary>
    private int CollideAndMove()
    {
        if (!cell!.Collide(Outlet!.Receipt.Count))
        {
            return 0;
        }

        var leavers = cell.Move();
        Outlet.Add(feedsAnotherSilo ? leavers.Trim() : leavers);
        return leavers.Count;
    }
}
