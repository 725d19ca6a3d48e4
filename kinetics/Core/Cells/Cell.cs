namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// The vehicles of one cell of road. A step is <see cref="Collide"/> until it is done, <see cref="Move"/>, then
/// <see cref="Absorb"/> of what the cell upstream moved out in the same step. The grains and the plain loop both drive this.
/// </summary>
public sealed class Cell : IDisposable
{
    private const int Header = 8;

    private readonly RoadPlan plan;
    private readonly int index;
    private readonly Vehicles vehicles = new();
    private long sweepsDone, collisions, entered, left;
    private int output;

    /// <summary>A cell at t = 0, or as <see cref="Save"/> left it.</summary>
    public Cell(RoadPlan plan, int index, ReadOnlySpan<double> saved = default)
    {
        (this.plan, this.index) = (plan, index);
        if (saved.IsEmpty)
        {
            plan.Populate(vehicles, index);
            CountAtStart = vehicles.Count;
            return;
        }

        (Step, HasMoved, CountAtStart, output) = ((long)saved[0], saved[1] != 0, (int)saved[2], (int)saved[3]);
        (sweepsDone, collisions, entered, left) = ((long)saved[4], (long)saved[5], (long)saved[6], (long)saved[7]);
        vehicles.AddRange(saved[Header..]);
    }

    /// <summary>The number of steps done, which is also the number of the one under way.</summary>
    public long Step { get; private set; }

    /// <summary>Whether the step under way only waits for its batch from upstream.</summary>
    public bool HasMoved { get; private set; }

    /// <summary>The vehicles here when the step under way began: what the cell upstream sees when it looks ahead.</summary>
    public int CountAtStart { get; private set; }

    public long Collisions => collisions;

    public bool IsDue => output < plan.OutputSteps.Length && plan.OutputSteps[output] == Step;

    public bool IsFinished => output == plan.OutputSteps.Length;

    /// <summary>Whether this is the start of an open road, which takes <see cref="Arrivals"/> in place of a neighbour's batch.</summary>
    public bool IsEntrance => index == 0 && plan.IsOpen;

    private Scenario Scenario => plan.Scenario;

    private double Courant => plan.StepLength(output) / plan.CellWidth;

    /// <summary>Does a slice of this step's interactions, and says whether they are done.</summary>
    /// <param name="countAhead">The <see cref="CountAtStart"/> of the next cell in the same step. Only look-ahead reads it.</param>
    public bool Collide(int countAhead)
    {
        if (vehicles.Count == 0)
        {
            return true;
        }

        bool looksAhead = Scenario.Scheme == Scheme.LookAhead && plan.Downstream(index) is not null;
        double density = plan.DensityOf(vehicles.Count);
        double desired = TrafficLaws.DesiredHeadwayInCell(looksAhead ? plan.DensityOf(countAhead) : density);
        if (Scenario.Knudsen == 0)
        {
            plan.Population.Redraw(vehicles, Step, desired);
            return true;
        }

        var step = plan.Population.CollisionsIn(index, Step, plan.StepLength(output), density, desired);
        collisions += step.RunSlice(vehicles, ref sweepsDone);
        return sweepsDone == step.Sweeps;
    }

    public Batch Move()
    {
        ulong? hops = Scenario.Scheme == Scheme.LookAhead ? plan.Noise.Counter(Noise.Purpose.Hop, Step) : null;
        var leavers = Transport.Move(vehicles, Scenario.A, Courant, hops);
        (HasMoved, sweepsDone) = (true, 0);
        left += plan.Downstream(index) is null ? leavers.Count : 0;
        return leavers;
    }

    public void Absorb(Batch arrivals)
    {
        vehicles.AddRange(arrivals.Packed);
        entered += IsEntrance ? arrivals.Count : 0;
        (Step, HasMoved, CountAtStart) = (Step + 1, false, vehicles.Count);
        arrivals.Release();
    }

    /// <summary>What enters an open road in this step, from a road before it that stays in the initial state of its start.</summary>
    public Batch Arrivals()
    {
        var start = Scenario.Blocks[0];
        if (start.From > Scenario.Road.From || start.Density == 0)
        {
            return Batch.Empty;
        }

        // Only vehicles within Δt of the boundary can reach it, so only they are made.
        double expected = start.Density * plan.StepLength(output) / plan.VehicleMass;
        int count = (int)(expected + Noise.Uniform(0, plan.Noise.Counter(Noise.Purpose.Arrivals, Step)));
        using var outside = new Vehicles();
        plan.Population.Add(outside, (Step + 1) << 31, count, (1 - Courant, 1), start.Density, start.Headways);
        if (Scenario.Knudsen == 0)
        {
            double seen = Scenario.Scheme == Scheme.LookAhead ? plan.DensityOf(CountAtStart) : start.Density;
            plan.Population.Redraw(outside, Step, TrafficLaws.DesiredHeadwayInCell(seen));
        }

        return Transport.Move(outside, Scenario.A, Courant, null);
    }

    /// <summary>Takes the observation that <see cref="IsDue"/>.</summary>
    public CellObservation Observe() => new(output++, index, Census.Of(vehicles, Scenario.A, plan.Bins), entered, left);

    public double[] Save()
    {
        var saved = new double[Header + (vehicles.Count * Vehicles.Fields)];
        ReadOnlySpan<double> header = [Step, HasMoved ? 1 : 0, CountAtStart, output, sweepsDone, collisions, entered, left];
        header.CopyTo(saved);
        vehicles.Pack(saved.AsSpan(Header));
        return saved;
    }

    public void Dispose() => vehicles.Dispose();
}

/// <summary>One cell at one output time, with the vehicles that have entered or left an open road through it so far.</summary>
public sealed record CellObservation(int Output, int Cell, Census Census, long Entered, long Left);
