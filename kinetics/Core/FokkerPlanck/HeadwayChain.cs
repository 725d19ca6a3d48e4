using System.Runtime.CompilerServices;

namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// The drift b = k(1 − x) and the diffusion D = x² as a Markov chain, which jumps between neighbouring nodes of the
/// <see cref="HeadwayGrid"/>. With the gaps Δ₋ and Δ₊ to the nodes below and above, these rates match both exactly:
/// <code>
/// up   = (D + b·Δ₋) / (Δ₊·(Δ₋ + Δ₊))
/// down = (D − b·Δ₊) / (Δ₋·(Δ₋ + Δ₊))
/// </code>
/// Where a rate would be negative, near x = 0, D is raised just enough to make it 0. This is the Markov chain
/// approximation of Kushner and Dupuis (Numerical Methods for Stochastic Control Problems in Continuous Time).
/// </summary>
internal sealed class HeadwayChain(double[] nodes)
{
    /// <summary>Shares below this are dropped, since subnormal numbers are slow.</summary>
    private const double Negligible = 1e-150;

    // What the elimination leaves for the substitution, at each node.
    private readonly double[] downRates = new double[nodes.Length];
    private readonly double[] inversePivots = new double[nodes.Length];

    /// <summary>
    /// One backward Euler step: a tridiagonal system, solved by Thomas's algorithm. The elimination is arranged so that
    /// it never subtracts, so a step of any length keeps mass and sign. The two spans may be the same.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(ReadOnlySpan<double> before, Span<double> after, double pull, double duration)
    {
        // Eliminate upward. Of what reaches the node below, one part stays down there and the rest rises to this one.
        int top = nodes.Length - 1;
        double stayingBelow = 0;
        double risen = 0;
        for (int i = 0; i <= top; i++)
        {
            double x = nodes[i];
            double drift = pull * (1 - x);
            double gapBelow = i > 0 ? x - nodes[i - 1] : 1;
            double gapAbove = i < top ? nodes[i + 1] - x : 1;
            double leastDiffusion = double.MaxNative(drift * gapAbove, -drift * gapBelow);
            double diffusion = double.MaxNative(i < top ? x * x : 0, leastDiffusion);
            double scale = duration / (gapBelow * gapAbove * (gapBelow + gapAbove));
            double up = (diffusion + (drift * gapBelow)) * gapBelow * scale;
            double down = (diffusion - (drift * gapAbove)) * gapAbove * scale;

            double kept = 1 + (down * stayingBelow);
            double inversePivot = 1 / (kept + up);
            double arrived = before[i] + risen;
            arrived = arrived < Negligible ? 0 : arrived;
            downRates[i] = down;
            inversePivots[i] = inversePivot;
            after[i] = arrived;
            stayingBelow = kept * inversePivot;
            risen = arrived * (up * inversePivot);
        }

        // Substitute downward.
        double fallen = 0;
        for (int i = top; i >= 0; i--)
        {
            double share = (after[i] + fallen) * inversePivots[i];
            after[i] = share < Negligible ? 0 : share;
            fallen = after[i] * downRates[i];
        }
    }
}
