using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace FtlOrleans.Kinetics.Core;

/// <summary>The tests and choices of a <see cref="Formula"/> that are more than one vector operation.</summary>
internal static class LaneLogic<TLanes, T>
    where TLanes : ILanes<T>
{
    /// <summary>A mask as a number: 1 where it is set, else 0.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T OneWhere(T mask) => TLanes.And(mask, TLanes.All(1));

    [MethodImpl(AggressiveInlining)]
    public static T NotEqual(T x, T y) => TLanes.Xor(TLanes.Equal(x, y), TLanes.All(ulong.MaxValue.AsLane()));

    /// <summary><see cref="Operation.If"/> on a number. Only a NaN differs from itself, and it is passed on.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T If(T test, T yes, T no) =>
        TLanes.Select(TLanes.Equal(test, test), TLanes.Select(TLanes.Equal(test, TLanes.All(0)), no, yes), test);
}
