using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>
/// Steered traffic beside an empty stretch, in a pressureless model. docs/solvers.md shows why no mesh then gives the
/// motion of a sharp edge.
/// </summary>
internal sealed class UnstableEdge(Spec spec) : RoadStateWarning(spec)
{
    public override string Describe() =>
        $"Traffic borders on empty road{Points.Where}{Points.Example}, {Points.Detail}, where the second-order model "
        + "is unstable: s_d has no bound as the density falls, so the least blur of the edge grows into a thin, fast "
        + "spray. It raises mean_headway and speed_variance above those of a sharp edge, and more cells do not "
        + "remove it. Compare with the kinetic or the first-order solver.";

    protected override bool CanOccurIn(Scenario scenario) =>
        scenario.Solver.IsPressureless && scenario.P * scenario.Mu > 0 && scenario.DesiredHeadway is null;

    /// <summary>The spray may fill an empty stretch before the first output time, so the start counts too.</summary>
    protected override Sighting? Inspect(Scenario scenario, Observation road, double time)
    {
        if (time == 0)
        {
            return null;
        }

        if (FirstEmptyPlace(scenario) is { } place)
        {
            return new(Severity: 0, () => $"at x = {Wording.Number(place)} from the start");
        }

        bool IsEmpty(int cell) => road[cell, ProfileField.Density] < TrafficLaws.LeastCellDensity;

        for (int cell = 1; cell < road.Cells; cell++)
        {
            if (IsEmpty(cell) != IsEmpty(cell - 1))
            {
                int edge = cell;
                return new(-time, () => PlaceAndTime(scenario, edge, time));
            }
        }

        return null;
    }

    /// <summary>Where traffic first ends at t = 0, or else begins. Null if it covers the road.</summary>
    private static double? FirstEmptyPlace(Scenario scenario)
    {
        var blocks = Array.FindAll(scenario.Blocks, block => block.Density > 0);
        for (int i = 0; i < blocks.Length; i++)
        {
            double next = i + 1 < blocks.Length ? blocks[i + 1].From : scenario.Road.To;
            if (blocks[i].To < next)
            {
                return blocks[i].To;
            }
        }

        return blocks[0].From > scenario.Road.From ? blocks[0].From : null;
    }
}
