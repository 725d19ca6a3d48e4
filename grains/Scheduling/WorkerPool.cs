using System.Diagnostics;

namespace FtlOrleans.Grains;

/// <summary>
/// The <see cref="Scheduler"/>'s workers, each of which serves one grain turn. Submissions get equal time, so a small
/// sweep is not starved. Within one the oldest run goes first, and its cells in their <see cref="TurnOrder"/>.
/// </summary>
internal sealed class WorkerPool(int size)
{
    /// <summary>A turn computes for about 5 ms, so that probes and other sweeps wait no longer.</summary>
    private static readonly long SliceTicks = Stopwatch.Frequency / 200;

    /// <summary>How far a submission may lag behind the others: time not used while idle is not owed later.</summary>
    private static readonly long MostTicksOwed = 4 * SliceTicks;

    private readonly Lock gate = new();
    private readonly Dictionary<string, TimeShare> shares = [];
    private int freeWorkers = size;
    private long mostTicksUsed;

    public async ValueTask<TimeSlice> EnterAsync(RunPriority priority, long rank)
    {
        TimeShare share;
        TaskCompletionSource? waiter = null;
        lock (gate)
        {
            share = Join(priority.SubmissionId);
            if (freeWorkers > 0)
            {
                freeWorkers--;
            }
            else
            {
                waiter = new(TaskCreationOptions.RunContinuationsAsynchronously);
                share.Waiters.Enqueue(waiter, (priority.StartTicks, rank));
            }
        }

        if (waiter is not null)
        {
            await waiter.Task;
        }

        return new(this, share);
    }

    private TimeShare Join(string submissionId)
    {
        if (!shares.TryGetValue(submissionId, out var share))
        {
            share = new(submissionId);
            shares[submissionId] = share;
        }

        share.TicksUsed = Math.Max(share.TicksUsed, mostTicksUsed - MostTicksOwed);
        share.Turns++;
        return share;
    }

    /// <summary>Charges a slice to its submission, and passes the worker on.</summary>
    private void Exit(TimeShare share, long ticks)
    {
        TaskCompletionSource? waiter;
        lock (gate)
        {
            share.TicksUsed += ticks;
            mostTicksUsed = Math.Max(mostTicksUsed, share.TicksUsed);
            share.Turns--;
            if (share.Turns == 0)
            {
                shares.Remove(share.SubmissionId);
            }

            waiter = LeastServed()?.Waiters.Dequeue();
            if (waiter is null)
            {
                freeWorkers++;
            }
        }

        waiter?.SetResult();
    }

    /// <summary>Of the submissions that wait for a worker, the one that has had the least time.</summary>
    private TimeShare? LeastServed()
    {
        TimeShare? least = null;
        foreach (var share in shares.Values)
        {
            if (share.Waiters.Count > 0 && (least is null || share.TicksUsed < least.TicksUsed))
            {
                least = share;
            }
        }

        return least;
    }

    /// <summary>The use of one worker, until disposed.</summary>
    internal readonly struct TimeSlice(WorkerPool pool, TimeShare share) : IDisposable
    {
        private readonly long start = Stopwatch.GetTimestamp();

        public bool IsOver => Stopwatch.GetTimestamp() - start > SliceTicks;

        public void Dispose() => pool.Exit(share, Stopwatch.GetTimestamp() - start);
    }

    /// <summary>One submission's use of the workers.</summary>
    internal sealed class TimeShare(string submissionId)
    {
        public string SubmissionId => submissionId;

        public PriorityQueue<TaskCompletionSource, (long StartTicks, long Rank)> Waiters { get; } = new();

        public long TicksUsed { get; set; }

        /// <summary>Its turns that have a worker or wait for one.</summary>
        public int Turns { get; set; }
    }
}
