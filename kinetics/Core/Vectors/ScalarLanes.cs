using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace FtlOrleans.Kinetics.Core;

/// <summary>One lane: plain doubles, for one value or for a processor without vectors.</summary>
internal readonly struct ScalarLanes : ILanes<double>
{
    public static int Count => 1;

    [MethodImpl(AggressiveInlining)]
    public static double All(double value) => value;

    [MethodImpl(AggressiveInlining)]
    public static double Load(ref double source, nuint index) => Unsafe.Add(ref source, index);

    [MethodImpl(AggressiveInlining)]
    public static void Store(double value, ref double target, nuint index) => Unsafe.Add(ref target, index) = value;

    [MethodImpl(AggressiveInlining)]
    public static double Add(double x, double y) => x + y;

    [MethodImpl(AggressiveInlining)]
    public static double Subtract(double x, double y) => x - y;

    [MethodImpl(AggressiveInlining)]
    public static double Multiply(double x, double y) => x * y;

    [MethodImpl(AggressiveInlining)]
    public static double Divide(double x, double y) => x / y;

    [MethodImpl(AggressiveInlining)]
    public static double MultiplyAdd(double x, double y, double addend) => Math.FusedMultiplyAdd(x, y, addend);

    [MethodImpl(AggressiveInlining)]
    public static double Sqrt(double x) => Math.Sqrt(x);

    [MethodImpl(AggressiveInlining)]
    public static double Floor(double x) => Math.Floor(x);

    [MethodImpl(AggressiveInlining)]
    public static double Min(double x, double y) => Math.Min(x, y);

    [MethodImpl(AggressiveInlining)]
    public static double Max(double x, double y) => Math.Max(x, y);

    [MethodImpl(AggressiveInlining)]
    public static double Less(double x, double y) => Mask(x < y);

    [MethodImpl(AggressiveInlining)]
    public static double LessOrEqual(double x, double y) => Mask(x <= y);

    [MethodImpl(AggressiveInlining)]
    public static double Equal(double x, double y) => Mask(x == y);

    [MethodImpl(AggressiveInlining)]
    public static double Select(double mask, double x, double y) => mask.Bits() != 0 ? x : y;

    [MethodImpl(AggressiveInlining)]
    public static ulong MaskBits(double mask) => mask.Bits() >> 63;

    [MethodImpl(AggressiveInlining)]
    public static double And(double x, double y) => (x.Bits() & y.Bits()).AsLane();

    [MethodImpl(AggressiveInlining)]
    public static double Or(double x, double y) => (x.Bits() | y.Bits()).AsLane();

    [MethodImpl(AggressiveInlining)]
    public static double Xor(double x, double y) => (x.Bits() ^ y.Bits()).AsLane();

    [MethodImpl(AggressiveInlining)]
    public static double ShiftRight(double word, int bits) => (word.Bits() >> bits).AsLane();

    [MethodImpl(AggressiveInlining)]
    public static double ShiftLeft(double word, int bits) => (word.Bits() << bits).AsLane();

    [MethodImpl(AggressiveInlining)]
    public static double AddWords(double x, double y) => (x.Bits() + y.Bits()).AsLane();

    [MethodImpl(AggressiveInlining)]
    public static double MultiplyWords(double x, double y) => (x.Bits() * y.Bits()).AsLane();

    [MethodImpl(AggressiveInlining)]
    public static double LessWords(double x, double y) => Mask((long)x.Bits() < (long)y.Bits());

    [MethodImpl(AggressiveInlining)]
    public static double SelectLess(double word, double threshold, double x, double y) =>
        Select(LessWords(word, threshold), x, y);

    [MethodImpl(AggressiveInlining)]
    public static double SubtractIfLess(double word, double threshold, double x, double y) =>
        And(LessWords(word, threshold), x - y);

    [MethodImpl(AggressiveInlining)]
    public static double MultiplyHalves(double word, double factors)
    {
        ulong high = ((word.Bits() >> 32) * (factors.Bits() >> 32)) << 32;
        uint low = (uint)(word.Bits() * factors.Bits());
        return (high | low).AsLane();
    }

    [MethodImpl(AggressiveInlining)]
    public static double JoinHalves(double high, double low) => ((high.Bits() >> 32 << 32) | (uint)low.Bits()).AsLane();

    private static double Mask(bool set) => (set ? ulong.MaxValue : 0).AsLane();
}
