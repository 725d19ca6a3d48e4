using System.Runtime.CompilerServices;

namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// Finite volumes for the conservation law ∂u/∂t + ∂q(u)/∂x = 0, fifth order in space and third in time. As in the
/// paper's section on numerics, a face's flux F is Godunov's (<see cref="ScalarFlux"/>) between two WENO values
/// (<see cref="Reconstruction"/>).
/// </summary>
/// <remarks>
/// <para>
/// Time steps are the strong-stability-preserving Runge–Kutta method of Shu and Osher (J. Comput. Phys. 77, 1988).
/// In Butcher's form a whole step is one flux, which can then be limited. With λ = Δt/Δx, and δ for the flux out of a
/// cell less the flux into it:
/// <code>
///  0  |                    F₁ = F(u)
///  1  | 1                  F₂ = F(u − λ·δF₁)
/// 1/2 | 1/4  1/4           F₃ = F(u − λ/4·δ(F₁ + F₂))
/// ----+--------------
///     | 1/6  1/6  2/3      H  = (F₁ + F₂ + 4F₃)/6
/// </code>
/// </para>
/// <para>
/// H can overshoot, and the first-order flux M between plain cell averages cannot. So the step takes
/// u − λ·δ(M + θ·(H − M)), with a share θ in [0, 1] at each face that keeps every cell within the flux's range.
/// This is the flux-corrected transport of Zalesak (J. Comput. Phys. 31, 1979), with global bounds for local ones.
/// </para>
/// </remarks>
/// <param name="flux">The flux, over the range of the initial values.</param>
/// <param name="cells">The number of cells.</param>
/// <param name="cellWidth">Δx.</param>
/// <param name="feed">The value before an open road, or null for a periodic one.</param>
internal sealed class WenoScheme(ScalarFlux flux, int cells, double cellWidth, double? feed) : IRoadScheme
{
    public const double Courant = 0.5;

    /// <summary>The stencils of a face reach three cells to each side.</summary>
    private const int Ghosts = 3;

    /// <summary>The floor of the WENO weights, as a share of the squared range, so that units do not matter.</summary>
    private const double RoughnessFloor = 1e-7;

    /// <summary>A value within this share of the range from the bottom goes there: subnormals are slow.</summary>
    private const double Negligible = 1e-50;

    // One value for each face. Face i is the start of cell i.
    private readonly double[] monotoneFlux = new double[cells + 1];
    private readonly double[] stageFluxSum = new double[cells + 1];
    private readonly double[] limitedFlux = new double[cells + 1];

    /// <summary>The cell averages of the stage under way, between their ghosts.</summary>
    private readonly double[] stage = new double[cells + (2 * Ghosts)];

    // For each cell, between one ghost at each end: the share of its gains, and of its losses, that it has room for.
    private readonly double[] mayGain = new double[cells + 2];
    private readonly double[] mayLose = new double[cells + 2];

    private readonly double range = Math.Max(flux.High - flux.Low, 1e-30);

    public double LongestStep => Courant * cellWidth / flux.FastestWave;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double In, double Out) Step(Span<double> state, double duration)
    {
        double ratio = duration / cellWidth;
        Array.Clear(stageFluxSum);
        SetStage(state, 0);
        for (int face = 0; face <= cells; face++)
        {
            monotoneFlux[face] = flux.Godunov(stage[face + Ghosts - 1], stage[face + Ghosts]);
        }

        AddStageFlux(weight: 1);
        SetStage(state, ratio);
        AddStageFlux(weight: 1);
        SetStage(state, ratio / 4);
        AddStageFlux(weight: 4);
        LimitFlux(state, ratio);
        for (int i = 0; i < cells; i++)
        {
            state[i] = Bounded(state[i] - (ratio * (limitedFlux[i + 1] - limitedFlux[i])));
        }

        return (duration * limitedFlux[0], duration * limitedFlux[cells]);
    }

    /// <summary>The next stage: the state, moved by the sum of the stages' fluxes so far.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetStage(ReadOnlySpan<double> state, double ratio)
    {
        for (int i = 0; i < cells; i++)
        {
            stage[i + Ghosts] = state[i] - (ratio * (stageFluxSum[i + 1] - stageFluxSum[i]));
        }

        Mesh.FillGhosts(stage, Ghosts, feed);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddStageFlux(double weight)
    {
        double floor = RoughnessFloor * range * range;
        for (int face = 0; face <= cells; face++)
        {
            // The face lies between u[2] and u[3].
            ReadOnlySpan<double> u = stage.AsSpan(face, 2 * Ghosts);
            double left = Reconstruction.Weno5(u[0], u[1], u[2], u[3], u[4], floor);
            double right = Reconstruction.Weno5(u[5], u[4], u[3], u[2], u[1], floor);

            // At a jump across an inflection, high order can settle on a shock that breaks the entropy condition.
            double low = double.MinNative(double.MinNative(u[1], u[2]), double.MinNative(u[3], u[4]));
            double high = double.MaxNative(double.MaxNative(u[1], u[2]), double.MaxNative(u[3], u[4]));
            if (flux.ChangesConvexity(low, high))
            {
                left += (u[2] - left) * Reconstruction.JumpShare(u[0], u[1], u[2], u[3], u[4], range);
                right += (u[3] - right) * Reconstruction.JumpShare(u[5], u[4], u[3], u[2], u[1], range);
            }

            // What stands before an open road is known exactly.
            left = face == 0 && feed is { } fed ? fed : Bounded(left);
            stageFluxSum[face] += weight * flux.Godunov(left, Bounded(right));
        }
    }

    /// <summary>Zalesak's limiter. A face gets the share of its correction that both its cells have room for.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LimitFlux(ReadOnlySpan<double> state, double ratio)
    {
        static double Share(double room, double wanted) => wanted <= room ? 1 : room / wanted;

        // The sum is not needed again, so its array takes the corrections H − M.
        double[] corrections = stageFluxSum;
        for (int face = 0; face <= cells; face++)
        {
            corrections[face] = (corrections[face] / 6) - monotoneFlux[face];
        }

        for (int i = 0; i < cells; i++)
        {
            double monotone = Bounded(state[i] - (ratio * (monotoneFlux[i + 1] - monotoneFlux[i])));
            double entering = corrections[i];
            double leaving = corrections[i + 1];
            double gain = ratio * (double.MaxNative(entering, 0) - double.MinNative(leaving, 0));
            double loss = ratio * (double.MaxNative(leaving, 0) - double.MinNative(entering, 0));
            mayGain[i + 1] = Share(flux.High - monotone, gain);
            mayLose[i + 1] = Share(monotone - flux.Low, loss);
        }

        // What stands before an open road sets no limit.
        double? beforeRoad = feed is null ? null : 1;
        Mesh.FillGhosts(mayGain, ghosts: 1, beforeRoad);
        Mesh.FillGhosts(mayLose, ghosts: 1, beforeRoad);
        for (int face = 0; face <= cells; face++)
        {
            double share = corrections[face] > 0
                ? Math.Min(mayLose[face], mayGain[face + 1])
                : Math.Min(mayGain[face], mayLose[face + 1]);
            limitedFlux[face] = monotoneFlux[face] + (share * corrections[face]);
        }
    }

    /// <summary>Keeps a value within the flux's range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Bounded(double value)
    {
        if (value < flux.Low + (Negligible * range))
        {
            return flux.Low;
        }

        return value > flux.High ? flux.High : value;
    }
}
