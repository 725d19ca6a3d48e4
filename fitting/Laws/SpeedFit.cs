using System.Runtime.CompilerServices;
using FtlOrleans.Kinetics.Core;
using MathNet.Numerics.RootFinding;

namespace FtlOrleans.Fitting;

/// <summary>
/// The least-squares fit of v = V·s/(a+s), where V is the free speed. Where the best curve is a limit of that family,
/// <see cref="A"/> is 0 (a level line) or infinite (a line through the origin).
/// </summary>
public sealed record SpeedFit(double A, double FreeSpeed, double RSquared, double RootMeanSquareError)
{
    private const int Steps = 15;

    /// <summary>Whether the data determine a and V.</summary>
    public bool IsDetermined => A > 0 && double.IsFinite(A);

    // V·s is divided as a whole, which rounds differently from V times the model's speed.
    public double SpeedAt(double spacing) => FreeSpeed * spacing / (A + spacing);

    /// <summary>Fits the speeds to ascending spacings; null if they are all the same.</summary>
    public static SpeedFit? Of(ReadOnlyMemory<double> spacings, ReadOnlyMemory<double> speeds)
    {
        if (speeds.IsEmpty || !speeds.Span.ContainsAnyExcept(speeds.Span[0]))
        {
            return null;
        }

        // For a given a, the best V is linear. A scan of ln a over six decades around the median finds the peak, and
        // its slope refines it.
        double median = spacings.Span[spacings.Length / 2];
        Projection At(double step) => Project(spacings.Span, speeds.Span, median * Math.Exp(step / 2));
        int best = Enumerable.Range(-Steps, 2 * Steps + 1).MaxBy(step => At(step).Explained);
        double peak = best;
        bool isInside = Math.Abs(best) < Steps;
        if (isInside && Brent.TryFindRoot(step => At(step).Slope, best - 1, best + 1, 1e-9, 60, out double root))
        {
            peak = root;
        }

        var curve = new SpeedFit(median * Math.Exp(peak / 2), At(peak).FreeSpeed, 0, 0);
        var (total, residual) = curve.SquaredErrors(spacings.Span, speeds.Span);
        curve = curve with
        {
            RSquared = Math.Max(0, 1 - residual / total),
            RootMeanSquareError = Math.Sqrt(residual / speeds.Length),
        };
        if (isInside)
        {
            return curve;
        }

        return curve with { A = best < 0 ? 0 : double.PositiveInfinity };
    }

    // Optimised at once, so that the law of speed is inlined from the first pass over the rows.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Projection Project(ReadOnlySpan<double> spacings, ReadOnlySpan<double> speeds, double a)
    {
        // Each sum is named for the product that it adds up, of g = s/(a+s) and the measured speed v.
        double gv = 0;
        double gg = 0;
        double ggv = 0;
        double ggg = 0;
        for (int i = 0; i < spacings.Length; i++)
        {
            double g = TrafficLaws.Speed(spacings[i], a);
            gv += g * speeds[i];
            gg += g * g;
            ggv += g * g * speeds[i];
            ggg += g * g * g;
        }

        return new(gv / gg, gv / gg * gv, ggv / gv - ggg / gg);
    }

    private (double Total, double Residual) SquaredErrors(ReadOnlySpan<double> spacings, ReadOnlySpan<double> speeds)
    {
        double mean = 0;
        double total = 0;
        double residual = 0;
        for (int i = 0; i < speeds.Length; i++)
        {
            double fromMean = speeds[i] - mean;
            double fromCurve = speeds[i] - SpeedAt(spacings[i]);
            mean += fromMean / (i + 1);
            total += fromMean * (speeds[i] - mean);
            residual += fromCurve * fromCurve;
        }

        return (total, residual);
    }

    /// <summary>
    /// With g = s/(a+s): the best V, the sum of squares that V·g explains, and half the slope of its logarithm in ln a.
    /// </summary>
    private readonly record struct Projection(double FreeSpeed, double Explained, double Slope);
}
