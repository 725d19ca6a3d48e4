using System.Globalization;
using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>
/// Values evenly spaced, or evenly in their logarithm, with both ends included. They are worked out in decimal, so that
/// the fourth of 0, 0.1, ... is the 0.3 that a user would type, and the same on every processor.
/// </summary>
public sealed class NumberRange
{
    private readonly decimal low, high, ratio;

    public NumberRange(double from, double to, int count, bool logarithmic)
    {
        (From, To, Count, Logarithmic) = (from, to, count, logarithmic);
        (low, high) = (ToDecimal(Math.Min(from, to)), ToDecimal(Math.Max(from, to)));
        if (logarithmic && count > 2)
        {
            // Newton's method takes the root to 27 digits, which leaves no trace of this platform's Pow.
            ratio = (decimal)Math.Pow((double)(high / low), 1.0 / (count - 1));
            for (int pass = 0; pass < 3; pass++)
            {
                ratio *= 1 + (((high / low / Power(ratio, count - 1)) - 1) / (count - 1));
            }
        }
    }

    public double From { get; }

    public double To { get; }

    public int Count { get; }

    public bool Logarithmic { get; }

    public double this[int index]
    {
        get
        {
            int rank = From < To ? index : Count - 1 - index;
            return index == 0 ? From
                : index == Count - 1 ? To
                : ToDouble(Logarithmic ? low * Power(ratio, rank) : low + ((high - low) * rank / (Count - 1)));
        }
    }

    /// <summary>Whether such a range can be worked out, with neighbours that differ well within a double's digits.</summary>
    public static bool IsResolvable(double from, double to, double count, bool logarithmic)
    {
        double low = Math.Min(from, to), high = Math.Max(from, to);
        return logarithmic
            ? low >= ValueRange.Smallest && Math.Log(high / low) / (count - 1) >= 1e-12
            : (high - low) / (count - 1) >= Math.Max(1e-13 * high, 1e-20);
    }

    /// <summary>The decimal that was typed for a double: the shortest that reads back as it.</summary>
    public static decimal ToDecimal(double value) =>
        decimal.Parse(value.ToString("R", CultureInfo.InvariantCulture), NumberStyles.Float, CultureInfo.InvariantCulture);

    /// <summary>The nearest double. A cast may miss it by one bit.</summary>
    public static double ToDouble(decimal value)
    {
        Span<char> text = stackalloc char[32];
        value.TryFormat(text, out int length, provider: CultureInfo.InvariantCulture);
        return double.Parse(text[..length], CultureInfo.InvariantCulture) + 0.0;
    }

    private static decimal Power(decimal value, int exponent)
    {
        decimal half = exponent > 1 ? Power(value, exponent / 2) : 1;
        return exponent % 2 == 0 ? half * half : half * half * value;
    }
}
