using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Grains;

/// <summary>Splits one road over silos, in contiguous arcs so that few boundaries cross the network.</summary>
internal static class Arcs
{
    /// <summary>Over how many silos a run is worth splitting: each needs half a second of work, and steps that outlast a message.</summary>
    public static int MostSilos(Scenario scenario, Cost cost)
    {
        const double LeastSeconds = 0.5, LeastStepSeconds = 2e-4, MostVehiclesInCell = 1e6;
        if (!scenario.HasCellGrains() || scenario.Particles > MostVehiclesInCell * scenario.Cells)
        {
            return 1;
        }

        double byTime = cost.Seconds / Math.Max(LeastSeconds, LeastStepSeconds * new RoadPlan(scenario, 0).Steps);
        return (int)Math.Max(1, Math.Min(byTime, scenario.Cells / 2));
    }

    public static bool HasCellGrains(this Scenario scenario) => scenario.HasRoad && scenario.HasParticles;

    /// <summary>The silo of each cell. An arc's share of the initial work, which goes as ρ², follows its silo's workers.</summary>
    public static SiloAddress[] Split(Scenario scenario, Capacity[] silos)
    {
        double Work(int cell)
        {
            double x = scenario.Road.CellCentre(cell, scenario.Cells);
            return 1e-9 + scenario.Blocks.Where(block => block.From <= x && x < block.To).Sum(block => block.Density * block.Density);
        }

        double[] work = [.. Enumerable.Range(0, scenario.Cells).Select(cell => silos.Length > 1 ? Work(cell) : 1)];
        double perWorker = work.Sum() / silos.Sum(silo => silo.Workers), done = 0, end = silos[0].Workers * perWorker;
        var places = new SiloAddress[work.Length];
        for (int cell = 0, arc = 0; cell < work.Length; done += work[cell++])
        {
            if (done + (work[cell] / 2) > end && arc + 1 < silos.Length)
            {
                end += silos[++arc].Workers * perWorker;
            }

            places[cell] = silos[arc].Silo;
        }

        return places;
    }
}
