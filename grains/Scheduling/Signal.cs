namespace FtlOrleans.Grains;

/// <summary>Wakes those who wait for a change. It is not thread-safe: use it in one grain, or under a lock.</summary>
internal sealed class Signal
{
    private TaskCompletionSource? next;

    /// <summary>Completes at the next <see cref="Raise"/>.</summary>
    public Task Next
    {
        get
        {
            next ??= new(TaskCreationOptions.RunContinuationsAsynchronously);
            return next.Task;
        }
    }

    public void Raise()
    {
        next?.SetResult();
        next = null;
    }

    /// <summary>Waits until a condition holds, or one poll has passed.</summary>
    public async Task PollAsync(Func<bool> condition)
    {
        long deadline = Polls.Now + (long)Polls.Length.TotalMilliseconds;
        while (!condition())
        {
            long millisecondsLeft = deadline - Polls.Now;
            if (millisecondsLeft <= 0)
            {
                return;
            }

            await Next.OrPollEnds(TimeSpan.FromMilliseconds(millisecondsLeft));
        }
    }
}
