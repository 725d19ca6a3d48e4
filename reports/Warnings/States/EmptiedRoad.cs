using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>An open road that its traffic has left, so that the statistics describe nothing, or stragglers.</summary>
internal sealed class EmptiedRoad(Spec spec) : RoadStateWarning(spec)
{
    /// <summary>With less of the initial traffic left, a deterministic solver shows mostly its own smear.</summary>
    private const double LeastShareLeft = 0.001;

    /// <summary>Whether nothing is on the road, or next to nothing with no inflow to replace it.</summary>
    public static bool IsEmptied(Scenario scenario, Observation road)
    {
        double mass = road[Statistic.Mass];
        bool isDraining = road[Statistic.Inflow] == 0;
        return mass == 0 || (isDraining && mass < LeastShareLeft * scenario.Blocks.Sum(block => block.Mass));
    }

    public override string Describe() =>
        $"The road has emptied{Points.Where}{Points.Example}: {Points.Detail}. "
        + "From then on, speeds, headways and effects are undefined or describe the last traces of traffic, and a "
        + "mean leaves out the replicates that are empty. Use earlier times, a longer road, or a ring.";

    protected override bool CanOccurIn(Scenario scenario) => scenario.Road.Boundary == Boundary.Open;

    protected override Sighting? Inspect(Scenario scenario, Observation road, double time)
    {
        if (!IsEmptied(scenario, road))
        {
            return null;
        }

        string left = road[Statistic.Mass] == 0 ? "none" : $"under {Wording.Percent(LeastShareLeft)}";
        return new(Severity: -time, () => $"{left} of its traffic is left at t = {Wording.Number(time)}");
    }
}
