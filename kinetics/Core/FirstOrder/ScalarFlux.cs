using System.Runtime.CompilerServices;

namespace FtlOrleans.Kinetics.Core;

/// <summary>A flux of any shape over the range of a solution, with its turning points, its inflections and its fastest wave.</summary>
internal sealed class ScalarFlux
{
    private const int Samples = 2048;

    private readonly Func<double, double> flux;
    private readonly (double At, double Flux)[] turns;
    private readonly double[] inflections;
    private readonly bool risesFirst;

    public ScalarFlux(Func<double, double> flux, double low, double high)
    {
        (this.flux, Low, High) = (flux, low, high);

        // Samples crowd at the low end, where a large a puts the peak. The least width keeps slopes above rounding.
        double width = Math.Max(high - low, 1e-3);
        double At(int sample) => low + (width * sample * (sample + 64) / (Samples * (Samples + 64.0)));

        double[] values = [.. Enumerable.Range(0, Samples + 1).Select(sample => flux(At(sample)))];
        double[] slopes = [.. Enumerable.Range(0, Samples).Select(i => (values[i + 1] - values[i]) / (At(i + 1) - At(i)))];
        double[] bends = [.. slopes.Zip(slopes.Skip(1), (before, after) => after - before)];
        FastestWave = slopes.Max(Math.Abs);
        risesFirst = Array.Find(slopes, slope => slope != 0) >= 0;
        turns = [.. SignChanges(slopes, 0).Select(change => Turn(At(change.Before), At(change.After + 1), slopes[change.Before] > 0))];
        inflections = [.. SignChanges(bends, 1e-7 * FastestWave).Select(change => (At(change.Before + 1) + At(change.After + 1)) / 2)];
    }

    public double Low { get; }

    public double High { get; }

    /// <summary>max |q'| over the whole range: between two cells' values there may be a faster wave than at either.</summary>
    public double FastestWave { get; }

    /// <summary>The flux of the exact Riemann solution: the least between the two states if they rise, else the greatest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Godunov(double left, double right)
    {
        double low = double.MinNative(left, right), high = double.MaxNative(left, right), best = double.NaN;
        bool rises = risesFirst;
        double Better(double one, double other) => left < right ? double.MinNumber(one, other) : double.MaxNumber(one, other);

        foreach (var (at, value) in turns)
        {
            rises ^= at <= low;
            best = low < at && at < high ? Better(best, value) : best;
        }

        return double.IsNaN(best) ? flux(rises ? left : right) : Better(best, Better(flux(left), flux(right)));
    }

    public bool ChangesConvexity(double low, double high)
    {
        foreach (double at in inflections)
        {
            if (low < at && at < high)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Each pair of places between which the values change sign, passing over those within the noise.</summary>
    private static IEnumerable<(int Before, int After)> SignChanges(double[] values, double noise)
    {
        int[] clear = [.. Enumerable.Range(0, values.Length).Where(i => Math.Abs(values[i]) > noise)];
        return clear.Zip(clear.Skip(1)).Where(pair => (values[pair.First] > 0) != (values[pair.Second] > 0));
    }

    /// <summary>The peak or trough between two places, by ternary search.</summary>
    private (double At, double Flux) Turn(double from, double to, bool isPeak)
    {
        for (int i = 0; i < 50; i++)
        {
            double third = (to - from) / 3;
            (from, to) = (flux(from + third) < flux(to - third)) == isPeak ? (from + third, to) : (from, to - third);
        }

        return (from, flux(from));
    }
}
