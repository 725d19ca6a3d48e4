using System.Runtime.CompilerServices;

namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// Second-order upwind finite volumes on the state [ρ of each cell, ρh of each cell], between two halves of exact relaxation.
/// A cell is split into a rear and a front half that average to it. A step then only mixes halves, so ρ stays positive and
/// h within its neighbours' bounds, in a vacuum and in a delta shock alike.
/// </summary>
internal sealed class PressurelessScheme(Scenario scenario, Mesh mesh) : IRoadScheme
{
    /// <summary>Speeds are under 1, so less than a front half leaves in a step.</summary>
    public const double Courant = 0.45;

    private const int Ghosts = 2;

    /// <summary>Below this ρh/ρ would soon lose its digits to underflow.</summary>
    private const double Vacuum = 1e-100;

    private readonly int cells = scenario.Cells;
    private readonly double? fedDensity = mesh.Feed(block => block.Density);
    private readonly double? fedHeadway = mesh.Feed(block => block.Density > 0 ? block.Headways.Mean(block.Density) : 0);
    private readonly double[] densities = new double[scenario.Cells + (2 * Ghosts)], headways = new double[scenario.Cells + (2 * Ghosts)];
    private readonly double[] trial = new double[2 * scenario.Cells];

    public double LongestStep => Courant * mesh.CellWidth;

    /// <summary>The second conserved quantity, ρh.</summary>
    public static double Spacing(Block block) => block.Density > 0 ? block.Density * block.Headways.Mean(block.Density) : 0;

    /// <summary>Heun's method: the mean of the state and of two Euler steps from it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double In, double Out) Step(Span<double> state, double duration)
    {
        Relax(state, duration / 2);
        state.CopyTo(trial);
        var (first, second) = (Transport(duration), Transport(duration));
        for (int i = 0; i < state.Length; i++)
        {
            state[i] = (state[i] + trial[i]) / 2;
        }

        Relax(state, duration / 2);
        return (duration * (first.In + second.In) / 2, duration * (first.Out + second.Out) / 2);
    }

    /// <summary>The central slope, cut so that it reaches no further than the limits behind and ahead, and 0 at an extremum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Slope(double behind, double ahead, double reachBehind, double reachAhead)
    {
        double steepest = Math.Min(Math.Abs(behind) / reachBehind, Math.Abs(ahead) / reachAhead);
        return behind * ahead > 0 ? Math.CopySign(Math.Min(Math.Abs(behind + ahead) / 2, steepest), ahead) : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Relax(Span<double> state, double duration)
    {
        if (scenario.P * scenario.Mu == 0)
        {
            return;
        }

        // Infinite at κ = 0, where h is s_d at once.
        double exposure = scenario.P * scenario.Mu * duration / (scenario.Knudsen * (scenario.Nu + 1));
        for (int i = 0; i < cells; i++)
        {
            if (state[i] is > 0 and var density)
            {
                state[cells + i] =
                    PortableFunctions.Relax(state[cells + i], density * TrafficLaws.DesiredHeadwayInCell(density), exposure * density);
            }
        }
    }

    /// <summary>One Euler step of the trial state. Returns the fluxes of mass at the road's ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double In, double Out) Transport(double duration)
    {
        for (int i = 0; i < cells; i++)
        {
            (densities[i + Ghosts], headways[i + Ghosts]) = trial[i] > Vacuum ? (trial[i], trial[cells + i] / trial[i]) : (0, 0);
        }

        Mesh.FillGhosts(densities, Ghosts, fedDensity);
        Mesh.FillGhosts(headways, Ghosts, fedHeadway);
        double ratio = duration / mesh.CellWidth;
        var entering = FluxOutOf(Ghosts - 1);
        double inflow = entering.Mass;
        for (int i = 0; i < cells; i++)
        {
            var leaving = FluxOutOf(i + Ghosts);
            trial[i] += ratio * (entering.Mass - leaving.Mass);
            trial[cells + i] += ratio * (entering.Spacing - leaving.Spacing);
            entering = leaving;
        }

        return (inflow, entering.Mass);
    }

    /// <summary>Vehicles only move forward, so a face takes the front half of the cell behind it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Mass, double Spacing) FluxOutOf(int i)
    {
        double density = densities[i], headway = headways[i];
        if (density == 0)
        {
            return default;
        }

        double front = Math.Max(0, density + (Slope(density - densities[i - 1], densities[i + 1] - density, 0.5, 0.5) / 2));
        if (densities[i - 1] > 0 && densities[i + 1] > 0)
        {
            // The lighter half lies further from the mean headway, so that the halves hold the cell's ρh.
            double frontShare = Math.Min(1, front / (2 * density));
            double slope = Slope(headway - headways[i - 1], headways[i + 1] - headway, frontShare, 1 - frontShare);
            headway = Math.Max(0, headway + (slope * (1 - frontShare)));
        }

        double mass = front * TrafficLaws.Speed(headway, scenario.A);
        return (mass, mass * headway);
    }
}
