using System.Runtime.CompilerServices;

namespace FtlOrleans.Kinetics.Core;

/// <summary>What every cell of one run agrees on without talking: its time steps, and who starts where.</summary>
public sealed class RoadPlan
{
    /// <summary>Δt ≤ Δx/4. Speeds are at most 1, so a vehicle crosses at most one boundary in a step.</summary>
    internal const double Courant = 0.25;

    /// <summary>Keeps a quotient such as 3/0.04 from rounding up to 76 steps.</summary>
    private const double RoundingAllowance = 1 - 1e-12;

    private readonly double totalMass;
    private readonly double[] stepLengths;

    public RoadPlan(Scenario scenario, int replicate)
    {
        Scenario = scenario;
        Noise = new(scenario.Seed, replicate);
        Population = new(scenario, Noise);
        Bins = Bins.For(scenario);
        CellWidth = scenario.Road.Length / scenario.Cells;
        totalMass = scenario.Blocks.Sum(block => block.Mass);
        VehicleMass = totalMass / scenario.Particles;
        OutputSteps = new long[scenario.Times.Length];
        stepLengths = new double[scenario.Times.Length];
        for (int output = 0; output < OutputSteps.Length; output++)
        {
            long steps = (long)Math.Ceiling(Interval(output) / (Courant * CellWidth) * RoundingAllowance);
            OutputSteps[output] = StepsBefore(output) + steps;
            stepLengths[output] = Interval(output) / steps;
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

    /// <summary>The mass of traffic that one simulated vehicle stands for.</summary>
    public double VehicleMass { get; }

    /// <summary>The limit of vehicles, with room for the noise in the count of a road of one cell.</summary>
    internal double MostInCell { get; init; } = 1.01 * Headcount.Limit;

    /// <summary>The cell that receives a cell's leavers, or null at the end of an open road.</summary>
    public int? Downstream(int cell)
    {
        if (cell + 1 < Scenario.Cells)
        {
            return cell + 1;
        }

        return IsOpen ? null : 0;
    }

    /// <summary>The density of a cell that holds this many vehicles.</summary>
    public double DensityOf(double vehicles) => vehicles * VehicleMass / CellWidth;

    /// <summary>Δt on the way to an output time: equal steps that land on it.</summary>
    public double StepLength(int output) => stepLengths[output];

    /// <summary>
    /// Adds a cell's initial vehicles. They are numbered along the road, and each part of a block gets its share of
    /// them rounded, so a cell needs no other's and the total is exact.
    /// </summary>
    internal void Populate(Vehicles vehicles, int cell)
    {
        double cellStart = Edge(cell);
        double cellEnd = Edge(cell + 1);
        double width = cellEnd - cellStart;
        double massBefore = 0;
        foreach (var block in Scenario.Blocks)
        {
            double from = Math.Max(cellStart, block.From);
            double to = Math.Min(cellEnd, block.To);
            if (from < to)
            {
                long first = VehiclesBefore(from, block, massBefore);
                int count = (int)(VehiclesBefore(to, block, massBefore) - first);
                var part = ((from - cellStart) / width, (to - cellStart) / width);
                Population.Add(vehicles, first, count, part, block.Density, block.Headways);
            }

            massBefore += block.Mass;
        }
    }

    /// <summary>Fails a run whose queue passes the limit of vehicles, where the estimate did not foresee it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void CheckRoomFor(int vehicles, int cell)
    {
        if (vehicles > MostInCell)
        {
            throw new InvalidOperationException(PiledUpIn(cell));
        }
    }

    private string PiledUpIn(int cell) =>
        $"inflow has piled up more than {MostInCell:N0} vehicles in the cell at "
        + $"x = {Scenario.Road.CellCentre(cell, Scenario.Cells):G6}. Use fewer particles, or earlier times.";

    /// <summary>How many vehicles start behind a place in a block.</summary>
    private long VehiclesBefore(double place, Block block, double massBeforeBlock)
    {
        double mass = massBeforeBlock + ((place - block.From) * block.Density);
        return (long)Math.Round(mass / totalMass * Scenario.Particles);
    }

    /// <summary>Where a cell starts. Past the last one, the exact end of the road.</summary>
    private double Edge(int cell) =>
        cell == Scenario.Cells ? Scenario.Road.To : Scenario.Road.From + (Scenario.Road.Length * cell / Scenario.Cells);

    /// <summary>The time from the output before to this one.</summary>
    private double Interval(int output) => Scenario.Times[output] - (output == 0 ? 0 : Scenario.Times[output - 1]);

    private long StepsBefore(int output) => output == 0 ? 0 : OutputSteps[output - 1];
}
