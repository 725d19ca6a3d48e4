using System.Runtime.CompilerServices;
using FtlOrleans.Contracts;

namespace FtlOrleans.Grains;

/// <summary>
/// How grains wait for each other. A call returns when there is news or after <see cref="Length"/>, and the caller asks again.
/// So no call outlives a short deadline, a lost callee is noticed at once, and work that nobody asks about stops by itself.
/// </summary>
public static class Polls
{
    public static readonly TimeSpan Length = TimeSpan.FromSeconds(2);

    /// <summary>How long work goes on with nobody asking: long enough for a lost coordinator to come back elsewhere.</summary>
    private const long LeaseMilliseconds = 45_000;

    public static long Now => Environment.TickCount64;

    public static bool HasLapsed(long lastAsked) => Now - lastAsked > LeaseMilliseconds;

    /// <summary>Waits for a task, but no longer than one poll, and without throwing.</summary>
    public static ConfiguredTaskAwaitable OrPollEnds(this Task task, TimeSpan? length = null) =>
        task.WaitAsync(length ?? Length)
            .ConfigureAwait(ConfigureAwaitOptions.ContinueOnCapturedContext | ConfigureAwaitOptions.SuppressThrowing);

    /// <summary>Whether an error came from the cluster or the store, so that the same work may succeed later or elsewhere.</summary>
    public static bool IsOutage(this Exception error) =>
        error is OrleansException or TimeoutException or OperationCanceledException or ObjectDisposedException or InfrastructureException
            or Orleans.Storage.InconsistentStateException or Orleans.Runtime.Messaging.ConnectionFailedException;
}

/// <summary>Wakes the turns of one grain that wait for a change in it.</summary>
internal sealed class Signal
{
    private TaskCompletionSource? next;

    public Task Next => (next ??= new(TaskCreationOptions.RunContinuationsAsynchronously)).Task;

    public void Raise()
    {
        next?.SetResult();
        next = null;
    }

    /// <summary>Waits until a condition holds, or one poll has passed.</summary>
    public async Task PollAsync(Func<bool> condition)
    {
        for (long end = Polls.Now + (long)Polls.Length.TotalMilliseconds, left; !condition() && (left = end - Polls.Now) > 0;)
        {
            await Next.OrPollEnds(TimeSpan.FromMilliseconds(left));
        }
    }
}
