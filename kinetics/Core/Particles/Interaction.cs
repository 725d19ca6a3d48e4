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

    /// <summary>Θ/(ν+1), where Θ = 1 for a word below the threshold.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Control(T word, T assistedBelow) => TLanes.KeepLess(word, assistedBelow, gain);

    /// <summary>The new headway s', given F, the <see cref="Control"/> and a draw that is uniform on [1, 2).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Apply(T own, T leader, T following, T control, T draw)
    {
        T followed = TLanes.Add(own, following);

        T target = TLanes.MultiplyAdd(alignment, leader, safety);
        T shortfall = TLanes.Subtract(target, followed);
        T controlled = TLanes.MultiplyAdd(control, shortfall, followed);

        T noise = TLanes.MultiplyAdd(draw, noiseSpan, noiseStart);
        return TLanes.MultiplyAdd(own, noise, controlled);
    }
}
