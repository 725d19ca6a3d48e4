using System.Runtime.CompilerServices;

namespace FtlOrleans.Grains;

/// <summary>
/// How grains wait for each other. A call returns when there is news or after <see cref="Length"/>, and the caller asks
/// again. So no call outlives a short deadline, a lost callee is noticed at once, and work that nobody asks about stops
/// by itself.
/// </summary>
public static class Polls
{
    public static readonly TimeSpan Length = TimeSpan.FromSeconds(2);

    /// <summary>How long work goes on unasked: long enough for a lost coordinator to come back elsewhere.</summary>
    private const long UnaskedMilliseconds = 45_000;

    /// <summary>The clock that polls are timed by, in milliseconds.</summary>
    internal static long Now => Environment.TickCount64;

    /// <summary>Whether work that was last asked about at this time should stop.</summary>
    internal static bool HasLapsed(long lastAsked) => Now - lastAsked > UnaskedMilliseconds;

    /// <summary>Waits for a task, but no longer than one poll, and without throwing.</summary>
    public static ConfiguredTaskAwaitable OrPollEnds(this Task task, TimeSpan? length = null) => task
        .WaitAsync(length ?? Length)
        .ConfigureAwait(ConfigureAwaitOptions.ContinueOnCapturedContext | ConfigureAwaitOptions.SuppressThrowing);
}
