using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>
/// A warning about a state that a road can get into. It looks at every output time of every replicate, since a mean
/// would blur a state that each replicate has in another place, and tells of the worst.
/// </summary>
internal abstract class RoadStateWarning(Spec spec) : Warning(spec)
{
    private int currentPoint = -1;
    private Sighting? worstOfPoint;

    public sealed override void CheckRun(Point point, RunResult run)
    {
        if (point.Index != currentPoint)
        {
            currentPoint = point.Index;
            worstOfPoint = null;
        }

        if (!point.Scenario.HasRoad || !CanOccurIn(point.Scenario))
        {
            return;
        }

        for (int time = 0; time < run.Observations.Length; time++)
        {
            Note(Inspect(point.Scenario, run.Observations[time], Spec.Times[time]));
        }
    }

    public override void Check(PointResult result, PointRow row)
    {
        if (worstOfPoint is { } worst)
        {
            Points.Add(result.Point, worst.Severity, () => worst.Detail() + Sequel(result));
        }
    }

    /// <summary>Such as <c>at x = 0.08 and t = 20</c>.</summary>
    protected static string PlaceAndTime(Scenario scenario, int cell, double time) =>
        $"at x = {Wording.Number(scenario.Road.CellCentre(cell, scenario.Cells))} and t = {Wording.Number(time)}";

    protected virtual bool CanOccurIn(Scenario scenario) => true;

    /// <summary>The state in one replicate at one time, or null if the road is not in it.</summary>
    protected abstract Sighting? Inspect(Scenario scenario, Observation road, double time);

    /// <summary>What follows the detail of the worst sighting, and needs the whole point.</summary>
    protected virtual string Sequel(PointResult result) => "";

    /// <summary>Keeps a sighting if it is the worst of this point so far.</summary>
    protected void Note(Sighting? sighting)
    {
        if (sighting is not null && (worstOfPoint is null || sighting.Severity > worstOfPoint.Severity))
        {
            worstOfPoint = sighting;
        }
    }

    /// <summary>One occurrence of the state. Its detail is worded only if it is the worst.</summary>
    protected sealed record Sighting(double Severity, Func<string> Detail);
}
