using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;
using V = System.Runtime.Intrinsics.Vector512<double>;

namespace FtlOrleans.Kinetics.Core;

/// <summary>Eight lanes: 512-bit vectors, as with AVX-512.</summary>
internal readonly struct Lanes512 : ILanes<V>
{
    public static int Count => 8;

    [MethodImpl(AggressiveInlining)]
    public static V All(double value) => Vector512.Create(value);

    [MethodImpl(AggressiveInlining)]
    public static V Load(ref double source, nuint index) => Vector512.LoadUnsafe(ref source, index);

    [MethodImpl(AggressiveInlining)]
    public static void Store(V value, ref double target, nuint index) => value.StoreUnsafe(ref target, index);

    [MethodImpl(AggressiveInlining)]
    public static V Add(V x, V y) => x + y;

    [MethodImpl(AggressiveInlining)]
    public static V Subtract(V x, V y) => x - y;

    [MethodImpl(AggressiveInlining)]
    public static V Multiply(V x, V y) => x * y;

    [MethodImpl(AggressiveInlining)]
    public static V Divide(V x, V y) => x / y;

    [MethodImpl(AggressiveInlining)]
    public static V MultiplyAdd(V x, V y, V addend) => Vector512.FusedMultiplyAdd(x, y, addend);

    [MethodImpl(AggressiveInlining)]
    public static V Sqrt(V x) => Vector512.Sqrt(x);

    [MethodImpl(AggressiveInlining)]
    public static V Floor(V x) => Vector512.Floor(x);

    [MethodImpl(AggressiveInlining)]
    public static V Min(V x, V y) => Vector512.Min(x, y);

    [MethodImpl(AggressiveInlining)]
    public static V Max(V x, V y) => Vector512.Max(x, y);

    [MethodImpl(AggressiveInlining)]
    public static V Less(V x, V y) => Vector512.LessThan(x, y);

    [MethodImpl(AggressiveInlining)]
    public static V LessOrEqual(V x, V y) => Vector512.LessThanOrEqual(x, y);

    [MethodImpl(AggressiveInlining)]
    public static V Equal(V x, V y) => Vector512.Equals(x, y);

    [MethodImpl(AggressiveInlining)]
    public static V Select(V mask, V x, V y) => Vector512.ConditionalSelect(mask, x, y);

    [MethodImpl(AggressiveInlining)]
    public static ulong MaskBits(V mask) => mask.ExtractMostSignificantBits();

    [MethodImpl(AggressiveInlining)]
    public static V And(V x, V y) => x & y;

    [MethodImpl(AggressiveInlining)]
    public static V Or(V x, V y) => x | y;

    [MethodImpl(AggressiveInlining)]
    public static V Xor(V x, V y) => x ^ y;

    [MethodImpl(AggressiveInlining)]
    public static V ShiftRight(V word, int bits) => (word.AsUInt64() >>> bits).AsDouble();

    [MethodImpl(AggressiveInlining)]
    public static V ShiftLeft(V word, int bits) => (word.AsUInt64() << bits).AsDouble();

    [MethodImpl(AggressiveInlining)]
    public static V AddWords(V x, V y) => (x.AsUInt64() + y.AsUInt64()).AsDouble();

    [MethodImpl(AggressiveInlining)]
    public static V MultiplyWords(V x, V y) => (x.AsUInt64() * y.AsUInt64()).AsDouble();

    [MethodImpl(AggressiveInlining)]
    public static V MultiplyHalves(V word, V factors) => (word.AsUInt32() * factors.AsUInt32()).AsDouble();

    [MethodImpl(AggressiveInlining)]
    public static V JoinHalves(V high, V low) =>
        Vector512.ConditionalSelect(Vector512.Create<ulong>(uint.MaxValue).AsDouble(), low, high);

    [MethodImpl(AggressiveInlining)]
    public static V LessWords(V x, V y) => Vector512.LessThan(x.AsInt64(), y.AsInt64()).AsDouble();

    [MethodImpl(AggressiveInlining)]
    public static V SelectLess(V word, V threshold, V x, V y) =>
        Vector512.ConditionalSelect(Vector512.LessThan(word.AsInt64(), threshold.AsInt64()), x.AsInt64(), y.AsInt64())
            .AsDouble();

    [MethodImpl(AggressiveInlining)]
    public static V SubtractIfLess(V word, V threshold, V x, V y) =>
        Vector512.ConditionalSelect(LessWords(word, threshold), x - y, V.Zero);
}
