using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>Ways to choose a few of many, so that plots and tables stay readable.</summary>
public static class Picking
{
    /// <summary>At most this many items, evenly spaced, with the first and the last.</summary>
    public static List<T> Evenly<T>(IReadOnlyList<T> items, int most)
    {
        int count = Math.Min(most, items.Count);
        List<T> picked = new(count);
        for (long i = 0; i < count; i++)
        {
            picked.Add(items[count == 1 ? 0 : (int)(((i * (items.Count - 1)) + ((count - 1) / 2)) / (count - 1))]);
        }

        return picked;
    }

    /// <summary>The distinct values of an axis in these rows: numbers ascending, words as they come.</summary>
    public static List<AxisValue> ValuesOf(this IEnumerable<PointRow> rows, Parameter axis) =>
        [.. rows.Select(row => row[axis]).Where(value => value != default).Distinct().OrderBy(value => value.Number)];
}
