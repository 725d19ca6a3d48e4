namespace FtlOrleans.Grains;

/// <summary>
/// The runs and cells under way on this silo. It admits runs while their memory fits, and lets a shutdown wait for them
/// to be saved.
/// </summary>
public sealed class Occupancy(EngineOptions options)
{
    private readonly Lock gate = new();
    private readonly Signal departure = new();
    private int occupants;
    private double bytesHeld;

    /// <summary>Once set, runs save themselves and stop, and no more are taken.</summary>
    public bool IsDraining { get; private set; }

    public int Runs { get; private set; }

    /// <summary>Tells all runs to save themselves and stop, and waits for that no longer than the limit.</summary>
    public async Task DrainAsync(TimeSpan limit)
    {
        IsDraining = true;
        var deadline = Task.Delay(limit);
        while (!deadline.IsCompleted)
        {
            Task someoneLeft;
            lock (gate)
            {
                if (occupants == 0)
                {
                    return;
                }

                someoneLeft = departure.Next;
            }

            await Task.WhenAny(someoneLeft, deadline);
        }
    }

    /// <summary>Waits until a run fits. One that is too large for the budget still runs, alone.</summary>
    /// <returns>What to dispose when the run leaves, or null if it gave up first.</returns>
    internal async ValueTask<IDisposable?> AdmitAsync(double bytes, Func<bool> giveUp)
    {
        while (!giveUp())
        {
            Task someoneLeft;
            lock (gate)
            {
                if (Runs == 0 || bytesHeld + bytes <= options.MemoryBytes)
                {
                    return Enter(runs: 1, bytes);
                }

                someoneLeft = departure.Next;
            }

            await someoneLeft.OrPollEnds();
        }

        return null;
    }

    /// <summary>Counts a cell, whose run has been admitted here or on another silo.</summary>
    internal IDisposable AddCell() => Enter(runs: 0, bytes: 0);

    private Occupant Enter(int runs, double bytes)
    {
        lock (gate)
        {
            occupants++;
            Runs += runs;
            bytesHeld += bytes;
        }

        return new(this, runs, bytes);
    }

    private void Leave(int runs, double bytes)
    {
        lock (gate)
        {
            occupants--;
            Runs -= runs;
            bytesHeld -= bytes;
            departure.Raise();
        }
    }

    private sealed class Occupant(Occupancy occupancy, int runs, double bytes) : IDisposable
    {
        public void Dispose() => occupancy.Leave(runs, bytes);
    }
}
