using System.Globalization;
using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>
/// Values evenly spaced, or evenly in their logarithm, with both ends included. They are worked out in decimal, so
/// that the fourth of 0, 0.1, ... is the 0.3 that a user would type, and the same on every processor.
/// </summary>
internal sealed class NumberRange
{
    // The finest steps that can be told apart: in the logarithm, as a share of the larger end, and in decimal.
    private const double SmallestLogStep = 1e-12;
    private const double SmallestRelativeStep = 1e-13;
    private const double SmallestStep = 1e-20;

    private const int NewtonSteps = 3;

    private readonly decimal low;
    private readonly decimal high;

    /// <summary>Between neighbours in a logarithmic range.</summary>
    private readonly decimal ratio;

    public NumberRange(double from, double to, int count, bool logarithmic)
    {
        From = from;
        To = to;
        Count = count;
        Logarithmic = logarithmic;
        low = ToDecimal(Math.Min(from, to));
        high = ToDecimal(Math.Max(from, to));
        if (logarithmic && count > 2)
        {
            ratio = Root(high / low, count - 1);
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
            if (index == 0)
            {
                return From;
            }

            if (index == Count - 1)
            {
                return To;
            }

            int stepsFromLow = From < To ? index : Count - 1 - index;
            decimal value = Logarithmic
                ? low * Power(ratio, stepsFromLow)
                : low + ((high - low) * stepsFromLow / (Count - 1));
            return ToDouble(value);
        }
    }

    /// <summary>Whether a range can be worked out, with neighbours that differ well within a double's digits.</summary>
    public static bool IsResolvable(double from, double to, double count, bool logarithmic)
    {
        double low = Math.Min(from, to);
        double high = Math.Max(from, to);
        double magnitude = Math.Max(-low, high);
        if (magnitude > ValueRange.Largest)
        {
            return false;
        }

        if (logarithmic)
        {
            return low >= ValueRange.Smallest && Math.Log(high / low) / (count - 1) >= SmallestLogStep;
        }

        return (high - low) / (count - 1) >= Math.Max(SmallestRelativeStep * magnitude, SmallestStep);
    }

    /// <summary>The decimal that was typed for a double: the shortest that reads back as it.</summary>
    public static decimal ToDecimal(double value)
    {
        string shortest = value.ToString("R", CultureInfo.InvariantCulture);
        return decimal.Parse(shortest, NumberStyles.Float, CultureInfo.InvariantCulture);
    }

    /// <summary>The nearest double. A cast may miss it by one bit.</summary>
    public static double ToDouble(decimal value)
    {
        Span<char> text = stackalloc char[32];
        value.TryFormat(text, out int length, provider: CultureInfo.InvariantCulture);

        // Adding 0 turns −0 into 0.
        return double.Parse(text[..length], CultureInfo.InvariantCulture) + 0.0;
    }

    /// <summary>Newton's method takes the root to 27 digits, which leaves no trace of this platform's Pow.</summary>
    private static decimal Root(decimal value, int degree)
    {
        decimal root = (decimal)Math.Pow((double)value, 1.0 / degree);
        for (int step = 0; step < NewtonSteps; step++)
        {
            root *= 1 + (((value / Power(root, degree)) - 1) / degree);
        }

        return root;
    }

    private static decimal Power(decimal value, int exponent)
    {
        decimal half = exponent > 1 ? Power(value, exponent / 2) : 1;
        return exponent % 2 == 0 ? half * half : half * half * value;
    }
}
