using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Grains;

/// <summary>
/// Decides when work computes on this silo, for all sweeps together, and nothing else holds work back. It admits runs
/// in the order of their coming while their memory fits, gives them workers, and lets a shutdown wait for them.
/// </summary>
public sealed class Scheduler(EngineOptions options, ILocalSiloDetails silo)
{
    private const double Megabyte = 1e6;

    private readonly WorkerPool workers = new(options.Workers);
    private readonly Lock gate = new();
    private readonly Signal changed = new();
    private readonly LinkedList<Demand> queue = [];

    /// <summary>The parts of roads whose runs are on other silos, by attempt.</summary>
    private readonly Dictionary<string, Arc> arcs = [];
    private int occupants;
    private long bytesOfLongRuns;

    /// <summary>Once set, runs save themselves and stop, and no more are taken.</summary>
    public bool IsDraining { get; private set; }

    public int Runs { get; private set; }

    /// <summary>The bundles and lone runs that these make up.</summary>
    public int Jobs { get; private set; }

    /// <summary>The estimated memory of all that is admitted.</summary>
    public long BytesHeld { get; private set; }

    /// <summary>Tells all runs to save themselves and stop, and waits for that no longer than the limit.</summary>
    public async Task DrainAsync(TimeSpan limit)
    {
        IsDraining = true;
        var deadline = Task.Delay(limit);
        while (!deadline.IsCompleted)
        {
            Task change;
            lock (gate)
            {
                if (occupants == 0)
                {
                    return;
                }

                change = changed.Next;
            }

            await Task.WhenAny(change, deadline);
        }
    }

    /// <summary>Whether more fits a budget. What is too large for any company still runs, alone.</summary>
    internal static bool Fits(double bytes, long held, double budget) => held == 0 || held + bytes <= budget;

    /// <summary>Waits until it is the turn of some runs, and they fit.</summary>
    /// <returns>What to dispose when they leave, or null if they gave up first.</returns>
    internal async ValueTask<IDisposable?> AdmitAsync(Demand demand, Func<bool> giveUp)
    {
        LinkedListNode<Demand> place;
        lock (gate)
        {
            place = queue.AddLast(demand);
        }

        while (true)
        {
            Task change;
            lock (gate)
            {
                bool givesUp = giveUp();
                if (givesUp || MayEnter(place))
                {
                    queue.Remove(place);
                    changed.Raise();
                    return givesUp ? null : Enter(demand);
                }

                change = changed.Next;
            }

            await change.OrPollEnds();
        }
    }

    /// <summary>Waits for a worker. A cell gives its <paramref name="rank"/> in the <see cref="TurnOrder"/>.</summary>
    internal ValueTask<WorkerPool.TimeSlice> TakeWorkerAsync(RunPriority priority, long rank = 0) =>
        workers.EnterAsync(priority, rank);

    /// <summary>Says why runs that need this much have not been admitted.</summary>
    internal string ExplainWait(double bytes) =>
        $"a run needs {bytes / Megabyte:N0} MB on the silo at {silo.SiloAddress.Endpoint}, and waits its turn while "
        + $"others hold {BytesHeld / Megabyte:N0} of the {options.MemoryBytes / Megabyte:N0} MB there";

    /// <summary>Counts a cell whose run has been admitted here.</summary>
    internal IDisposable AddCell() => Enter(default);

    /// <summary>
    /// Counts a cell whose run is on another silo, or returns null if there is no memory. The first cell of an attempt
    /// takes that of the whole run, since all its traffic may gather here. It does not wait for it: two split runs
    /// could each hold what the other needs.
    /// </summary>
    internal IDisposable? TryAddArcCell(string attemptId, double bytes)
    {
        lock (gate)
        {
            if (!arcs.TryGetValue(attemptId, out var arc))
            {
                if (queue.Count > 0 || !Fits(bytes, BytesHeld, options.MemoryBytes))
                {
                    return null;
                }

                arc = new(Enter(new(Runs: 0, bytes, IsShort: false)));
                arcs[attemptId] = arc;
            }

            arc.Cells++;
            return new Occupant(() => RemoveArcCell(attemptId));
        }
    }

    private bool MayEnter(LinkedListNode<Demand> place)
    {
        // Short runs may pass while long ones keep the first in the queue waiting anyway.
        bool mayPass = place.Value.IsShort && !Fits(queue.First!.Value.Bytes, bytesOfLongRuns, options.MemoryBytes);
        return (place == queue.First || mayPass) && Fits(place.Value.Bytes, BytesHeld, options.MemoryBytes);
    }

    private void RemoveArcCell(string attemptId)
    {
        lock (gate)
        {
            var arc = arcs[attemptId];
            arc.Cells--;
            if (arc.Cells == 0)
            {
                arcs.Remove(attemptId);
                arc.Memory.Dispose();
            }
        }
    }

    private Occupant Enter(Demand demand)
    {
        Count(demand, sign: 1);
        return new(() => Count(demand, sign: -1));
    }

    private void Count(Demand demand, int sign)
    {
        lock (gate)
        {
            long bytes = sign * (long)Math.Ceiling(demand.Bytes);
            occupants += sign;
            Runs += sign * demand.Runs;
            Jobs += sign * Math.Min(1, demand.Runs);
            BytesHeld += bytes;
            bytesOfLongRuns += demand.IsShort ? 0 : bytes;
            if (occupants == 0)
            {
                VehiclePool.Clear();
            }

            if (bytes < 0 || occupants == 0)
            {
                changed.Raise();
            }
        }
    }

    /// <summary>What some runs ask of this silo.</summary>
    /// <param name="Runs">How many they are.</param>
    /// <param name="Bytes">Their estimated memory.</param>
    /// <param name="IsShort">Whether they give it back within a second or two of work.</param>
    internal readonly record struct Demand(int Runs, double Bytes, bool IsShort);

    private sealed class Occupant(Action leave) : IDisposable
    {
        public void Dispose() => leave();
    }

    private sealed class Arc(IDisposable memory)
    {
        public IDisposable Memory => memory;

        public int Cells { get; set; }
    }
}
