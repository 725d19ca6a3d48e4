using System.Runtime.CompilerServices;

namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// The vehicles of one cell of road. A step is <see cref="Collide"/> until it is done, <see cref="Move"/>, then
/// <see cref="Absorb"/> of what the cell upstream moved out in the same step. The cell grains and
/// <see cref="RoadSimulation"/> both drive this.
/// </summary>
/// <remarks>
/// This is the paper's splitting of its Boltzmann-type equation, ∂f/∂t + v(s)·∂f/∂x = Q(f, f)/κ, into a
/// <see cref="CollisionStep"/> and a step of free <see cref="Transport"/>.
/// The parts of a step are optimised at their first call, since a busy silo may put off recompiling them for seconds.
/// </remarks>
public sealed class Cell : IDisposable
{
    /// <summary>A step's arrivals are numbered from (step + 1)·2³¹, apart from all other vehicles.</summary>
    private const int ArrivalNumberBits = 31;

    private const long Never = -1;

    private readonly RoadPlan plan;
    private readonly int index;
    private readonly Vehicles vehicles = new();
    private int nextOutput;
    private long dueStep;
    private long sweepsDone;
    private InteractionCounts counts;
    private long enteredRoad;
    private long leftRoad;

    /// <summary>A cell at t = 0, or as <see cref="Save"/> left it.</summary>
    public Cell(RoadPlan plan, int index, ReadOnlySpan<double> saved = default)
    {
        this.plan = plan;
        this.index = index;
        IsEntrance = index == 0 && plan.IsOpen;
        IsExit = plan.Downstream(index) is null;
        LooksAhead = plan.Scenario.Scheme == Scheme.LookAhead;
        if (saved.IsEmpty)
        {
            plan.Populate(vehicles, index);
            CountAtStart = vehicles.Count;
        }
        else
        {
            Restore(saved);
        }

        AimAtNextOutput();
    }

    /// <summary>The number of steps done, which is also the number of the one under way.</summary>
    public long Step { get; private set; }

    /// <summary>Whether the step under way only waits for its batch from upstream.</summary>
    public bool HasMoved { get; private set; }

    /// <summary>The vehicles here when the step under way began. The cell upstream sees this in look-ahead.</summary>
    public int CountAtStart { get; private set; }

    /// <summary>The vehicles here now.</summary>
    public int Count => vehicles.Count;

    /// <summary>The interactions computed so far.</summary>
    public long Collisions => counts.Computed;

    /// <summary>Whether the cell stands at an output time that it has not observed yet.</summary>
    public bool IsDue => Step == dueStep;

    public bool IsFinished => dueStep == Never;

    /// <summary>Whether this is the start of an open road, which must <see cref="AbsorbArrivals"/>.</summary>
    public bool IsEntrance { get; }

    internal Vehicles Vehicles => vehicles;

    private bool IsExit { get; }

    private Scenario Scenario => plan.Scenario;

    private bool LooksAhead { get; }

    /// <summary>Δt.</summary>
    private double StepLength { get; set; }

    /// <summary>Δt/Δx.</summary>
    private double Courant { get; set; }

    /// <summary>Does a slice of this step's interactions, and says whether they are done.</summary>
    /// <param name="countAhead">
    /// The <see cref="CountAtStart"/> of the next cell in the same step. Only look-ahead reads it.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Collide(int countAhead)
    {
        if (vehicles.Count == 0)
        {
            return true;
        }

        double density = plan.DensityOf(vehicles.Count);
        double densitySeen = LooksAhead && !IsExit ? plan.DensityOf(countAhead) : density;
        double desiredHeadway = Scenario.DesiredHeadwayInCell(densitySeen);
        if (Scenario.Knudsen == 0)
        {
            plan.Population.Redraw(vehicles, Step, desiredHeadway);
            return true;
        }

        var collisionStep = plan.Population.CollisionsIn(index, Step, StepLength, density, desiredHeadway);
        counts += collisionStep.RunSlice(vehicles, ref sweepsDone);
        return sweepsDone == collisionStep.Sweeps;
    }

