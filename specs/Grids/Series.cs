namespace FtlOrleans.Specs;

/// <summary>The distinct values given for one key, in the order typed. A long range is never expanded.</summary>
internal sealed class Series
{
    private const int LongestExpanded = 1024;

    /// <summary>The quantile that stands in for a distribution. Nobody types it, so it equals no other value.</summary>
    private const double StandInShare = 0.4142135623730951;

    /// <summary>Null for a long range.</summary>
    private readonly double[]? values;
    private Series? extremes;

    public Series(Place place, double[] values)
    {
        Place = place;
        Count = values.Length;
        this.values = values;
    }

    public Series(Place place, NumberRange range)
    {
        Place = place;
        Count = range.Count;
        Range = range;
        values = Count <= LongestExpanded ? [.. Values] : null;
    }

    /// <summary>A distribution counts as one value, which <see cref="SampledGrid"/> replaces with its draws.</summary>
    public Series(Place place, UncertainInput uncertain)
        : this(place, [uncertain.Distribution.Quantile(StandInShare)])
    {
        Uncertain = uncertain;
        extremes = new(place, [uncertain.Distribution.Low, uncertain.Distribution.High]);
    }

    /// <summary>Where it was typed.</summary>
    public Place Place { get; }

    /// <summary>False for a default.</summary>
    public bool IsTyped => Place.Source is not null;

    public int Count { get; }

    /// <summary>The range that it was typed as, if any.</summary>
    public NumberRange? Range { get; }

    /// <summary>The distribution that it was typed as, if any.</summary>
    public UncertainInput? Uncertain { get; }

    public IEnumerable<double> Values => values ?? Enumerable.Range(0, Count).Select(index => Range![index]);

    /// <summary>The least and the greatest value, and the least above 0, since 0 often switches a term off.</summary>
    public Series Extremes
    {
        get
        {
            extremes ??= Count <= 2 ? this : FindExtremes();
            return extremes;
        }
    }

    public double this[int index] => values is null ? Range![index] : values[index];

    /// <summary>The index of the value 0, or −1, on an axis that is never negative.</summary>
    public int IndexOfZero()
    {
        if (values is not null)
        {
            return Array.IndexOf(values, 0);
        }

        // In a range, 0 can only be an end.
        if (this[0] == 0)
        {
            return 0;
        }

        return this[Count - 1] == 0 ? Count - 1 : -1;
    }

    private Series FindExtremes()
    {
        double[] candidates = values ?? [this[0], this[1], this[Count - 2], this[Count - 1]];
        double leastPositive = candidates.Where(value => value > 0).DefaultIfEmpty(candidates[0]).Min();
        double[] found = [candidates.Min(), leastPositive, candidates.Max()];
        return new(Place, [.. found.Distinct()]);
    }
}
