using System.Runtime.CompilerServices;

namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// Finite volumes for a scalar conservation law: WENO5, the Godunov flux and third-order SSP Runge–Kutta. A step's flux is
/// blended with the first-order one just enough to keep every cell within the range of the <see cref="ScalarFlux"/>.
/// </summary>
/// <param name="flux">The flux, over the range of the initial values.</param>
/// <param name="cells">The number of cells.</param>
/// <param name="cellWidth">Δx.</param>
/// <param name="feed">The value before an open road, or null for a periodic one.</param>
internal sealed class WenoScheme(ScalarFlux flux, int cells, double cellWidth, double? feed) : IRoadScheme
{
    public const double Courant = 0.5;

    private const int Ghosts = 3;

    // Face i is the start of cell i.
    private readonly double[] monotone = new double[cells + 1], sum = new double[cells + 1], limited = new double[cells + 1];
    private readonly double[] padded = new double[cells + (2 * Ghosts)], mayGain = new double[cells + 2], mayLose = new double[cells + 2];
    private readonly double range = Math.Max(flux.High - flux.Low, 1e-30);

    public double LongestStep => Courant * cellWidth / flux.FastestWave;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double In, double Out) Step(Span<double> state, double duration)
    {
        double ratio = duration / cellWidth;
        Array.Clear(sum);
        Stage(state, 0);
        for (int face = 0; face <= cells; face++)
        {
            monotone[face] = flux.Godunov(padded[face + Ghosts - 1], padded[face + Ghosts]);
        }

        // The three stages in Butcher's form, so that the step is one flux, (F₁ + F₂ + 4F₃)/6, which can be limited.
        AddFluxes(1);
        Stage(state, ratio);
        AddFluxes(1);
        Stage(state, ratio / 4);
        AddFluxes(4);
        Limit(state, ratio);
        for (int i = 0; i < cells; i++)
        {
            state[i] = Bounded(state[i] - (ratio * (limited[i + 1] - limited[i])));
        }

        return (duration * limited[0], duration * limited[cells]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Stage(ReadOnlySpan<double> state, double ratio)
    {
        for (int i = 0; i < cells; i++)
        {
            padded[i + Ghosts] = state[i] - (ratio * (sum[i + 1] - sum[i]));
        }

        Mesh.FillGhosts(padded, Ghosts, feed);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddFluxes(double weight)
    {
        double floor = 1e-7 * range * range;
        for (int face = 0; face <= cells; face++)
        {
            ReadOnlySpan<double> u = padded.AsSpan(face, 2 * Ghosts);
            double left = Reconstruction.Weno5(u[0], u[1], u[2], u[3], u[4], floor);
            double right = Reconstruction.Weno5(u[5], u[4], u[3], u[2], u[1], floor);

            // At a jump across a change of convexity, high order can settle on a shock that breaks the entropy condition.
            double low = double.MinNative(double.MinNative(u[1], u[2]), double.MinNative(u[3], u[4]));
            double high = double.MaxNative(double.MaxNative(u[1], u[2]), double.MaxNative(u[3], u[4]));
            if (flux.ChangesConvexity(low, high))
            {
                left += (u[2] - left) * Reconstruction.JumpShare(u[0], u[1], u[2], u[3], u[4], range);
                right += (u[3] - right) * Reconstruction.JumpShare(u[5], u[4], u[3], u[2], u[1], range);
            }

            // What stands before an open road is known exactly.
            sum[face] += weight * flux.Godunov(face == 0 && feed is { } fed ? fed : Bounded(left), Bounded(right));
        }
    }

    /// <summary>Zalesak's limiter with the global bounds: each cell says what share of the corrections into and out of it fits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Limit(ReadOnlySpan<double> state, double ratio)
    {
        static double Share(double room, double wanted) => wanted <= room ? 1 : room / wanted;

        for (int face = 0; face <= cells; face++)
        {
            sum[face] = (sum[face] / 6) - monotone[face];
        }

        for (int i = 0; i < cells; i++)
        {
            double safe = Bounded(state[i] - (ratio * (monotone[i + 1] - monotone[i]))), entering = sum[i], leaving = sum[i + 1];
            mayGain[i + 1] = Share(flux.High - safe, ratio * (double.MaxNative(entering, 0) - double.MinNative(leaving, 0)));
            mayLose[i + 1] = Share(safe - flux.Low, ratio * (double.MaxNative(leaving, 0) - double.MinNative(entering, 0)));
        }

        Mesh.FillGhosts(mayGain, 1, feed is null ? null : 1);
        Mesh.FillGhosts(mayLose, 1, feed is null ? null : 1);
        for (int face = 0; face <= cells; face++)
        {
            double share = sum[face] > 0 ? Math.Min(mayLose[face], mayGain[face + 1]) : Math.Min(mayGain[face], mayLose[face + 1]);
            limited[face] = monotone[face] + (share * sum[face]);
        }
    }

    /// <summary>Keeps a value in range. One that is all but at the bottom goes there, since subnormal numbers are slow.</summary>
    private double Bounded(double value) => value < flux.Low + (1e-50 * range) ? flux.Low : value > flux.High ? flux.High : value;
}
