using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace FtlOrleans.Kinetics.Core;

/// <summary>A loop that <see cref="Lanes"/> runs at the widest accelerated width.</summary>
internal interface ILoop
{
    void Run<TLanes, T>()
        where TLanes : ILanes<T>;
}

/// <summary>Picks the vector width that the processor has.</summary>
internal static class Lanes
{
    /// <summary>The slots that a loop may read and write past the last vehicle, in place of a scalar tail.</summary>
    public const int Padding = 32;

    [MethodImpl(AggressiveInlining)]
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

    /// <summary>A lane's 64 bits as a word.</summary>
    [MethodImpl(AggressiveInlining)]
    public static ulong Bits(this double lane) => BitConverter.DoubleToUInt64Bits(lane);

    /// <summary>A word's 64 bits as a lane.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double AsLane(this ulong word) => BitConverter.UInt64BitsToDouble(word);
}
