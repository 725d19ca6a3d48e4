using System.Runtime.CompilerServices;

namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// Drift k(1 − x) and diffusion x² as jumps between neighbouring nodes of the <see cref="HeadwayGrid"/>, at the rates that
/// match both exactly. Where a rate would be negative, near x = 0, the diffusion is raised just enough to make it 0.
/// </summary>
internal sealed class HeadwayChain(double[] nodes)
{
    /// <summary>Shares below this are dropped, since subnormal numbers are slow.</summary>
    private const double Negligible = 1e-150;

    private readonly double[] falling = new double[nodes.Length], inversePivots = new double[nodes.Length];

    /// <summary>One backward Euler step. The elimination never subtracts, so a step of any length keeps mass and sign.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(ReadOnlySpan<double> before, Span<double> after, double pull, double duration)
    {
        int top = nodes.Length - 1;
        double staying = 0, risen = 0;
        for (int i = 0; i <= top; i++)
        {
            double x = nodes[i], drift = pull * (1 - x);
            double below = i > 0 ? x - nodes[i - 1] : 1, above = i < top ? nodes[i + 1] - x : 1;
            double diffusion = double.MaxNative(i < top ? x * x : 0, double.MaxNative(drift * above, -drift * below));
            double scale = duration / (below * above * (below + above));
            double up = (diffusion + (drift * below)) * below * scale, down = (diffusion - (drift * above)) * above * scale;

            double kept = 1 + (down * staying), inverse = 1 / (kept + up), arrived = before[i] + risen;
            arrived = arrived < Negligible ? 0 : arrived;
            (falling[i], inversePivots[i], after[i]) = (down, inverse, arrived);
            (staying, risen) = (kept * inverse, arrived * (up * inverse));
        }

        double fallen = 0;
        for (int i = top; i >= 0; i--)
        {
            double share = (after[i] + fallen) * inversePivots[i];
            after[i] = share < Negligible ? 0 : share;
            fallen = after[i] * falling[i];
        }
    }
}
