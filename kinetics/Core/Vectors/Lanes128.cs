using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;
using V = System.Runtime.Intrinsics.Vector128<double>;

namespace FtlOrleans.Kinetics.Core;

/// <summary>Two lanes: 128-bit vectors, as with SSE and NEON.</summary>
internal readonly struct Lanes128 : ILanes<V>
{
    public static int Count => 2;

    [MethodImpl(AggressiveInlining)]
    public static V All(double value) => Vector128.Create(value);

    [MethodImpl(AggressiveInlining)]
    public static V Load(ref double source, nuint index) => Vector128.LoadUnsafe(ref source, index);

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
    public static V MultiplyAdd(V x, V y, V addend) => Vector128.FusedMultiplyAdd(x, y, addend);

    [MethodImpl(AggressiveInlining)]
    public static V Sqrt(V x) => Vector128.Sqrt(x);

    [MethodImpl(AggressiveInlining)]
    public static V Floor(V x) => Vector128.Floor(x);

    [MethodImpl(AggressiveInlining)]
    public static V Min(V x, V y) => Vector128.Min(x, y);

    [MethodImpl(AggressiveInlining)]
    public static V Max(V x, V y) => Vector128.Max(x, y);

    [MethodImpl(AggressiveInlining)]
    public static V Less(V x, V y) => Vector128.LessThan(x, y);

    [MethodImpl(AggressiveInlining)]
    public static V LessOrEqual(V x, V y) => Vector128.LessThanOrEqual(x, y);

    [MethodImpl(AggressiveInlining)]
    public static V Equal(V x, V y) => Vector128.Equals(x, y);

    [MethodImpl(AggressiveInlining)]
    public static V Select(V mask, V x, V y) => Vector128.ConditionalSelect(mask, x, y);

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
        Vector128.ConditionalSelect(Vector128.Create<ulong>(uint.MaxValue).AsDouble(), low, high);

    [MethodImpl(AggressiveInlining)]
    public static V LessWords(V x, V y) => Vector128.LessThan(x.AsInt64(), y.AsInt64()).AsDouble();

    [MethodImpl(AggressiveInlining)]
    public static V SelectLess(V word, V threshold, V x, V y) => Select(LessWords(word, threshold), x, y);

    [MethodImpl(AggressiveInlining)]
    public static V SubtractIfLess(V word, V threshold, V x, V y) => And(LessWords(word, threshold), x - y);
}
