using System.Diagnostics;
using StackExchange.Redis;

namespace FtlOrleans.Silo;

/// <summary>Whether Redis has room for results. However many ask, it asks Redis at most twice a second.</summary>
internal sealed class RedisRoom(RedisLane lane, CancellationToken closing)
{
    private static readonly TimeSpan AskEvery = TimeSpan.FromMilliseconds(500);

    /// <summary>Between two waits of a write, it asks for its owners or is tried again.</summary>
    private static readonly TimeSpan BetweenWaits = TimeSpan.FromSeconds(1);

    private readonly Lock gate = new();
    private Task<bool>? isFull;
    private long askedAt;
    private int waiting;
    private long lastWaitEnded;

    /// <summary>Whether a write of this process waits for room.</summary>
    public bool IsAwaited => waiting > 0 || Stopwatch.GetElapsedTime(lastWaitEnded) < BetweenWaits;

    public Task<bool> IsFullAsync()
    {
        lock (gate)
        {
            if (isFull is null || (isFull.IsCompleted && Stopwatch.GetElapsedTime(askedAt) >= AskEvery))
            {
                askedAt = Stopwatch.GetTimestamp();
                isFull = lane.SendAsync(bytes: 0, AskAsync);
            }

            return isFull;
        }
    }

    /// <summary>Waits a moment, and says whether there is room then.</summary>
    public async Task<bool> WaitAsync()
    {
        Interlocked.Increment(ref waiting);
        try
        {
            await Task.Delay(AskEvery, closing).ConfigureAwait(false);
            return !await IsFullAsync().ConfigureAwait(false);
        }
        finally
        {
            lastWaitEnded = Stopwatch.GetTimestamp();
            Interlocked.Decrement(ref waiting);
        }
    }

    private static async Task<bool> AskAsync(IDatabase redis) =>
        (bool)await redis.ScriptEvaluateAsync(RedisScripts.IsFull, [RedisKeys.Probe]).ConfigureAwait(false);
}
