using System.Runtime.CompilerServices;

namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// The controlled binary interaction of Piccoli, Tosin and Zanella (ZAMP 2020, doi:10.1007/s00033-020-01383-9).
/// A vehicle with headway s meets a leader with headway s*, which is left unchanged:
/// <code>
/// F  = 1/(a+s) − 1/(a+s*)
/// u* = Θ/(ν+1) · (μ·s_d + (1−μ)·s* − s − F)     Θ ~ Bernoulli(p)
/// s' = s + F + u* + s·η                          η uniform on ±√(3σ²)
/// </code>
/// </summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Interaction<TLanes, T>(Scenario scenario, double desiredHeadway)
    where TLanes : ILanes<T>
{
    private readonly T a = TLanes.All(scenario.A);
    private readonly T gain = TLanes.All(1 / (scenario.Nu + 1));
    private readonly T safety = TLanes.All(scenario.Mu * desiredHeadway);
    private readonly T alignment = TLanes.All(1 - scenario.Mu);

    // η = draw·noiseSpan + noiseStart maps a draw in (1, 2) onto ±√(3σ²).
    private readonly T noiseSpan = TLanes.All(2 * Math.Sqrt(3 * scenario.Sigma2));
    private readonly T noiseStart = TLanes.All(-3 * Math.Sqrt(3 * scenario.Sigma2));

    /// <summary>F, over one denominator, which saves a division.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Following(T own, T leader)
    {
        T difference = TLanes.Subtract(leader, own);
        return TLanes.Divide(difference, TLanes.Multiply(TLanes.Add(a, own), TLanes.Add(a, leader)));
    }

    /// <summary>μ·s_d + (1−μ)·s*. At μ = 1 the second term is 0, and need not be computed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Target<TAligns>(T leader)
        where TAligns : IChoice => TAligns.Holds ? TLanes.MultiplyAdd(alignment, leader, safety) : safety;

    /// <summary>s + F + u*, where Θ = 1 for a lot below the threshold.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Controlled(T own, T following, T target, T lot, T assistedBelow)
    {
        T followed = TLanes.Add(own, following);
        T shortfall = TLanes.SubtractIfLess(lot, assistedBelow, target, followed);
        return TLanes.MultiplyAdd(gain, shortfall, followed);
    }

    /// <summary>The new headway s', given s + F + u* and a draw that is uniform on [1, 2).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T WithNoise(T own, T controlled, T draw)
    {
        T noise = TLanes.MultiplyAdd(draw, noiseSpan, noiseStart);
        return TLanes.MultiplyAdd(own, noise, controlled);
    }
}
