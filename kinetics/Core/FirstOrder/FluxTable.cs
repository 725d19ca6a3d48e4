using MathNet.Numerics.Interpolation;

namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// The equilibrium flux q(ρ) = ρ·E V of the paper's first-order model, as a cubic spline. The spline holds the mean
/// speed over the speed at s_d, against the place u = 1/(1 + √(s_d/a)). That ratio is near 1 at both ends and has the
/// same shape at every a, so equal steps in u resolve it.
/// </summary>
internal sealed class FluxTable(Scenario scenario)
{
    public const int Nodes = 257;

    private readonly double[] places = new double[Nodes];
    private readonly double[] ratios = new double[Nodes];
    private readonly double a = scenario.A;
    private readonly double rootA = Math.Sqrt(scenario.A);
    private CubicSpline? spline;
    private int filled;

    /// <summary>Computes up to this many more nodes, and says whether the table is ready.</summary>
    public bool Fill(int nodes)
    {
        int end = Math.Min(Nodes, filled + nodes);
        while (filled < end)
        {
            places[filled] = (double)filled / (Nodes - 1);
            ratios[filled] = RatioAt(places[filled]);
            filled++;
        }

        if (filled < Nodes)
        {
            return false;
        }

        const SplineBoundaryCondition Ends = SplineBoundaryCondition.ParabolicallyTerminated;
        spline ??= CubicSpline.InterpolateBoundariesSorted(places, ratios, Ends, 0, Ends, 0);
        return true;
    }

    /// <summary>q(ρ), once <see cref="Fill"/> has said that the table is ready.</summary>
    public double Flux(double density)
    {
        double desiredHeadway = scenario.DesiredHeadwayInCell(density);
        double place = rootA / (rootA + Math.Sqrt(desiredHeadway));
        return density * TrafficLaws.Speed(desiredHeadway, a) * spline!.Interpolate(place);
    }

    private double RatioAt(double place)
    {
        if (place is 0 or 1)
        {
            return 1;
        }

        // Solved for s_d, the place gives a·(1/u − 1)², which has the form of s_d(ρ).
        double desiredHeadway = a * TrafficLaws.DesiredHeadway(place);
        double meanSpeed = EquilibriumLaw.For(scenario, desiredHeadway).Moments.MeanSpeed;
        return meanSpeed / TrafficLaws.Speed(desiredHeadway, a);
    }
}
