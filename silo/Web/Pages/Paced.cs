namespace FtlOrleans.Silo;

/// <summary>
/// A value that is costly to make, shared by all who look at it. It is kept for fifty times as long as it takes to make,
/// so a cheap one is always fresh, and a dear one takes 2% of one core however many pages ask for it.
/// </summary>
internal sealed class Paced<T>(TimeProvider clock)
{
    private const int Rest = 50;

    private static readonly TimeSpan LongestRest = TimeSpan.FromMinutes(1);

    private readonly Lock gate = new();

    /// <summary>The least of the last three counts, so that compiling the code or one slow read does not freeze a page.</summary>
    private readonly TimeSpan[] costs = new TimeSpan[3];
    private Task<T>? latest;
    private long madeAt;
    private int made;

    /// <param name="make">Never runs twice at once.</param>
    /// <param name="isOutdated">Whether a value is too wrong to show, however young it is.</param>
    public Task<T> GetAsync(Func<Task<T>> make, Predicate<T>? isOutdated = null)
    {
        lock (gate)
        {
            bool keep = latest is { IsCompleted: false } || (latest is { IsCompletedSuccessfully: true }
                && isOutdated?.Invoke(latest.Result) != true
                && clock.GetElapsedTime(madeAt) is var age && age < Rest * costs.Min() && age < LongestRest);
            return keep ? latest! : latest = Task.Run(() => MakeAsync(make));
        }
    }

    private async Task<T> MakeAsync(Func<Task<T>> make)
    {
        long start = clock.GetTimestamp();
        var value = await make();
        madeAt = clock.GetTimestamp();
        costs[made++ % costs.Length] = clock.GetElapsedTime(start, madeAt);
        return value;
    }
}
