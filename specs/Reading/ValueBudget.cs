namespace FtlOrleans.Specs;

/// <summary>Keeps the number of a spec's values within the limits: for each key, and for all keys together.</summary>
internal sealed class ValueBudget(Problems problems)
{
    private long spent;

    /// <summary>Whether one key may have so many values. If not, that is reported.</summary>
    public bool CheckCount(Place place, Quantity quantity, double count, int limit)
    {
        if (count <= limit)
        {
            return true;
        }

        problems.Error(place,
            $"{quantity.Name} has {TypedNumber.ShowCount(count)} values, past the limit of {limit:N0}. Use fewer.");
        return false;
    }

    /// <summary>Counts values toward the whole spec's limit, past which the reading stops.</summary>
    public void Spend(Place place, int values)
    {
        spent += values;
        if (spent > Limits.Values)
        {
            throw problems.Fatal(place,
                $"the lists and ranges together pass the limit of {Limits.Values:N0} values. Split the sweep.");
        }
    }
}
