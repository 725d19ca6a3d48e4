namespace FtlOrleans.Grains;

/// <summary>
/// Hands one sweep's runs to the silos with free workers, earliest point first. Each sweep has its own, so none queues
/// behind another; the silos then share their workers between sweeps (see <see cref="WorkerPool"/>).
/// </summary>
internal sealed class Dispatcher
{
    /// <summary>Two runs a worker, so that one computes while the other is being stored or started.</summary>
    private const int RunsPerWorker = 2;

    /// <summary>A run this long fills a place. Shorter ones share it, since they spend their time waiting for a commit.</summary>
    private const double FullSeconds = 0.02, LeastWeight = 1.0 / 128;

    private readonly Lock gate = new();
    private readonly PriorityQueue<Request, (int Point, long Order)> waiting = new();
    private List<Place> places = [];
    private long requests;
    private bool closed;

    public int Workers { get; private set; }

    /// <summary>The weight of the runs that fill the cluster.</summary>
    public int Room => Workers * RunsPerWorker;

    /// <summary>The sweep's runs that have not ended. A run is split only when they are too few to fill the cluster.</summary>
    public long RunsLeft { get; set; } = long.MaxValue;

    public static double Weight(double seconds) => Math.Clamp(seconds / FullSeconds, LeastWeight, 1);

    public void Update(Capacity[] silos)
    {
        lock (gate)
        {
            var known = places.ToDictionary(place => place.Capacity.Silo);
            places = [.. silos.Select(silo => known.GetValueOrDefault(silo.Silo) ?? new(silo))];
            foreach (var (place, silo) in places.Zip(silos))
            {
                (place.Capacity, place.OthersRuns) = (silo, Math.Max(0, silo.Runs - place.Runs));
            }

            Workers = silos.Sum(silo => silo.Workers);
            Grant();
        }
    }

    /// <summary>Waits for a place for one run, on up to <paramref name="mostSilos"/> silos. Null once the sweep is stopping.</summary>
    public Task<Lease?> AcquireAsync(int point, double seconds, int mostSilos)
    {
        var request = new Request(Weight(seconds), mostSilos);
        lock (gate)
        {
            waiting.Enqueue(request, (point, requests++));
            Grant();
        }

        return request.Granted.Task;
    }

    public void Close()
    {
        lock (gate)
        {
            closed = true;
            Grant();
        }
    }

    private void Grant()
    {
        while (waiting.TryPeek(out var request, out _))
        {
            var free = places.Where(place => place.Load + request.Weight <= (place.Capacity.Workers * RunsPerWorker) + 1e-9);
            int share = (int)Math.Clamp(places.Count / Math.Max(1, RunsLeft), 1, request.MostSilos);
            Place[] chosen = closed
                ? [] : [.. free.OrderBy(place => (place.Load + place.OthersRuns + request.Weight) / place.Capacity.Workers).Take(share)];
            if (chosen.Length == 0 && !closed)
            {
                return;
            }

            waiting.Dequeue();
            Array.ForEach(chosen, place => place.Add(request.Weight, 1));
            request.Granted.SetResult(closed ? null : new(this, chosen, request.Weight));
        }
    }

    internal sealed class Lease(Dispatcher dispatcher, Place[] places, double weight) : IDisposable
    {
        /// <summary>Where the run goes; with several, its road is split over them.</summary>
        public Capacity[] Silos { get; } = Array.ConvertAll(places, place => place.Capacity);

        public void Dispose()
        {
            lock (dispatcher.gate)
            {
                Array.ForEach(places, place => place.Add(-weight, -1));
                dispatcher.Grant();
            }
        }
    }

    internal sealed class Place(Capacity capacity)
    {
        public Capacity Capacity { get; set; } = capacity;

        public int OthersRuns { get; set; }

        public double Load { get; private set; }

        public int Runs { get; private set; }

        public void Add(double weight, int runs) => (Load, Runs) = (Load + weight, Runs + runs);
    }

    private sealed record Request(double Weight, int MostSilos)
    {
        public TaskCompletionSource<Lease?> Granted { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
