using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>Traffic so light that the clamp of ρ in s_d sets its headways, and not the model.</summary>
internal sealed class ClampedDensity(Spec spec) : RoadStateWarning(spec)
{
    /// <summary>The thin fringe of any traffic beside an empty road holds less than this share of it.</summary>
    private const double LeastShare = 0.1;

    /// <summary>Keeps a density of exactly the clamp from counting as under it.</summary>
    private const double RoundingAllowance = 1 - 1e-9;

    public override string Describe() =>
        $"Traffic is lighter than the model resolves{Points.Where}{Points.Example}: {Points.Detail}. "
        + $"On a road s_d takes the density as at least {Wording.Number(TrafficLaws.LeastCellDensity)}, so these "
        + "vehicles steer toward the wrong headway. The solvers with no road have no such clamp.";

    protected override bool CanOccurIn(Scenario scenario) => scenario.Rule is null && ClosureCheck.IsSteered(scenario);

    protected override Sighting? Inspect(Scenario scenario, Observation road, double time)
    {
        if (EmptiedRoad.IsEmptied(scenario, road))
        {
            return null;
        }

        double all = 0;
        double clamped = 0;
        for (int cell = 0; cell < road.Cells; cell++)
        {
            double density = road[cell, ProfileField.Density];
            all += density;
            if (density < TrafficLaws.LeastCellDensity * RoundingAllowance)
            {
                clamped += density;
            }
        }

        double share = clamped / all;
        if (share < LeastShare)
        {
            return null;
        }

        return new(share, () => $"at t = {Wording.Number(time)}, {Wording.Percent(share)} of the vehicles "
            + $"are at a density under {Wording.Number(TrafficLaws.LeastCellDensity)}");
    }
}
