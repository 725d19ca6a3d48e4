using System.Runtime.CompilerServices;

namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// Counter-based randomness. A draw is a hash of a vehicle's key plus a counter, so there is no generator state to save,
/// and runs that differ only in their parameters share their noise. Keys and counters come from SplitMix64.
/// </summary>
internal readonly struct Noise(ulong seed, int replicate)
{
    private const ulong Golden = 0x9e3779b97f4a7c15;

    private readonly ulong stream = Derive(Mix(seed + Golden), (ulong)replicate);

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
    public static double Uniform(ulong key, ulong counter) => ((long)(Mix(key + counter) >> 12) + 0.5) * (1.0 / (1L << 52));

    /// <summary>The <paramref name="index"/>th of a sequence of unrelated words.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Derive(ulong parent, ulong index) => Mix(parent + ((index + 1) * Golden));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Mix(ulong word)
    {
        word = (word ^ (word >> 30)) * 0xbf58476d1ce4e5b9;
        word = (word ^ (word >> 27)) * 0x94d049bb133111eb;
        return word ^ (word >> 31);
    }

    public ulong Counter(Purpose purpose, long step = 0) => Derive(Derive(stream, (ulong)purpose), (ulong)step);
}
