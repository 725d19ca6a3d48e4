namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// The draws behind the samples of uncertain inputs. A sample has two independent draws, A and B, of each input and of
/// the simulation's noise. The samples are dealt in turn to <see cref="Scramblings"/> copies of a Sobol' sequence, each
/// under its own nested scrambling (Owen, 1995), so the copies are independent and their spread gives an honest error.
/// No draw depends on the number of samples. Stored sweeps rest on these draws, so they must never change.
/// </summary>
public sealed class SampleDesign(int inputs, ulong seed)
{
    public const int Scramblings = 16;

    private const int Digits = DirectionNumbers.Digits;
    private const int FractionDigits = 52;

    private readonly uint[][] directions = [.. Enumerable.Range(0, 2 * inputs).Select(DirectionNumbers.Of)];
    private readonly ulong key = Noise.Mix(~seed);

    public static int ScramblingOf(int sample) => sample % Scramblings;

    /// <summary>A draw of an input, as the share of its distribution that lies below it: within (0, 1).</summary>
    public double ShareOf(int input, int sample, Draw draw)
    {
        int dimension = (2 * input) + (int)draw;
        uint digits = 0;
        for (int index = sample / Scramblings, k = 0; index > 0; index >>= 1, k++)
        {
            digits ^= (uint)(index & 1) * directions[dimension][k];
        }

        return Scramble(digits, Noise.Derive(Noise.Derive(key, (ulong)dimension), (ulong)ScramblingOf(sample)));
    }

    /// <summary>A draw of the noise. No two are the same, and each fits a column of whole numbers.</summary>
    public int SeedOf(int sample, Draw draw) => (int)((key + (2 * (ulong)sample) + (ulong)draw) & int.MaxValue);

    /// <summary>Flips each digit or not, by a hash of the digits before it. Those past the last are random.</summary>
    private static double Scramble(uint digits, ulong key)
    {
        // The leading 1 tells prefixes of different lengths apart.
        ulong marked = (1u << Digits) | digits;
        ulong flips = 0;
        for (int left = Digits; left > 0; left--)
        {
            flips = (flips << 1) | (Noise.Derive(key, marked >> left) >> 63);
        }

        const int Further = FractionDigits - Digits;
        ulong fraction = ((digits ^ flips) << Further) | (Noise.Derive(key, marked) >> (64 - Further));
        return (fraction + 0.5) / (1L << FractionDigits);
    }
}

/// <summary>One of a sample's two draws.</summary>
public enum Draw
{
    A,
    B,
}
