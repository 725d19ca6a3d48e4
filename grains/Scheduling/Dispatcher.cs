namespace FtlOrleans.Grains;

/// <summary>
/// Hands one sweep's runs to the silos with free workers, earliest point first. Each sweep has its own, so none queues
/// behind another; the silos then share their workers between sweeps (see <see cref="WorkerPool"/>).
/// </summary>
internal sealed class Dispatcher
{
    /// <summary>Two runs a worker, so that one computes while the other is being stored or started.</summary>
    private const int RunsPerWorker = 2;

    /// <summary>A run this long weighs 1. Shorter ones weigh less, since they mostly wait for a commit.</summary>
    private const double SecondsOfFullWeight = 0.02;

    private const double LeastWeight = 1.0 / 128;

    /// <summary>Allows for the rounding in a sum of weights.</summary>
    private const double WeightTolerance = 1e-9;

    private readonly Lock gate = new();
    private readonly PriorityQueue<LeaseRequest, (int Point, long Arrival)> waiting = new();
    private List<SiloLoad> loads = [];
    private long arrivals;
    private bool isClosed;

    /// <summary>The workers of all silos that take runs.</summary>
    public int Workers { get; private set; }

    /// <summary>The weight of the runs that fill the cluster.</summary>
    public int Room => Workers * RunsPerWorker;

    /// <summary>The runs that have not ended. One is split only when they are too few to fill the cluster.</summary>
    public long RunsLeft { get; set; } = long.MaxValue;

    /// <summary>How much of the <see cref="Room"/> a run of this estimated length takes.</summary>
    public static double Weight(double seconds) => Math.Clamp(seconds / SecondsOfFullWeight, LeastWeight, 1);

    /// <summary>Takes the silos that are available now in place of those known before.</summary>
    public void Update(Capacity[] silos)
    {
        lock (gate)
        {
            var known = loads.ToDictionary(load => load.Capacity.Silo);
            loads = [];
            foreach (var silo in silos)
            {
                var load = known.GetValueOrDefault(silo.Silo) ?? new(silo);
                load.Update(silo);
                loads.Add(load);
            }

            Workers = silos.Sum(silo => silo.Workers);
            GrantWhatFits();
        }
    }

    /// <summary>Waits for room for one run, on up to <paramref name="mostSilos"/> silos. Null once closed.</summary>
    public Task<Lease?> AcquireAsync(int point, double seconds, int mostSilos)
    {
        var request = new LeaseRequest(Weight(seconds), mostSilos);
        lock (gate)
        {
            waiting.Enqueue(request, (point, arrivals));
            arrivals++;
            GrantWhatFits();
        }

        return request.Answer.Task;
    }

    /// <summary>Refuses every request, waiting or still to come.</summary>
    public void Close()
    {
        lock (gate)
        {
            isClosed = true;
            GrantWhatFits();
        }
    }

    private void GrantWhatFits()
    {
        while (waiting.TryPeek(out var request, out _))
        {
            if (isClosed)
            {
                waiting.Dequeue().Answer.SetResult(null);
                continue;
            }

            var chosen = ChooseSilos(request);
            if (chosen.Length == 0)
            {
                return;
            }

            foreach (var load in chosen)
            {
                load.Add(request.Weight);
            }

            waiting.Dequeue().Answer.SetResult(new(this, chosen, request.Weight));
        }
    }

    /// <summary>The least busy silos with room for a run: one, or several where silos outnumber the runs.</summary>
    private SiloLoad[] ChooseSilos(LeaseRequest request)
    {
        int silosPerRun = (int)Math.Clamp(loads.Count / Math.Max(1, RunsLeft), 1, request.MostSilos);
        var leastBusyFirst = loads
            .Where(load => load.HasRoomFor(request.Weight))
            .OrderBy(load => load.PerWorkerWith(request.Weight));
        return [.. leastBusyFirst.Take(silosPerRun)];
    }

    private void Release(SiloLoad[] leased, double weight)
    {
        lock (gate)
        {
            foreach (var load in leased)
            {
                load.Remove(weight);
            }

            GrantWhatFits();
        }
    }

    /// <summary>The room that one run holds, until disposed.</summary>
    internal sealed class Lease(Dispatcher dispatcher, SiloLoad[] leased, double weight) : IDisposable
    {
        /// <summary>Where the run goes; with several, its road is split over them.</summary>
        public Capacity[] Silos { get; } = Array.ConvertAll(leased, load => load.Capacity);

        public void Dispose() => dispatcher.Release(leased, weight);
    }

    /// <summary>What this sweep has put on one silo, and how many runs other sweeps have there.</summary>
    internal sealed class SiloLoad(Capacity capacity)
    {
        private double ownWeight;
        private int ownRuns;
        private int otherRuns;

        public Capacity Capacity { get; private set; } = capacity;

        public void Update(Capacity latest)
        {
            Capacity = latest;
            otherRuns = Math.Max(0, latest.Runs - ownRuns);
        }

        public bool HasRoomFor(double weight) =>
            ownWeight + weight <= (Capacity.Workers * RunsPerWorker) + WeightTolerance;

        /// <summary>The load on each of the silo's workers, were it given one more run.</summary>
        public double PerWorkerWith(double weight) => (ownWeight + otherRuns + weight) / Capacity.Workers;

        public void Add(double weight)
        {
            ownWeight += weight;
            ownRuns++;
        }

        public void Remove(double weight)
        {
            ownWeight -= weight;
            ownRuns--;
        }
    }

    private sealed record LeaseRequest(double Weight, int MostSilos)
    {
        public TaskCompletionSource<Lease?> Answer { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
