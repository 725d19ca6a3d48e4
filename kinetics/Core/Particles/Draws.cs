using System.Runtime.CompilerServices;

namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// One random draw for each vehicle of a vector: two rounds of xorshift and multiply on its key plus a counter, which
/// are both random words already. The rounds are a bijection, so every draw is exactly uniform. They multiply the
/// 32-bit halves, by the constants of MurmurHash3's finaliser, because AVX2 and NEON have no 64-bit product.
/// </summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Draws<TLanes, T>(ulong counter)
    where TLanes : ILanes<T>
{
    // As constants these are read from memory, and leave the registers to the loop. As fields they would not.
    private const ulong FirstFactors = 0xc2b2ae35_85ebca6b;
    private const ulong SecondFactors = 0x85ebca6b_c2b2ae35;

    /// <summary>2²⁰, whose low half counts in steps of 2⁻³².</summary>
    private const double Scale = 1 << 20;

    /// <summary>Taking this off is exact, and puts each of the 2³² values in the middle of its step above 1.</summary>
    private const double Excess = Scale - 1 - (1.0 / (1L << 33));

    private readonly T offset = TLanes.All(counter.AsLane());

    /// <summary>A draw is below this with the given probability. Only its high half matters to that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Threshold(double probability)
    {
        // The threshold is probability·2⁶⁴. Words compare as signed, so its sign bit is flipped.
        const ulong SignBit = 1UL << 63;
        return TLanes.All((double.ConvertToInteger<ulong>(probability * 2 * SignBit) ^ SignBit).AsLane());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Of(T key)
    {
        T word = TLanes.AddWords(key, offset);
        word = TLanes.MultiplyHalves(TLanes.Xor(word, TLanes.ShiftRight(word, 16)), TLanes.All(FirstFactors.AsLane()));
        return TLanes.MultiplyHalves(TLanes.Xor(word, TLanes.ShiftRight(word, 13)), TLanes.All(SecondFactors.AsLane()));
    }

    /// <summary>A key's draw as a number in (0, 1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Uniform(T key) => TLanes.Subtract(OneToTwo(Of(key)), TLanes.All(1));

    /// <summary>A draw's low half as a number in (1, 2), whose mean is exactly 3/2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T OneToTwo(T draw) =>
        TLanes.Subtract(TLanes.JoinHalves(TLanes.All(Scale), draw), TLanes.All(Excess));
}
