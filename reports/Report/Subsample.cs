namespace FtlOrleans.Reports;

/// <summary>Chooses a few of many, so that plots and tables stay readable.</summary>
public static class Subsample
{
    /// <summary>At most this many items, evenly spaced, with the first and the last.</summary>
    public static List<T> Evenly<T>(IReadOnlyList<T> items, int most) =>
        Indices(items.Count, most).ConvertAll(index => items[index]);

    /// <summary>At most this many indices below the count. Three of ten are 0, 5 and 9.</summary>
    public static List<int> Indices(int count, int most)
    {
        int kept = Math.Min(most, count);
        if (kept == 1)
        {
            return [0];
        }

        int gaps = kept - 1;
        List<int> indices = new(kept);
        for (long i = 0; i < kept; i++)
        {
            // Half the divisor makes the division round to the nearest index.
            indices.Add((int)(((i * (count - 1)) + (gaps / 2)) / gaps));
        }

        return indices;
    }
}
