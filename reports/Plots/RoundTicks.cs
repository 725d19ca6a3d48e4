using System.Globalization;

namespace FtlOrleans.Reports;

/// <summary>Chooses about six round values to mark on an axis, such as 0, 0.2, 0.4 or 1, 10, 100.</summary>
internal static class RoundTicks
{
    private const int MostLinearTicks = 9;

    /// <summary>Multiples of 1, 2 or 5 times a power of ten. The first may lie below the range.</summary>
    public static double[] Linear(double from, double to)
    {
        double roughStep = (to - from) / 6.5;
        double unit = double.Exp10(Math.Floor(Math.Log10(roughStep)));
        int unitsPerStep = (roughStep / unit) switch
        {
            <= 1 => 1,
            <= 2 => 2,
            <= 5 => 5,
            _ => 10,
        };
        double step = unit * unitsPerStep;
        double firstMultiple = Math.Floor(from / step);
        return Enumerable.Range(0, MostLinearTicks)
            .Select(i => (firstMultiple + i) * step)
            .Where(value => value <= to + step / 1000)
            .ToArray();
    }

    /// <summary>Powers of ten between two exponents, or finer ticks where the range holds too few powers.</summary>
    public static double[] Logarithmic(double lowExponent, double highExponent)
    {
        double decades = highExponent - lowExponent;
        if (decades < 0.8)
        {
            return Linear(double.Exp10(lowExponent), double.Exp10(highExponent));
        }

        int stride = (int)Math.Ceiling(decades / 6);
        int first = (int)Math.Floor(lowExponent);
        int last = (int)Math.Ceiling(highExponent);
        double[] leadingDigits = decades <= 2.3 ? [1, 2, 5] : [1];
        return Enumerable.Range(first, last - first + 1)
            .Where(exponent => exponent % stride == 0)
            .SelectMany(exponent => leadingDigits.Select(digit => digit * double.Exp10(exponent)))
            .ToArray();
    }

    /// <summary>Writes all the ticks in one notation: plain, or scientific if plain would need many zeros.</summary>
    public static IEnumerable<(double Value, string Text)> Labelled(double[] values)
    {
        bool isPlain = values.Max(Math.Abs) is >= 1e-3 and < 1e6
            && values.All(value => value == 0 || Math.Abs(value) > 0.9e-4);
        string format = isPlain ? "0.#############" : "0.############e0";
        string Text(double value) =>
            value == 0 ? "0" : value.ToString(format, CultureInfo.InvariantCulture).Replace('-', '−');

        return values.Select(value => (value, Text(value)));
    }
}
