using MathNet.Numerics.Interpolation;

namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// The equilibrium flux as a spline. It holds the mean speed over the speed at s_d, against u = 1/(1 + √(s_d/a)).
/// That ratio is near 1 at both ends and has the same shape at every a, so equal steps in u resolve it.
/// </summary>
internal sealed class FluxTable(Scenario scenario)
{
    public const int Nodes = 257;

    private readonly double[] places = new double[Nodes], ratios = new double[Nodes];
    private readonly double rootA = Math.Sqrt(scenario.A);
    private CubicSpline? spline;
    private int filled;

    /// <summary>Computes up to this many more nodes, and says whether the table is ready.</summary>
    public bool Fill(int nodes)
    {
        for (int end = Math.Min(Nodes, filled + nodes); filled < end; filled++)
        {
            double place = places[filled] = (double)filled / (Nodes - 1), desired = scenario.A * TrafficLaws.DesiredHeadway(place);
            ratios[filled] = place is 0 or 1
                ? 1
                : EquilibriumLaw.For(scenario, desired).Moments.MeanSpeed / TrafficLaws.Speed(desired, scenario.A);
        }

        const SplineBoundaryCondition Ends = SplineBoundaryCondition.ParabolicallyTerminated;
        spline ??= filled == Nodes ? CubicSpline.InterpolateBoundariesSorted(places, ratios, Ends, 0, Ends, 0) : null;
        return spline is not null;
    }

    public double Flux(double density)
    {
        double desired = TrafficLaws.DesiredHeadwayInCell(density);
        return density * TrafficLaws.Speed(desired, scenario.A) * spline!.Interpolate(rootA / (rootA + Math.Sqrt(desired)));
    }
}
