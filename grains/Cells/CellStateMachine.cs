using System.Runtime.CompilerServices;
using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Grains;

/// <summary>
/// Takes one cell of road through its steps, for each run of a bundle. <see cref="Phase"/> follows from the cells, the
/// inbox and the outlet, so it needs no place in a checkpoint. Pauses, faults and waiting belong to
/// <see cref="CellGrain"/>.
/// </summary>
/// <remarks>
/// It works in legs. A leg is as many steps as the batches and the receipt at hand allow, up to about a train. One
/// run after the other makes the whole leg, with its vehicles in cache, and their batches leave as one train. Between
/// two legs, all runs stand at the same place.
/// </remarks>
/// <param name="setup">Which cell of which runs.</param>
/// <param name="inbox">The trains from upstream, some of which may have come before the cell was started.</param>
/// <param name="downstream">The cell that takes its leavers, or null at the end of an open road.</param>
/// <param name="feedsAnotherSilo">Whether that cell is across the network.</param>
internal sealed class CellStateMachine(CellSetup setup, Inbox inbox, ICellGrain? downstream, bool feedsAnotherSilo)
    : IDisposable
{
    /// <summary>Reading the clock costs as much as 50 vehicles' moves, so it waits for this many.</summary>
    private const int WorkBetweenLooksAtClock = 20_000;

    private readonly bool looksAhead = setup.Bundle.Road.Scheme == Scheme.LookAhead;

    /// <summary>The vehicles of each run. Empty until it is populated.</summary>
    private Cell[] cells = [];

    /// <summary>The cell of a lone run as a checkpoint had it, until it is populated.</summary>
    private double[] savedCell = [];

    /// <summary>The leg under way, if any, and the run that is making it.</summary>
    private Leg? leg;
    private int run;

    // Since the counters were last told.
    private long collisions;
    private long handedOver;

    private long workSinceLookAtClock;

    public CellSetup Setup => setup;

    /// <summary>The link to the cell downstream, once this one is populated.</summary>
    public Outlet? Outlet { get; private set; }

    /// <summary>The observations that have not been collected yet.</summary>
    public List<RunObservation> Observations { get; } = [];

    /// <summary>The step that all runs have reached.</summary>
    public long Step => IsPopulated ? cells[^1].Step : 0;

    /// <summary>The step that the cell upstream is told of. One whose batches are here counts as done.</summary>
    public long StepAssured => IsPopulated ? Step + (HasBatchesToAbsorb ? 1 : 0) : Receipt.None.Step;

    /// <summary>Its next turn's place among those of the road's cells.</summary>
    public long TurnRank => TurnOrder.Rank(setup.Bundle.Road, setup.Index, looksAhead ? StepAssured : Step);

    public CellPhase Phase => (IsPopulated, leg) switch
    {
        (false, _) => MayBegin ? CellPhase.Populating : CellPhase.AwaitingPrompt,
        (true, { } underWay) => PhaseOf(cells[run], underWay),

        // It could absorb now, but would then need a worker twice in each step.
        (true, null) when !Outlet!.MayAdvance => CellPhase.AwaitingReceipt,
        (true, null) => PhaseOf(cells[0], NextLeg()),
    };

    /// <summary>Whether its phase needs a worker, rather than a message.</summary>
    public bool HasWork =>
        Phase is CellPhase.Populating or CellPhase.Observing or CellPhase.Colliding or CellPhase.Absorbing;

    public bool IsFinished => IsPopulated && cells[^1].IsFinished && leg is null;

    public bool HasUndeliveredBatches => Outlet is { IsFlushed: false };

    private bool IsPopulated => cells.Length > 0;

    private bool HasBatchesToAbsorb => leg is null && cells[0].HasMoved && inbox.FirstMissing(Step) > Step;

    private bool MayBegin => !inbox.IsEmpty || !NeedsPrompt;

    private bool NeedsPrompt
    {
        get
        {
            bool headsATrain = setup.Index % setup.TrainLength == 0;
            bool resumes = setup.CheckpointId is not null;

            // With no step to make, no batch would ever come to prompt it.
            bool hasNoSteps = setup.Bundle.Road.Times[^1] == 0;
            return !(headsATrain || resumes || hasNoSteps);
        }
    }

    /// <summary>The interactions of each run so far.</summary>
    public long[] Collisions() => Array.ConvertAll(cells, cell => cell.Collisions);

    /// <summary>What the cell upstream is told.</summary>
    public Receipt MakeReceipt()
    {
        if (!looksAhead || !IsPopulated)
        {
            return new(StepAssured, []);
        }

        bool countsArrivals = HasBatchesToAbsorb;
        int[] counts = new int[cells.Length];
        for (int i = 0; i < counts.Length; i++)
        {
            var cell = cells[i];
            counts[i] = countsArrivals
                ? cell.Count + (inbox.BatchOf(i, cell.Step).Length / Vehicles.Fields)
                : cell.CountAtStart;
        }

        return new(StepAssured, counts);
    }

    /// <summary>Works to the end of a leg, or until its time is over.</summary>
    public void Compute(WorkerPool.TimeSlice slice, Counters counters)
    {
        if (!IsPopulated)
        {
            Populate();
        }

        leg ??= NextLeg();

        // A lone run keeps step with no other, so its leg ends with its time. It can then be paused and saved.
        while (run < cells.Length && (Advance(cells[run], leg.Value, slice) || cells.Length == 1))
        {
            Outlet!.CloseRun(isLast: run == cells.Length - 1);
            inbox.ReleaseBefore(cells[run].Step, run);
            run++;
        }

        if (run == cells.Length)
        {
            EndLeg();
        }

        Count(counters);
    }

    /// <summary>A lone run's part of a checkpoint: the inbox, then the cell, if it has begun.</summary>
    public double[] Save()
    {
        var writer = new CheckpointWriter();
        inbox.Save(writer, Step);
        writer.WriteDoubles(IsPopulated ? cells.Single().Save() : savedCell);
        return writer.ToArray();
    }

    public void Restore(double[] part)
    {
        var reader = new CheckpointReader(part);
        inbox.Restore(ref reader);
        savedCell = reader.ReadToEnd().ToArray();
    }

    public void Dispose()
    {
        Outlet?.Dispose();
        foreach (var cell in cells)
        {
            cell.Dispose();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static CellPhase PhaseOf(Cell cell, Leg leg) => cell switch
    {
        { IsDue: true } => CellPhase.Observing,
        { IsFinished: true } => CellPhase.Finished,
        { HasMoved: true } => cell.Step < leg.AbsorbsBefore ? CellPhase.Absorbing : CellPhase.AwaitingBatch,
        _ => cell.Step < leg.MovesBefore ? CellPhase.Colliding : CellPhase.AwaitingReceipt,
    };

    private void Populate()
    {
        var plans = setup.Bundle.Plans;
        cells = Array.ConvertAll(plans, plan => new Cell(plan, setup.Index, savedCell));
        savedCell = [];

        long nextBatchStep = cells[0].HasMoved ? Step + 1 : Step;
        int lead = Trains.Lead(setup.Bundle.Road, setup.TrainLength);
        Outlet = new(downstream, feedsAnotherSilo, lead, nextBatchStep, plans[0].Steps);
    }

    private Leg NextLeg()
    {
        long arrived = cells[0].IsEntrance ? long.MaxValue : inbox.FirstMissing(Step) - Step;
        return new(Step + Trains.StepsInLeg(arrived, setup.TrainLength), Outlet!.StepBarred, Outlet.Receipt.Counts);
    }

    private void EndLeg()
    {
        Outlet!.CloseTrain(cells.Length);
        inbox.DropBefore(Step);
        leg = null;
        run = 0;
    }

    /// <summary>Takes one run from phase to phase. True at the leg's end, and false if time is over first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Advance(Cell cell, Leg leg, WorkerPool.TimeSlice slice)
    {
        while (true)
        {
            switch (PhaseOf(cell, leg))
            {
                case CellPhase.Observing:
                    Observations.Add(new(run, cell.Observe()));
                    break;
                case CellPhase.Colliding when IsTimeOver(slice):
                    return false;
                case CellPhase.Colliding:
                    CollideAndMove(cell, leg);
                    break;
                case CellPhase.Absorbing when cell.IsEntrance:
                    cell.AbsorbArrivals();
                    break;
                case CellPhase.Absorbing:
                    cell.Absorb(inbox.BatchOf(run, cell.Step));
                    break;
                default:
                    return true;
            }
        }
    }

    /// <summary>Does some of this step's collisions, and moves after the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CollideAndMove(Cell cell, in Leg leg)
    {
        long before = cell.Collisions;
        if (cell.Collide(countAhead: leg.CountsAhead is [] ? 0 : leg.CountsAhead[run]))
        {
            MoveAndAbsorb(cell, leg);
        }

        long collided = cell.Collisions - before;
        collisions += collided;
        workSinceLookAtClock += collided + cell.CountAtStart + 1;
    }

    /// <summary>Ends the step at once if its batch is here, since that comes into cache during the move.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MoveAndAbsorb(Cell cell, in Leg leg)
    {
        bool absorbsInLeg = cell.Step < leg.AbsorbsBefore;
        bool hasBatch = absorbsInLeg && !cell.IsEntrance;
        var arriving = hasBatch ? inbox.BatchOf(run, cell.Step) : [];
        bool endsLeg = !absorbsInLeg || cell.Step + 1 == leg.MovesBefore;
        var nextCell = endsLeg && run + 1 < cells.Length ? cells[run + 1] : null;
        handedOver += Outlet!.LoadFrom(cell, new Upcoming(arriving, nextCell));
        if (hasBatch)
        {
            cell.Absorb(arriving);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsTimeOver(WorkerPool.TimeSlice slice)
    {
        if (workSinceLookAtClock < WorkBetweenLooksAtClock)
        {
            return false;
        }

        workSinceLookAtClock = 0;
        return slice.IsOver;
    }

    private void Count(Counters counters)
    {
        counters.Collisions.Add(collisions);
        counters.BoundaryVehicles.Add(handedOver);
        if (feedsAnotherSilo)
        {
            counters.RemoteVehicles.Add(handedOver);
        }

        collisions = 0;
        handedOver = 0;
    }

    /// <summary>How far each run goes before the next train leaves.</summary>
    /// <param name="AbsorbsBefore">The first step whose batch is not taken in.</param>
    /// <param name="MovesBefore">The first step that is not begun.</param>
    /// <param name="CountsAhead">The <see cref="Receipt.Counts"/> of the cell downstream.</param>
    private readonly record struct Leg(long AbsorbsBefore, long MovesBefore, int[] CountsAhead);
}
