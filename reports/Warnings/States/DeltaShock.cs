using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>
/// A mass at one place, which a pressureless model gathers where fast traffic meets slow. On a coarse mesh or in light
/// traffic its cell stays under the jam density; past that, <see cref="PastTheJam"/> tells of it.
/// </summary>
internal sealed class DeltaShock(Spec spec) : RoadStateWarning(spec)
{
    /// <summary>The scheme spreads a delta shock over this many cells to either side.</summary>
    private const int Reach = 3;

    /// <summary>How much denser than the traffic on both sides its cell must be.</summary>
    private const double LeastContrast = 1.5;

    /// <summary>A smaller share of the traffic is a ripple, or a trace on an empty road.</summary>
    private const double LeastShareOfMass = 0.001;

    /// <summary>Speeds that differ by less are equal but for rounding.</summary>
    private const double Rounding = 1e-9;

    public override string Describe() =>
        $"Traffic piles up in a delta shock{Points.Where}{Points.Example}: {Points.Detail}. "
        + "The model has no pressure, so that density grows with cells, and on a finer mesh passes the jam density. "
        + "solver: first-order has no delta shocks.";

    protected override bool CanOccurIn(Scenario scenario) => scenario.Solver.IsPressureless;

    protected override Sighting? Inspect(Scenario scenario, Observation road, double time)
    {
        double least = LeastShareOfMass * road[Statistic.Mass] * road.Cells / scenario.Road.Length;
        int densest = -1;
        double peak = least;
        for (int cell = 0; cell < road.Cells; cell++)
        {
            double density = road[cell, ProfileField.Density];
            if (density >= PastTheJam.LeastDensity)
            {
                return null;
            }

            if (density > peak && IsPileUp(road, cell, scenario.Road.Boundary))
            {
                densest = cell;
                peak = density;
            }
        }

        if (densest < 0 || time == 0)
        {
            return null;
        }

        return new(peak, () =>
            $"the density is {Wording.Number(peak, digits: 2)} {PlaceAndTime(scenario, densest, time)}");
    }

    /// <summary>Whether a cell stands out from both sides, and the traffic behind it gains on that ahead.</summary>
    private static bool IsPileUp(Observation road, int cell, Boundary boundary)
    {
        int Beside(int offset) => boundary == Boundary.Open
            ? Math.Clamp(cell + offset, 0, road.Cells - 1)
            : (cell + offset + (Reach * road.Cells)) % road.Cells;

        int behind = Beside(-Reach);
        int ahead = Beside(Reach);
        double around = Math.Max(road[behind, ProfileField.Density], road[ahead, ProfileField.Density]);
        return road[cell, ProfileField.Density] > LeastContrast * around
            && road[behind, ProfileField.MeanSpeed] > road[ahead, ProfileField.MeanSpeed] + Rounding;
    }
}
