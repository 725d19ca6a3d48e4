using System.Runtime.CompilerServices;

namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// A flux q of any shape over the range of a solution. Sampling finds its turning points, its inflections and its
/// fastest wave. With them it gives Godunov's flux between a left state l and a right state r:
/// <code>F(l, r) = the least q on [l, r] if l ≤ r, and the greatest q on [r, l] otherwise</code>
/// </summary>
internal sealed class ScalarFlux
{
    private const int Samples = 2048;

    /// <summary>A narrower range is widened to this for sampling, which keeps slopes above rounding.</summary>
    private const double LeastWidth = 1e-3;

    /// <summary>A change of slope under this share of the steepest slope is taken for rounding.</summary>
    private const double BendNoise = 1e-7;

    private const int TernarySearchRounds = 50;

    private readonly Func<double, double> flux;
    private readonly (double At, double Flux)[] turningPoints;
    private readonly double[] inflections;
    private readonly bool risesFirst;

    public ScalarFlux(Func<double, double> flux, double low, double high)
    {
        this.flux = flux;
        Low = low;
        High = high;

        double[] places = SamplePlaces(low, high);
        double[] values = [.. places.Select(flux)];
        double[] slopes = [.. Differences(values).Zip(Differences(places), (rise, run) => rise / run)];
        double[] bends = [.. Differences(slopes)];
        FastestWave = slopes.Max(Math.Abs);
        risesFirst = Array.Find(slopes, slope => slope != 0) >= 0;

        // Slope i lies between samples i and i + 1, and bend i at sample i + 1.
        turningPoints =
        [
            .. SignChanges(slopes, noise: 0).Select(change =>
                TurningPoint(places[change.Before], places[change.After + 1], isPeak: slopes[change.Before] > 0)),
        ];
        inflections =
        [
            .. SignChanges(bends, BendNoise * FastestWave).Select(change =>
                (places[change.Before + 1] + places[change.After + 1]) / 2),
        ];
    }

    public double Low { get; }

    public double High { get; }

    /// <summary>max |q'| over the whole range: between two cells' values a wave may be faster than at both.</summary>
    public double FastestWave { get; }

    /// <summary>The flux of the exact solution of the Riemann problem between two states.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Godunov(double left, double right)
    {
        double Extreme(double one, double other) =>
            left < right ? double.MinNumber(one, other) : double.MaxNumber(one, other);

        double low = double.MinNative(left, right);
        double high = double.MaxNative(left, right);
        double extremeInside = double.NaN;
        bool rises = risesFirst;
        foreach (var (at, value) in turningPoints)
        {
            // Each turning point below the states flips the direction of the flux.
            rises ^= at <= low;
            if (low < at && at < high)
            {
                extremeInside = Extreme(extremeInside, value);
            }
        }

        // With no turning point between the states the flux is monotone there, and the upwind state decides.
        if (double.IsNaN(extremeInside))
        {
            return flux(rises ? left : right);
        }

        return Extreme(extremeInside, Extreme(flux(left), flux(right)));
    }

    /// <summary>Whether an inflection lies between two states.</summary>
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

    /// <summary>Samples crowd at the low end, where a large a puts the peak.</summary>
    private static double[] SamplePlaces(double low, double high)
    {
        double width = Math.Max(high - low, LeastWidth);
        double Place(int sample) => low + (width * sample * (sample + 64) / (Samples * (Samples + 64.0)));
        return [.. Enumerable.Range(0, Samples + 1).Select(Place)];
    }

    private static IEnumerable<double> Differences(double[] values) =>
        values.Zip(values.Skip(1), (before, after) => after - before);

    /// <summary>Each pair of indices between which the values change sign, skipping those within the noise.</summary>
    private static IEnumerable<(int Before, int After)> SignChanges(double[] values, double noise)
    {
        int[] clear = [.. Enumerable.Range(0, values.Length).Where(i => Math.Abs(values[i]) > noise)];
        return clear.Zip(clear.Skip(1)).Where(pair => (values[pair.First] > 0) != (values[pair.Second] > 0));
    }

    /// <summary>The peak or trough between two places, by ternary search.</summary>
    private (double At, double Flux) TurningPoint(double from, double to, bool isPeak)
    {
        for (int i = 0; i < TernarySearchRounds; i++)
        {
            double third = (to - from) / 3;
            bool rises = flux(from + third) < flux(to - third);
            if (rises == isPeak)
            {
                from += third;
            }
            else
            {
                to -= third;
            }
        }

        return (from, flux(from));
    }
}
