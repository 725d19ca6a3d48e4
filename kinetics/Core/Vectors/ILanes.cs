namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// The arithmetic of one vector width, so that a formula is written once. Each lane is 64 bits, read as a double or, by
/// the word operations, as an integer. Every operation is exactly rounded, which makes all widths give the same bits.
/// </summary>
internal interface ILanes<T>
{
    /// <summary>The number of lanes in a vector.</summary>
    static abstract int Count { get; }

    /// <summary>A vector with the same value in every lane.</summary>
    static abstract T All(double value);

    static abstract T Load(ref double source, nuint index);

    static abstract void Store(T value, ref double target, nuint index);

    static abstract T Add(T x, T y);

    static abstract T Subtract(T x, T y);

    static abstract T Multiply(T x, T y);

    static abstract T Divide(T x, T y);

    /// <summary>x·y + addend, rounded once.</summary>
    static abstract T MultiplyAdd(T x, T y, T addend);

    static abstract T Sqrt(T x);

    static abstract T Floor(T x);

    /// <summary>As <see cref="Math.Min(double, double)"/>: NaN if either is, and −0 is less than 0.</summary>
    static abstract T Min(T x, T y);

    static abstract T Max(T x, T y);

    /// <summary>A mask: all bits set in the lanes where x &lt; y, and none in the others.</summary>
    static abstract T Less(T x, T y);

    static abstract T LessOrEqual(T x, T y);

    static abstract T Equal(T x, T y);

    /// <summary>x in the lanes that the mask sets, and y in the others.</summary>
    static abstract T Select(T mask, T x, T y);

    /// <summary>One bit for each lane of a mask.</summary>
    static abstract ulong MaskBits(T mask);

    static abstract T And(T x, T y);

    static abstract T Or(T x, T y);

    static abstract T Xor(T x, T y);

    static abstract T ShiftRight(T word, int bits);

    static abstract T ShiftLeft(T word, int bits);

    static abstract T AddWords(T x, T y);

    /// <summary>The low 64 bits of the product. Only AVX-512 has this as one instruction.</summary>
    static abstract T MultiplyWords(T x, T y);

    /// <summary>Multiplies each 32-bit half by its own factor.</summary>
    static abstract T MultiplyHalves(T word, T factors);

    /// <summary>The high 32-bit half of one word, with the low half of another.</summary>
    static abstract T JoinHalves(T high, T low);

    /// <summary>A mask of the lanes where x &lt; y, as signed words.</summary>
    static abstract T LessWords(T x, T y);

    /// <summary>
    /// <see cref="Select"/> by <see cref="LessWords"/>. As one operation, its mask can stay in a mask register.
    /// </summary>
    static abstract T SelectLess(T word, T threshold, T x, T y);

    /// <summary>x − y where the word is less than the threshold, and 0 elsewhere. AVX-512 masks it for free.</summary>
    static abstract T SubtractIfLess(T word, T threshold, T x, T y);
}
