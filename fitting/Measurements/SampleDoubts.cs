using System.Globalization;

namespace FtlOrleans.Fitting;

/// <summary>Finds values that were fitted, but that look like something else than what was asked for.</summary>
internal static class SampleDoubts
{
    private const int LeastPile = 3;

    /// <summary>How many times larger, or more common, the largest spacing must be than the next ones.</summary>
    private const int StandsOut = 3;

    private const int ValuesCompared = 5;

    /// <summary>Time headways are a few seconds, and in any usual unit a speed is many times that number.</summary>
    private const double LongestTimeHeadway = 5;

    public static IEnumerable<string> Of(TrafficSample sample, Column headway, Column? speed)
    {
        if (HasPlaceholder(sample, out int rows))
        {
            string share = rows == 1 ? "1 row has" : $"{rows:N0} rows share";
            double largest = sample.Spacings[^1];
            yield return $"{share} the largest value of {headway.Name}, {largest}, which stands apart from the rest. "
                + $"If it is a placeholder for no leader, leave it out with --missing {largest}.";
        }

        if (speed is null)
        {
            yield break;
        }

        double fastest = sample.Speeds.Max();
        if (IsMark(fastest) && fastest > StandsOut * sample.Speeds.Average())
        {
            yield return $"the largest value of {speed.Name} is {fastest}. "
                + $"If it is a placeholder, leave it out with --missing {fastest}.";
        }

        double median = sample.Quantile(0.5);
        if (headway is { Unit: null, IsTime: false }
            && ColumnNames.MayBeTime(headway.Name)
            && median < LongestTimeHeadway
            && sample.Speeds.Average() > LongestTimeHeadway * median)
        {
            yield return $"{headway.Name} was fitted as a distance, but with a median of {median:g3} it looks like a "
                + "time. If so, multiply it by the speed. If not, add its unit to its name, as in headway (m).";
        }
    }

    /// <summary>Whether the largest spacing is far above the others, or is a value at which rows pile up.</summary>
    private static bool HasPlaceholder(TrafficSample sample, out int rows)
    {
        var top = LargestValues(sample).Take(1 + ValuesCompared).ToList();
        var (largest, next) = (top[0], top[1]);
        rows = largest.Rows;
        bool isFar = largest.Value >= StandsOut * next.Value && (rows > 1 || IsMark(largest.Value));
        bool isPile = rows >= LeastPile && rows >= StandsOut * top.Skip(1).Max(value => value.Rows);
        return isFar || isPile;
    }

    /// <summary>The different spacings from the largest down, each with its number of rows.</summary>
    private static IEnumerable<(double Value, int Rows)> LargestValues(TrafficSample sample)
    {
        int end = sample.Rows;
        while (end > 0)
        {
            double value = sample.Spacings[end - 1];
            int start = sample.CountBelow(value);
            yield return (value, end - start);
            end = start;
        }
    }

    /// <summary>Whether programs write a number where there is none: 999, 1000, 9999.99, or one that is vast.</summary>
    private static bool IsMark(double value)
    {
        string digits = value.ToString("0.##", CultureInfo.InvariantCulture);
        return value >= 1e6 || (value >= 999 && (digits.Trim('9', '.') == "" || digits.TrimEnd('0') == "1"));
    }
}
