namespace FtlOrleans.Kinetics.Core;

/// <summary>What every cell of one run agrees on without talking: its time steps, and who starts where.</summary>
public sealed class RoadPlan
{
    /// <summary>Δt ≤ Δx/4. Speeds are under 1, so a vehicle crosses at most one boundary in a step.</summary>
    private const double Courant = 0.25;

    private readonly double mass;

    public RoadPlan(Scenario scenario, int replicate)
    {
        Scenario = scenario;
        Noise = new(scenario.Seed, replicate);
        Population = new(scenario, Noise);
        Bins = Bins.For(scenario);
        CellWidth = scenario.Road.Length / scenario.Cells;
        mass = scenario.Blocks.Sum(block => block.Mass);
        OutputSteps = new long[scenario.Times.Length];
        for (int output = 0; output < OutputSteps.Length; output++)
        {
            // The allowance keeps 3/0.04 from rounding up to 76 steps.
            long steps = (long)Math.Ceiling(Interval(output) / (Courant * CellWidth) * (1 - 1e-12));
            OutputSteps[output] = StepsBefore(output) + steps;
        }
    }

    public Scenario Scenario { get; }

    internal Noise Noise { get; }

    internal Population Population { get; }

    public Bins Bins { get; }

    public double CellWidth { get; }

    /// <summary>How many steps are done at each output time.</summary>
    public long[] OutputSteps { get; }

    public long Steps => OutputSteps[^1];

    public bool IsOpen => Scenario.Road.Boundary == Boundary.Open;

    public double VehicleMass => mass / Scenario.Particles;

    /// <summary>The cell that receives a cell's leavers, or null at the end of an open road.</summary>
    public int? Downstream(int cell) => cell + 1 < Scenario.Cells ? cell + 1 : IsOpen ? null : 0;

    public double DensityOf(double vehicles) => vehicles * VehicleMass / CellWidth;

    /// <summary>Δt on the way to an output time: equal steps that land on it.</summary>
    public double StepLength(int output) => Interval(output) / (OutputSteps[output] - StepsBefore(output));

    /// <summary>
    /// Adds a cell's initial vehicles. They are numbered along the road, and each part of a block gets its share of them
    /// rounded, so a cell needs no other's and the total is exact.
    /// </summary>
    internal void Populate(Vehicles vehicles, int cell)
    {
        double left = Edge(cell), right = Edge(cell + 1), before = 0;
        foreach (var block in Scenario.Blocks)
        {
            double from = Math.Max(left, block.From), to = Math.Min(right, block.To);
            if (from < to)
            {
                long Number(double x) => (long)Math.Round((before + ((x - block.From) * block.Density)) / mass * Scenario.Particles);

                long first = Number(from);
                var part = ((from - left) / (right - left), (to - left) / (right - left));
                Population.Add(vehicles, first, (int)(Number(to) - first), part, block.Density, block.Headways);
            }

            before += block.Mass;
        }
    }

    private double Edge(int cell) =>
        cell == Scenario.Cells ? Scenario.Road.To : Scenario.Road.From + (Scenario.Road.Length * cell / Scenario.Cells);

    private double Interval(int output) => Scenario.Times[output] - (output == 0 ? 0 : Scenario.Times[output - 1]);

    private long StepsBefore(int output) => output == 0 ? 0 : OutputSteps[output - 1];
}
