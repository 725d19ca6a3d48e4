namespace FtlOrleans.Specs;

/// <summary>The distinct values given for one key, in the order typed. A long range is never expanded.</summary>
public sealed class Series
{
    private const int LongestExpanded = 1024;

    private readonly double[]? values;
    private Series? extremes;

    public Series(Place place, double[] values) => (Place, this.values, Count) = (place, values, values.Length);

    public Series(Place place, NumberRange range)
    {
        (Place, Range, Count) = (place, range, range.Count);
        values = Count <= LongestExpanded ? [.. Values] : null;
    }

    public Place Place { get; }

    /// <summary>False for a default.</summary>
    public bool IsTyped => Place.Source is not null;

    public int Count { get; }

    /// <summary>The range that it was typed as, if any.</summary>
    public NumberRange? Range { get; }

    public IEnumerable<double> Values => values ?? Enumerable.Range(0, Count).Select(index => Range![index]);

    /// <summary>The least and the greatest value, and the least above 0, since 0 often switches a term off.</summary>
    public Series Extremes => Count <= 2 ? this : extremes ??= FindExtremes();

    public double this[int index] => values is null ? Range![index] : values[index];

    /// <summary>The index of the value 0, or −1. No axis is negative, so in a range it is an end.</summary>
    public int IndexOfZero() => values is not null ? Array.IndexOf(values, 0) : this[0] == 0 ? 0 : this[Count - 1] == 0 ? Count - 1 : -1;

    private Series FindExtremes()
    {
        double[] candidates = values ?? [this[0], this[1], this[Count - 2], this[Count - 1]];
        return new(Place, [.. new[] { candidates.Min(), candidates.Where(value => value > 0).Min(), candidates.Max() }.Distinct()]);
    }
}
