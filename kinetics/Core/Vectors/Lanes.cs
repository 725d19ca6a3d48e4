using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// The arithmetic of one vector width, so that a formula is written once. Each lane is 64 bits, read as a double or, by the
/// word operations, as an integer. Every operation is exactly rounded, which makes all widths give the same bits.
/// </summary>
internal interface ILanes<T>
{
    static abstract int Count { get; }

    static abstract T All(double value);
    static abstract T Load(ref double source, nuint index);
    static abstract void Store(T value, ref double target, nuint index);
    static abstract T Add(T x, T y);
    static abstract T Subtract(T x, T y);
    static abstract T Multiply(T x, T y);
    static abstract T Divide(T x, T y);
    static abstract T MultiplyAdd(T x, T y, T addend);
    static abstract T Less(T x, T y);
    static abstract T Select(T mask, T x, T y);

    /// <summary>One bit for each lane of a mask.</summary>
    static abstract ulong MaskBits(T mask);
    static abstract T And(T x, T y);
    static abstract T Or(T x, T y);
    static abstract T Xor(T x, T y);
    static abstract T ShiftRight(T word, int bits);
    static abstract T ShiftLeft(T word, int bits);
    static abstract T AddWords(T x, T y);

    /// <summary>Multiplies each 32-bit half by its own factor.</summary>
    static abstract T MultiplyHalves(T word, T factors);

    /// <summary>Compares signed words.</summary>
    static abstract T LessWords(T x, T y);
}

/// <summary>A loop that <see cref="Lanes"/> runs at the widest accelerated width.</summary>
internal interface ILoop
{
    void Run<TLanes, T>()
        where TLanes : ILanes<T>;
}

internal static class Lanes
{
    /// <summary>The slots that a loop may read and write past the last vehicle, in place of a scalar tail.</summary>
    public const int Padding = 8;

    public static void Run<TLoop>(ref TLoop loop)
        where TLoop : ILoop, allows ref struct
    {
        if (Vector512.IsHardwareAccelerated)
        {
            loop.Run<Lanes512, Vector512<double>>();
        }
        else if (Vector256.IsHardwareAccelerated)
        {
            loop.Run<Lanes256, Vector256<double>>();
        }
        else if (Vector128.IsHardwareAccelerated)
        {
            loop.Run<Lanes128, Vector128<double>>();
        }
        else
        {
            loop.Run<ScalarLanes, double>();
        }
    }

    [MethodImpl(AggressiveInlining)]
    public static ulong Bits(this double lane) => BitConverter.DoubleToUInt64Bits(lane);

    [MethodImpl(AggressiveInlining)]
    public static double AsLane(this ulong word) => BitConverter.UInt64BitsToDouble(word);
}
