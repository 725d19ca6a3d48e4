using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// The exponential, the logarithm and the power for each lane of a vector, over all doubles. They are made of exactly
/// rounded operations, so every width and platform gives the same bits. Zeros, infinities and NaN are as in IEEE 754.
/// </summary>
/// <remarks>They are too long to inline, since a formula may hold hundreds of them.</remarks>
internal static class LaneMath<TLanes, T>
    where TLanes : ILanes<T>
{
    // ln 2 in two parts, so that a multiple of it keeps its digits.
    private const double Ln2 = 0.6931471805599453;
    private const double Ln2Rest = 2.3190468138462996e-17;

    private const double RootOfHalf = 0.7071067811865476;
    private const double LeastNormal = 2.2250738585072014e-308;
    private const int FractionBits = 52;
    private const int ExponentBias = 1023;

    /// <summary>Added to a small number, this rounds it, and leaves the whole number in the lowest bits.</summary>
    private const double Rounder = 1.5 * (1L << FractionBits);

    /// <summary>A whole exponent up to this size is done by multiplying, so that 2^3 is exactly 8.</summary>
    private const double LargestMultiplied = 64;

    /// <summary>1/13! down to 1/0!.</summary>
    private static ReadOnlySpan<double> ExpSeries =>
    [
        1.0 / 6227020800, 1.0 / 479001600, 1.0 / 39916800, 1.0 / 3628800, 1.0 / 362880, 1.0 / 40320, 1.0 / 5040,
        1.0 / 720, 1.0 / 120, 1.0 / 24, 1.0 / 6, 1.0 / 2, 1, 1,
    ];

    /// <summary>The series of (2·artanh(f) − 2f)/f³ in f², from its highest term.</summary>
    private static ReadOnlySpan<double> LogSeries =>
        [2.0 / 21, 2.0 / 19, 2.0 / 17, 2.0 / 15, 2.0 / 13, 2.0 / 11, 2.0 / 9, 2.0 / 7, 2.0 / 5, 2.0 / 3];

    [MethodImpl(AggressiveInlining)]
    public static T Abs(T x) => TLanes.And(x, Word(long.MaxValue));

    [MethodImpl(AggressiveInlining)]
    public static T Negate(T x) => TLanes.Xor(x, Word(long.MinValue));

    /// <summary>e^x = 2^n · e^r, where x = n·ln 2 + r with |r| ≤ (ln 2)/2.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static T Exp(T x)
    {
        // Past these bounds the result is 0 or infinite anyway. A NaN passes both tests.
        x = TLanes.Select(TLanes.Less(x, TLanes.All(-746)), TLanes.All(-746), x);
        x = TLanes.Select(TLanes.Less(TLanes.All(710), x), TLanes.All(710), x);
        T twos = RoundedProduct(x, 1 / Ln2);
        T rest = TLanes.MultiplyAdd(twos, TLanes.All(-Ln2), x);
        rest = TLanes.MultiplyAdd(twos, TLanes.All(-Ln2Rest), rest);

        // 2^n may be no double, though each of its halves is.
        T half = RoundedProduct(twos, 0.5);
        T scaled = TLanes.Multiply(Polynomial(ExpSeries, rest), TwoTo(half));
        return TLanes.Multiply(scaled, TwoTo(TLanes.Subtract(twos, half)));
    }

    /// <summary>ln x = n·ln 2 + 2·artanh((m−1)/(m+1)), where x = 2^n · m with m between √½ and √2.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static T Log(T x)
    {
        T zero = TLanes.All(0);
        T one = TLanes.All(1);
        T isSubnormal = TLanes.Less(x, TLanes.All(LeastNormal));
        T normal = TLanes.Select(isSubnormal, TLanes.Multiply(x, TLanes.All(1L << FractionBits)), x);

        // After this shift of the bits, the exponent steps at √2 in place of 2.
        T shifted = TLanes.AddWords(normal, TLanes.All((1.0.Bits() - RootOfHalf.Bits()).AsLane()));
        T nearOne = TLanes.AddWords(TLanes.And(shifted, Word((1L << FractionBits) - 1)), TLanes.All(RootOfHalf));
        T exponent = TLanes.Or(TLanes.ShiftRight(shifted, FractionBits), TLanes.All(Rounder));
        T twos = TLanes.Subtract(exponent, TLanes.All(Rounder + ExponentBias));
        twos = TLanes.Subtract(twos, TLanes.And(isSubnormal, TLanes.All(FractionBits)));

        T ratio = TLanes.Divide(TLanes.Subtract(nearOne, one), TLanes.Add(nearOne, one));
        T square = TLanes.Multiply(ratio, ratio);
        T tail = TLanes.Multiply(TLanes.Multiply(ratio, square), Polynomial(LogSeries, square));
        tail = TLanes.MultiplyAdd(twos, TLanes.All(Ln2Rest), tail);
        T log = TLanes.MultiplyAdd(twos, TLanes.All(Ln2), TLanes.Add(TLanes.Add(ratio, ratio), tail));

        // Infinity and NaN are their own logarithms.
        log = TLanes.Select(TLanes.Less(x, TLanes.All(double.PositiveInfinity)), log, x);
        log = TLanes.Select(TLanes.Equal(x, zero), TLanes.All(double.NegativeInfinity), log);
        return TLanes.Select(TLanes.Less(x, zero), TLanes.All(double.NaN), log);
    }

    /// <summary>x^y. Each lane's own y picks its method, so that its neighbours never change its bits.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static T Power(T x, T y)
    {
        T isWhole = TLanes.Equal(TLanes.Floor(y), y);
        T isMultiplied = TLanes.And(isWhole, TLanes.LessOrEqual(Abs(y), TLanes.All(LargestMultiplied)));
        ulong multipliedLanes = TLanes.MaskBits(isMultiplied);
        if (multipliedLanes == 0)
        {
            return PowerByLog(x, y, isWhole);
        }

        T product = PowerByMultiplying(x, TLanes.And(isMultiplied, y));
        bool isEveryLane = multipliedLanes == (1UL << TLanes.Count) - 1;
        return isEveryLane ? product : TLanes.Select(isMultiplied, product, PowerByLog(x, y, isWhole));
    }

    /// <summary>x^y for a small whole y, by squaring x once for each binary digit of y.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T PowerByMultiplying(T x, T y)
    {
        T zero = TLanes.All(0);
        T product = TLanes.All(1);
        T digits = Abs(y);
        while (TLanes.MaskBits(TLanes.Less(zero, digits)) != 0)
        {
            T half = TLanes.Multiply(digits, TLanes.All(0.5));
            digits = TLanes.Floor(half);
            product = TLanes.Select(TLanes.Less(digits, half), TLanes.Multiply(product, x), product);
            x = TLanes.Multiply(x, x);
        }

        T isInverse = TLanes.Less(y, zero);
        return TLanes.MaskBits(isInverse) == 0
            ? product
            : TLanes.Select(isInverse, TLanes.Divide(TLanes.All(1), product), product);
    }

    /// <summary>±exp(y·ln|x|), whose relative error grows with |y·ln|x||.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T PowerByLog(T x, T y, T isWhole)
    {
        T one = TLanes.All(1);
        T size = Exp(TLanes.Multiply(y, Log(Abs(x))));
        size = TLanes.Select(TLanes.Equal(Abs(x), one), one, size);

        // A negative base keeps its sign under an odd exponent, and has no power under a broken one.
        T half = TLanes.Multiply(y, TLanes.All(0.5));
        T isOdd = TLanes.Less(TLanes.Floor(half), half);
        T signed = TLanes.Or(size, TLanes.And(isOdd, TLanes.And(x, Word(long.MinValue))));
        T isNegative = TLanes.And(TLanes.Less(x, TLanes.All(0)), TLanes.Less(TLanes.All(double.NegativeInfinity), x));
        return TLanes.Select(isWhole, signed, TLanes.Select(isNegative, TLanes.All(double.NaN), size));
    }

    /// <summary>Horner's rule in x², on the even and the odd terms side by side, which halves the wait.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T Polynomial(ReadOnlySpan<double> highestFirst, T x)
    {
        T square = TLanes.Multiply(x, x);
        T odd = TLanes.All(highestFirst[0]);
        T even = TLanes.All(highestFirst[1]);
        for (int i = 2; i < highestFirst.Length - 1; i += 2)
        {
            odd = TLanes.MultiplyAdd(odd, square, TLanes.All(highestFirst[i]));
            even = TLanes.MultiplyAdd(even, square, TLanes.All(highestFirst[i + 1]));
        }

        return TLanes.MultiplyAdd(odd, x, even);
    }

    [MethodImpl(AggressiveInlining)]
    private static T RoundedProduct(T x, double factor) =>
        TLanes.Subtract(TLanes.MultiplyAdd(x, TLanes.All(factor), TLanes.All(Rounder)), TLanes.All(Rounder));

    [MethodImpl(AggressiveInlining)]
    private static T TwoTo(T whole) =>
        TLanes.ShiftLeft(TLanes.Add(whole, TLanes.All(Rounder + ExponentBias)), FractionBits);

    [MethodImpl(AggressiveInlining)]
    private static T Word(long bits) => TLanes.All(((ulong)bits).AsLane());
}
