namespace FtlOrleans.Kinetics.Core;

/// <summary>How many vehicles a run simulates. Only on an open road do these differ from its particles.</summary>
/// <param name="Mean">The number on the road, averaged over the run.</param>
/// <param name="Peak">The most that are held at once.</param>
/// <param name="Made">Those that are made after the start, whether or not they reach the road.</param>
internal readonly record struct Headcount(double Mean, double Peak, double Made)
{
    /// <summary>The most that a run may hold at once, which is the most that it may start with.</summary>
    public static double Limit => Parameter.Particles.Range!.Max;

    public static Headcount Of(Scenario scenario)
    {
        if (!scenario.HasRoad || scenario.Road.Boundary != Boundary.Open)
        {
            return new(scenario.Particles, scenario.Particles, Made: 0);
        }

        var load = new OpenRoadLoad(scenario);
        double perMass = scenario.Particles / scenario.Blocks.Sum(block => block.Mass);

        // Each step makes the vehicles within Δt of the start, and holds them all even if none of them moves.
        double end = scenario.Times[^1];
        double step = Math.Min(end, RoadPlan.Courant * scenario.Road.Length / scenario.Cells);
        double peakMass = Math.Max(load.PeakMass, load.FedDensity * step);
        return new(load.MeanMass * perMass, Math.Round(peakMass * perMass), load.FedDensity * end * perMass);
    }
}
