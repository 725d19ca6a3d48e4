namespace FtlOrleans.Grains;

/// <summary>
/// What is under way on this silo: it admits runs while their memory fits, and lets a shutdown wait for them to be saved.
/// </summary>
public sealed class Occupancy(EngineOptions options)
{
    private readonly Lock gate = new();
    private int occupants, runs;
    private double bytes;
    private TaskCompletionSource? left;

    /// <summary>Once set, runs save themselves and stop, and no more are taken.</summary>
    public bool IsDraining { get; private set; }

    public int Runs => runs;

    /// <summary>Waits until a run fits. One that is too large for the budget still runs, alone.</summary>
    public async ValueTask<IDisposable?> AdmitAsync(double size, Func<bool> giveUp)
    {
        while (!giveUp())
        {
            Task someoneLeft;
            lock (gate)
            {
                if (runs == 0 || bytes + size <= options.MemoryBytes)
                {
                    return Enter(size, 1);
                }

                someoneLeft = NextDeparture();
            }

            await someoneLeft.OrPollEnds();
        }

        return null;
    }

    /// <summary>Counts a cell, whose run has been admitted here or on another silo.</summary>
    public IDisposable AddCell() => Enter(0, 0);

    public async Task DrainAsync(TimeSpan limit)
    {
        IsDraining = true;
        for (var end = Task.Delay(limit); !end.IsCompleted;)
        {
            Task someoneLeft;
            lock (gate)
            {
                if (occupants == 0)
                {
                    return;
                }

                someoneLeft = NextDeparture();
            }

            await Task.WhenAny(someoneLeft, end);
        }
    }

    private Task NextDeparture() => (left ??= new(TaskCreationOptions.RunContinuationsAsynchronously)).Task;

    private Occupant Enter(double size, int run)
    {
        lock (gate)
        {
            (occupants, runs, bytes) = (occupants + 1, runs + run, bytes + size);
        }

        return new(this, size, run);
    }

    private sealed class Occupant(Occupancy silo, double size, int run) : IDisposable
    {
        public void Dispose()
        {
            lock (silo.gate)
            {
                (silo.occupants, silo.runs, silo.bytes) = (silo.occupants - 1, silo.runs - run, silo.bytes - size);
                silo.left?.SetResult();
                silo.left = null;
            }
        }
    }
}
