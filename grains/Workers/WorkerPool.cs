using System.Diagnostics;

namespace FtlOrleans.Grains;

/// <summary>Who wants a worker: the submission that pays for it, and the age of the run, the oldest having the least.</summary>
[GenerateSerializer, Immutable]
internal readonly record struct Claim(string Origin, long Rank);

/// <summary>
/// Lets at most <see cref="EngineOptions.Workers"/> grain turns compute at once. Sweeps get equal time, so a small one is not
/// starved; within a sweep the oldest run goes first, and within a run the cell that is furthest behind.
/// </summary>
internal sealed class WorkerPool(EngineOptions options)
{
    /// <summary>A turn computes for about this long, so that probes and other sweeps wait no longer.</summary>
    private static readonly long SliceTicks = Stopwatch.Frequency / 200;

    private readonly Lock gate = new();
    private readonly Dictionary<string, Share> shares = [];
    private int free = options.Workers;
    private long clock;

    public async ValueTask<Slice> EnterAsync(Claim claim, long step = 0)
    {
        Share? share;
        TaskCompletionSource? turn = null;
        lock (gate)
        {
            if (!shares.TryGetValue(claim.Origin, out share))
            {
                shares[claim.Origin] = share = new(claim.Origin);
            }

            // Time not used while idle is not owed later.
            share.Used = Math.Max(share.Used, clock - (4 * SliceTicks));
            share.Present++;
            if (free > 0)
            {
                free--;
            }
            else
            {
                share.Waiting.Enqueue(turn = new(TaskCreationOptions.RunContinuationsAsynchronously), (claim.Rank, step));
            }
        }

        if (turn is not null)
        {
            await turn.Task;
        }

        return new(this, share);
    }

    private void Exit(Share share, long ticks)
    {
        Share? next = null;
        TaskCompletionSource? turn;
        lock (gate)
        {
            clock = Math.Max(clock, share.Used += ticks);
            if (--share.Present == 0)
            {
                shares.Remove(share.Origin);
            }

            foreach (var other in shares.Values)
            {
                next = other.Waiting.Count > 0 && !(next?.Used <= other.Used) ? other : next;
            }

            turn = next?.Waiting.Dequeue();
            free += turn is null ? 1 : 0;
        }

        turn?.SetResult();
    }

    /// <summary>The use of one worker, until disposed.</summary>
    internal readonly struct Slice(WorkerPool pool, Share share) : IDisposable
    {
        private readonly long start = Stopwatch.GetTimestamp();

        public bool IsOver => Stopwatch.GetTimestamp() - start > SliceTicks;

        public void Dispose() => pool.Exit(share, Stopwatch.GetTimestamp() - start);
    }

    internal sealed class Share(string origin)
    {
        public string Origin => origin;

        public PriorityQueue<TaskCompletionSource, (long Rank, long Step)> Waiting { get; } = new();

        public long Used { get; set; }

        public int Present { get; set; }
    }
}
