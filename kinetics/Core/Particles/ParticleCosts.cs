namespace FtlOrleans.Kinetics.Core;

/// <summary>The time and memory of a particle run, from unit costs between those of 256-bit and 512-bit vectors.</summary>
internal static class ParticleCosts
{
    private const double Collision = 0.6e-9, Move = 2e-9, Redraw = 8e-9, Observe = 6e-9, Sweep = 20e-9, CellStep = 2e-6;

    /// <summary>Looking ahead, every step of every cell is a message.</summary>
    private const double CellStepLookingAhead = 20e-6;
    private const double BytesPerVehicle = 64, BytesPerCell = 8e3, BytesPerCellAndTime = 150, BytesPerTime = 3e3;

    /// <summary>The cost where a vehicle's cell has, on average, the given density.</summary>
    public static Cost Of(Scenario scenario, double density, double steps, int cells)
    {
        int times = scenario.Times.Length;
        double sweeps = scenario.Knudsen > 0 ? (density * scenario.Times[^1] / scenario.Knudsen) + (steps / 2) : 0;
        double perVehicle = (sweeps * Collision) + (steps * (scenario.Knudsen > 0 ? Move : Move + Redraw)) + ((times + 1) * Observe);
        double cellStep = scenario.Scheme == Scheme.LookAhead ? CellStepLookingAhead : CellStep;
        return new((scenario.Particles * perVehicle) + (cells * ((sweeps * Sweep) + (steps * cellStep))),
            (scenario.Particles * BytesPerVehicle) + (cells * (BytesPerCell + (times * BytesPerCellAndTime))) + (times * BytesPerTime));
    }
}
