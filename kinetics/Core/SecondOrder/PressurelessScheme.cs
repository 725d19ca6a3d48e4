using System.Runtime.CompilerServices;

namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// Second-order upwind finite volumes for the paper's pressureless model, with v = v(h):
/// <code>
/// ∂ρ/∂t + ∂(ρv)/∂x = 0
/// ∂(ρh)/∂t + ∂(ρhv)/∂x = pμρ²·(s_d − h)/(κ(ν+1))
/// </code>
/// The state is ρ of each cell, then ρh of each cell.
/// </summary>
/// <remarks>
/// <para>
/// A step is Strang's splitting (SIAM J. Numer. Anal. 5, 1968): half a step of the source, solved exactly, a whole step
/// of transport, and the other half of the source. Transport uses Heun's method, u' = (u + E(E(u)))/2, where E is one
/// Euler step.
/// </para>
/// <para>
/// For E, a cell is split into a rear and a front half that average to it. The slope of ρ is limited by van Leer's
/// monotonised central limiter (J. Comput. Phys. 23, 1977), and that of h likewise, with the halves weighted by their
/// mass. A step then only mixes halves, so ρ stays positive and h within its neighbours' bounds, in a vacuum and in a
/// delta shock alike. The paper uses a WENO scheme here, and stops before a vacuum forms.
/// </para>
/// </remarks>
internal sealed class PressurelessScheme(Scenario scenario, Mesh mesh) : IRoadScheme
{
    /// <summary>Speeds are under 1, so less than a front half leaves in a step.</summary>
    public const double Courant = 0.45;

    private const int Ghosts = 2;

    /// <summary>Below this ρh/ρ would soon lose its digits to underflow.</summary>
    private const double Vacuum = 1e-100;

    private readonly int cells = scenario.Cells;
    private readonly double a = scenario.A;
    private readonly double? fedDensity = mesh.Feed(block => block.Density);
    private readonly double? fedHeadway =
        mesh.Feed(block => block.Density > 0 ? block.Headways.Mean(block.Density, scenario) : 0);

    // The state that the Euler steps move, and its ρ and h between their ghosts.
    private readonly double[] densities = new double[scenario.Cells + (2 * Ghosts)];
    private readonly double[] headways = new double[scenario.Cells + (2 * Ghosts)];
    private readonly double[] trial = new double[2 * scenario.Cells];

    public double LongestStep => Courant * mesh.CellWidth;

    /// <summary>The second conserved quantity, ρh.</summary>
    public static double Spacing(Block block, Scenario scenario) =>
        block.Density > 0 ? block.Density * block.Headways.Mean(block.Density, scenario) : 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double In, double Out) Step(Span<double> state, double duration)
    {
        Relax(state, duration / 2);
        state.CopyTo(trial);
        var first = EulerStep(duration);
        var second = EulerStep(duration);
        for (int i = 0; i < state.Length; i++)
        {
            state[i] = (state[i] + trial[i]) / 2;
        }

        Relax(state, duration / 2);
        return (duration * (first.In + second.In) / 2, duration * (first.Out + second.Out) / 2);
    }

    /// <summary>
    /// The central slope, from the differences to the cells behind and ahead. It is 0 at an extremum, and is cut so
    /// that over its reach to either side it does not pass the neighbour there.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Slope(double behind, double ahead, double reachBehind, double reachAhead)
    {
        double steepest = Math.Min(Math.Abs(behind) / reachBehind, Math.Abs(ahead) / reachAhead);
        return behind * ahead > 0 ? Math.CopySign(Math.Min(Math.Abs(behind + ahead) / 2, steepest), ahead) : 0;
    }

    /// <summary>The source alone: ρ stays, and ρh relaxes exponentially toward ρ·s_d.</summary>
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
            double density = state[i];
            if (density > 0)
            {
                double target = density * scenario.DesiredHeadwayInCell(density);
                state[cells + i] = PortableMath.Relax(state[cells + i], target, exposure * density);
            }
        }
    }

    /// <summary>One Euler step of the trial state. Returns the fluxes of mass at the road's ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double In, double Out) EulerStep(double duration)
    {
        for (int i = 0; i < cells; i++)
        {
            double density = trial[i];
            if (density > Vacuum)
            {
                densities[i + Ghosts] = density;
                headways[i + Ghosts] = trial[cells + i] / density;
            }
            else
            {
                densities[i + Ghosts] = 0;
                headways[i + Ghosts] = 0;
            }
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
        double density = densities[i];
        double headway = headways[i];
        if (density == 0)
        {
            return default;
        }

        double densitySlope = Slope(density - densities[i - 1], densities[i + 1] - density, 0.5, 0.5);
        double frontDensity = Math.Max(0, density + (densitySlope / 2));
        if (densities[i - 1] > 0 && densities[i + 1] > 0)
        {
            // The lighter half lies further from the mean headway, so that the halves hold the cell's ρh.
            double frontShare = Math.Min(1, frontDensity / (2 * density));
            double rearShare = 1 - frontShare;
            double headwaySlope = Slope(headway - headways[i - 1], headways[i + 1] - headway, frontShare, rearShare);
            headway = Math.Max(0, headway + (headwaySlope * rearShare));
        }

        double mass = frontDensity * TrafficLaws.Speed(headway, a);
        return (mass, mass * headway);
    }
}
