namespace FtlOrleans.Kinetics.Core;

/// <summary>One lane from one place to another. Vehicles drive toward <see cref="To"/>.</summary>
public sealed record Road(double From, double To, Boundary Boundary)
{
    public double Length => To - From;

    public double CellCentre(int cell, int cells) => From + (Length * (cell + 0.5) / cells);
}

/// <summary>What happens at the ends of a road.</summary>
public enum Boundary
{
    /// <summary>The road is a ring: what leaves its end enters its start.</summary>
    Periodic,

    /// <summary>Vehicles leave at the end, and the start is fed with its initial state.</summary>
    Open,
}

/// <summary>A stretch of road that starts at one density.</summary>
public sealed record Block(double From, double To, double Density, InitialHeadways Headways)
{
    public double Mass => (To - From) * Density;
}

/// <summary>
/// Headways at t = 0: uniform on [Min, Max], or the paper's equilibrium at the local density. Under a rule whose state
/// is the speed, these are speeds.
/// </summary>
public readonly record struct InitialHeadways(double Min, double Max, bool Equilibrium = false)
{
    public static InitialHeadways AtEquilibrium => new(0, 0, true);

    /// <summary>No start was given. <see cref="Scenario.WithDefaultStarts"/> replaces it.</summary>
    public static InitialHeadways Unset => new(double.NaN, double.NaN);

    /// <summary>Uniform on [0, 2·s_d], so that the mean starts at the paper's s_d.</summary>
    public static InitialHeadways Around(double density) => new(0, 2 * TrafficLaws.DesiredHeadway(density));

    public double Mean(double density, Scenario scenario) =>
        Equilibrium ? scenario.DesiredHeadwayAt(density) : (Min + Max) / 2;
}
