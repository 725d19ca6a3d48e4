namespace FtlOrleans.Silo;

/// <summary>
/// Holds one value that is costly to make, for all who ask. It is kept for fifty times as long as it takes to make, so
/// a cheap one is always fresh, and a costly one takes 2% of one core however many pages ask for it.
/// </summary>
internal sealed class ThrottledCache<T>(TimeProvider clock)
{
    private const int LifetimeOverCost = 50;

    private static readonly TimeSpan LongestLifetime = TimeSpan.FromMinutes(1);

    private readonly Lock gate = new();

    /// <summary>The last three costs. The least counts, so that one slow read does not freeze a page.</summary>
    private readonly TimeSpan[] costs = new TimeSpan[3];
    private Task<T>? latest;
    private long madeAt;
    private int timesMade;

    /// <param name="make">Never runs twice at once.</param>
    /// <param name="isOutdated">Whether a value is too wrong to show, however young it is.</param>
    public Task<T> GetAsync(Func<Task<T>> make, Predicate<T>? isOutdated = null)
    {
        lock (gate)
        {
            if (latest is null || NeedsRemaking(latest, isOutdated))
            {
                latest = Task.Run(() => MakeAsync(make));
            }

            return latest;
        }
    }

    private bool NeedsRemaking(Task<T> making, Predicate<T>? isOutdated)
    {
        if (!making.IsCompleted)
        {
            return false;
        }

        if (!making.IsCompletedSuccessfully || (isOutdated is not null && isOutdated(making.Result)))
        {
            return true;
        }

        var age = clock.GetElapsedTime(madeAt);
        return age >= LifetimeOverCost * costs.Min() || age >= LongestLifetime;
    }

    private async Task<T> MakeAsync(Func<Task<T>> make)
    {
        long start = clock.GetTimestamp();
        var value = await make();
        madeAt = clock.GetTimestamp();
        costs[timesMade % costs.Length] = clock.GetElapsedTime(start, madeAt);
        timesMade++;
        return value;
    }
}
