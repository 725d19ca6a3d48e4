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
    private const ulong Golden = 0x9e3779b97f4a7c15;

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
    public static ulong Derive(ulong parent, ulong index) => Mix(parent + ((index + 1) * Golden));

    /// <summary>The output function of SplitMix64.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Mix(ulong word)
    {
        word = (word ^ (word >> 30)) * 0xbf58476d1ce4e5b9;
        word = (word ^ (word >> 27)) * 0x94d049bb133111eb;
        return word ^ (word >> 31);
    }

    /// <summary>The word that this run adds to its vehicles' keys, for one purpose in one step.</summary>
    public ulong Counter(Purpose purpose, long step = 0) => Derive(Derive(stream, (ulong)purpose), (ulong)step);
}
