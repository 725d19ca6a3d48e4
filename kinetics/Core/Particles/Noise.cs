using System.Runtime.CompilerServices;

namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// Counter-based randomness. A draw is a hash of a vehicle's key plus a counter, so there is no generator state to
/// save, and runs that differ only in their parameters share their noise. Keys and counters come from SplitMix64
/// (Steele, Lea and Flood, OOPSLA 2014).
/// </summary>
internal readonly struct Noise(ulong seed, int replicate)
{
    /// <summary>2⁶⁴ over the golden ratio: the stride of SplitMix64.</summary>
    public const ulong Golden = 0x9e3779b97f4a7c15;

    private const ulong FirstFactor = 0xbf58476d1ce4e5b9;
    private const ulong SecondFactor = 0x94d049bb133111eb;

    private readonly ulong stream = Derive(Mix(seed + Golden), (ulong)replicate);

    /// <summary>What a counter is for. The numbers go into every draw, so add at the end only.</summary>
    internal enum Purpose : ulong
    {
        Vehicle,
        Position,
        Headway,
        Sweep,
        Leader,
        Hop,
        Redraw,
        Arrivals,
    }

    /// <summary>A number in (0, 1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Uniform(ulong key, ulong counter)
    {
        long top52Bits = (long)(Mix(key + counter) >> 12);
        return (top52Bits + 0.5) * (1.0 / (1L << 52));
    }

    /// <summary>The <paramref name="index"/>th of a sequence of unrelated words.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Derive(ulong parent, ulong index) => Mix(SeedOf(parent, index));

    /// <summary>What <see cref="Derive"/> mixes. The next index's is greater by <see cref="Golden"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong SeedOf(ulong parent, ulong index) => parent + ((index + 1) * Golden);

    /// <summary>The output function of SplitMix64.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Mix(ulong word)
    {
        word = (word ^ (word >> 30)) * FirstFactor;
        word = (word ^ (word >> 27)) * SecondFactor;
        return word ^ (word >> 31);
    }

    /// <summary><see cref="Uniform(ulong, ulong)"/> for each key of a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Uniform<TLanes, T>(T key, T counter)
        where TLanes : ILanes<T>
    {
        // The bits become the fraction of a number from 1 to 2, which spares a conversion.
        const double OneLessHalfAStep = 1 - (1.0 / (1L << 53));
        T top52Bits = TLanes.ShiftRight(Mix<TLanes, T>(TLanes.AddWords(key, counter)), 12);
        return TLanes.Subtract(TLanes.Or(TLanes.All(1), top52Bits), TLanes.All(OneLessHalfAStep));
    }

    /// <summary><see cref="Mix(ulong)"/> for each word of a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Mix<TLanes, T>(T word)
        where TLanes : ILanes<T>
    {
        word = TLanes.MultiplyWords(TLanes.Xor(word, TLanes.ShiftRight(word, 30)), TLanes.All(FirstFactor.AsLane()));
        word = TLanes.MultiplyWords(TLanes.Xor(word, TLanes.ShiftRight(word, 27)), TLanes.All(SecondFactor.AsLane()));
        return TLanes.Xor(word, TLanes.ShiftRight(word, 31));
    }

    /// <summary>The word that this run adds to its vehicles' keys, for one purpose in one step.</summary>
    public ulong Counter(Purpose purpose, long step = 0) => Derive(Derive(stream, (ulong)purpose), (ulong)step);
}