    /// <summary>Moves the vehicles, adds those that leave the cell to a buffer, and returns how many.</summary>
    /// <param name="leavers">Gets the batch.</param>
    /// <param name="upcoming">What to bring into cache meanwhile.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Move(BatchBuffer leavers, Upcoming upcoming = default)
    {
        HasMoved = true;
        sweepsDone = 0;
        if (vehicles.Count == 0)
        {
            return 0;
        }

        ulong? hopCounter = LooksAhead ? plan.Noise.Counter(Noise.Purpose.Hop, Step) : null;
        int leaving = Transport.Move(vehicles, RuleSpeeds(), Scenario.A, Courant, hopCounter, leavers, upcoming);
        if (IsExit)
        {
            leftRoad += leaving;
        }

        return leaving;
    }

    /// <summary>Takes in the batch from upstream, which ends the step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Absorb(ReadOnlySpan<double> batch)
    {
        if (!batch.IsEmpty)
        {
            plan.CheckRoomFor(vehicles.Count + (batch.Length / Vehicles.Fields), index);
            vehicles.AddRange(batch);
        }

        Step++;
        HasMoved = false;
        CountAtStart = vehicles.Count;
    }

    /// <summary>Takes in what enters an open road in this step, which ends it.</summary>
    public void AbsorbArrivals()
    {
        using var arrivals = new BatchBuffer();
        enteredRoad += MakeArrivals(arrivals);
        Absorb(arrivals.Packed);
    }

    /// <summary>Takes the observation that <see cref="IsDue"/>.</summary>
    public CellObservation Observe()
    {
        int output = nextOutput;
        nextOutput++;
        AimAtNextOutput();
        var census = Census.Of(vehicles, RuleSpeeds(), Scenario, plan.Bins, counts);
        return new(output, index, census, enteredRoad, leftRoad);
    }

    public double[] Save()
    {
        var writer = new CheckpointWriter();
        writer.WriteInt64(Step);
        writer.WriteBoolean(HasMoved);
        writer.WriteInt32(CountAtStart);
        writer.WriteInt32(nextOutput);
        writer.WriteInt64(sweepsDone);
        counts.Write(writer, Scenario);
        writer.WriteInt64(enteredRoad);
        writer.WriteInt64(leftRoad);
        vehicles.Pack(writer.Reserve(vehicles.Count * Vehicles.Fields));
        return writer.ToArray();
    }

    public void Dispose() => vehicles.Dispose();

    /// <summary>The road before an open one stays as its start was at t = 0. Returns how many enter.</summary>
    private int MakeArrivals(BatchBuffer arrivals)
    {
        var start = Scenario.Blocks[0];
        if (start.From > Scenario.Road.From || start.Density == 0)
        {
            return 0;
        }

        // Only vehicles within Δt of the boundary can reach it, so only they are made.
        double expected = start.Density * StepLength / plan.VehicleMass;
        int count = (int)(expected + Noise.Uniform(0, plan.Noise.Counter(Noise.Purpose.Arrivals, Step)));
        long firstNumber = (Step + 1) << ArrivalNumberBits;
        using var outside = new Vehicles();
        plan.Population.Add(outside, firstNumber, count, (1 - Courant, 1), start.Density, start.Headways);
        if (Scenario.Knudsen == 0)
        {
            double densitySeen = LooksAhead ? plan.DensityOf(CountAtStart) : start.Density;
            plan.Population.Redraw(outside, Step, Scenario.DesiredHeadwayInCell(densitySeen));
        }

        var speeds = plan.Population.RuleSpeeds.Of(outside, start.Density);
        return Transport.Move(outside, speeds, Scenario.A, Courant, hopCounter: null, arrivals);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<double> RuleSpeeds() =>
        Scenario.Rule is null ? [] : plan.Population.RuleSpeeds.Of(vehicles, plan.DensityOf(vehicles.Count));

    /// <summary>Works out once what holds for every step up to the next output time.</summary>
    private void AimAtNextOutput()
    {
        if (nextOutput == plan.OutputSteps.Length)
        {
            dueStep = Never;
            return;
        }

        dueStep = plan.OutputSteps[nextOutput];
        StepLength = plan.StepLength(nextOutput);
        Courant = StepLength / plan.CellWidth;
    }

    private void Restore(ReadOnlySpan<double> saved)
    {
        var reader = new CheckpointReader(saved);
        Step = reader.ReadInt64();
        HasMoved = reader.ReadBoolean();
        CountAtStart = reader.ReadInt32();
        nextOutput = reader.ReadInt32();
        sweepsDone = reader.ReadInt64();
        counts = InteractionCounts.Read(ref reader, Scenario);
        enteredRoad = reader.ReadInt64();
        leftRoad = reader.ReadInt64();
        vehicles.AddRange(reader.ReadToEnd());
    }
}
