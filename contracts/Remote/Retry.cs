namespace FtlOrleans.Contracts;

/// <summary>Repeats an operation that has failed, with a pause before each new attempt.</summary>
/// <param name="firstPause">The pause after the first failure.</param>
/// <param name="longestPause">Each later pause is twice the one before, up to this.</param>
internal sealed class Retry(TimeSpan firstPause, TimeSpan longestPause)
{
    public static Retry Every(TimeSpan pause) => new(pause, pause);

    /// <param name="attempt">The operation, which must be safe to repeat.</param>
    /// <param name="shouldRetry">Hears of each failure. It gives up by returning false, or with its own error.</param>
    /// <param name="cancellation">Gives up during a pause.</param>
    public async Task<T> RunAsync<T>(
        Func<Task<T>> attempt, Func<Exception, bool> shouldRetry, CancellationToken cancellation)
    {
        var pause = firstPause;
        while (true)
        {
            try
            {
                return await attempt().ConfigureAwait(false);
            }
            catch (Exception error)
            {
                if (!shouldRetry(error))
                {
                    throw;
                }
            }

            await Task.Delay(pause, cancellation).ConfigureAwait(false);
            pause = 2 * pause < longestPause ? 2 * pause : longestPause;
        }
    }

    /// <summary>The same for an operation without a result.</summary>
    public Task RunAsync(Func<Task> attempt, Func<Exception, bool> shouldRetry, CancellationToken cancellation)
    {
        return RunAsync(AttemptAsync, shouldRetry, cancellation);

        async Task<bool> AttemptAsync()
        {
            await attempt().ConfigureAwait(false);
            return true;
        }
    }
}
