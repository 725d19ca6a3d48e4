using FtlOrleans.Contracts;

namespace FtlOrleans.Grains;

/// <summary>Grains wait for a store that is away. A person who only reads is told so instead.</summary>
public static class StoreSilence
{
    private static readonly TimeSpan CheckEvery = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan AnswerLimit = TimeSpan.FromSeconds(3);

    /// <summary>Why a silo gave up reading its store, or null for any other error.</summary>
    public static string? CauseOf(Exception error) =>
        error is TimeoutException { InnerException: InfrastructureException cause } ? cause.Message : null;

    /// <summary>Waits for a reading, however long, unless the store fails to answer even a small question.</summary>
    /// <exception cref="TimeoutException">An outage, so that clients ask again.</exception>
    internal static async Task<T> UnlessSilentAsync<T>(this Store store, Task<T> reading)
    {
        await reading.OrPollEnds(CheckEvery);
        while (!reading.IsCompleted)
        {
            var answered = Task.WhenAny(reading, store.ReadAsync<CatalogRecord>(CatalogRecord.Key));
            await answered.OrPollEnds(AnswerLimit);
            if (!answered.IsCompleted && store.WhyWaiting is { } why)
            {
                reading.Ignore();
                throw new TimeoutException(why, new InfrastructureException(why));
            }

            await reading.OrPollEnds(CheckEvery);
        }

        return await reading;
    }
}
