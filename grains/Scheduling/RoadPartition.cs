using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Grains;

/// <summary>Splits one road over silos, in contiguous arcs so that few boundaries cross the network.</summary>
internal static class RoadPartition
{
    private const double LeastSecondsPerSilo = 0.5;

    /// <summary>A silo's part of one step must outlast a message.</summary>
    private const double LeastSecondsPerStep = 2e-4;

    /// <summary>Fuller cells would hand over batches that are too large for a message.</summary>
    private const double MostVehiclesPerCell = 1e6;

    private const int LeastCellsPerSilo = 2;

    /// <summary>Keeps the work of a road above zero where it starts empty.</summary>
    private const double WorkOfEmptyCell = 1e-9;

    public static bool HasCellGrains(this Scenario scenario) => scenario.HasRoad && scenario.HasParticles;

    /// <summary>Over how many silos a run is worth splitting.</summary>
    public static int MostSilos(Scenario scenario, Cost cost)
    {
        if (!scenario.HasCellGrains() || scenario.Particles > MostVehiclesPerCell * scenario.Cells)
        {
            return 1;
        }

        long steps = new RoadPlan(scenario, 0).Steps;
        double byTime = cost.Seconds / Math.Max(LeastSecondsPerSilo, LeastSecondsPerStep * steps);
        int byCells = scenario.Cells / LeastCellsPerSilo;
        return (int)Math.Max(1, Math.Min(byTime, byCells));
    }

    /// <summary>The silo of each cell. An arc's share of the initial work follows its silo's workers.</summary>
    public static SiloAddress[] Split(Scenario scenario, Capacity[] silos)
    {
        if (silos.Length == 1)
        {
            return [.. Enumerable.Repeat(silos[0].Silo, scenario.Cells)];
        }

        double[] work = [.. Enumerable.Range(0, scenario.Cells).Select(cell => InitialWork(scenario, cell))];
        double workPerWorker = work.Sum() / silos.Sum(silo => silo.Workers);
        var siloOfCell = new SiloAddress[work.Length];
        int arc = 0;
        double endOfArc = silos[0].Workers * workPerWorker;
        double workBefore = 0;
        for (int cell = 0; cell < work.Length; cell++)
        {
            double middleOfCell = workBefore + (work[cell] / 2);
            if (middleOfCell > endOfArc && arc + 1 < silos.Length)
            {
                arc++;
                endOfArc += silos[arc].Workers * workPerWorker;
            }

            siloOfCell[cell] = silos[arc].Silo;
            workBefore += work[cell];
        }

        return siloOfCell;
    }

    /// <summary>A cell's collisions go as ρ².</summary>
    private static double InitialWork(Scenario scenario, int cell)
    {
        double x = scenario.Road.CellCentre(cell, scenario.Cells);
        var blocksHere = scenario.Blocks.Where(block => block.From <= x && x < block.To);
        return WorkOfEmptyCell + blocksHere.Sum(block => block.Density * block.Density);
    }
}
