namespace FtlOrleans.Grains;

/// <summary>The silos that take a sweep's jobs, and how many it has on each.</summary>
internal sealed class SiloLoads
{
    /// <summary>Two jobs a worker, so that one computes while the other is being stored or started.</summary>
    public const int JobsPerWorker = 2;

    private SiloLoad[] loads = [];

    /// <summary>Silos that still have jobs but did not answer. One that was only slow comes back with them.</summary>
    private SiloLoad[] missing = [];

    public int Count => loads.Length;

    public int Workers { get; private set; }

    /// <summary>The memory for each worker, on the silo that has the least.</summary>
    public double BytesPerWorker { get; private set; }

    /// <summary>Takes the silos that are available now in place of those known before.</summary>
    public void Update(Capacity[] silos)
    {
        var known = loads.Concat(missing).ToDictionary(load => load.Capacity.Silo);
        loads = Array.ConvertAll(silos, silo => known.GetValueOrDefault(silo.Silo) ?? new(silo));
        missing = [.. known.Values.Except(loads).Where(load => load.Jobs > 0)];
        foreach (var (load, silo) in loads.Zip(silos))
        {
            load.Update(silo);
        }

        Workers = silos.Sum(silo => silo.Workers);
        BytesPerWorker = silos.Length == 0 ? 0 : silos.Min(silo => silo.MemoryBytes / silo.Workers);
    }

    /// <summary>The least busy silo with room for a job, if there is one.</summary>
    public SiloLoad? LeastBusy() => loads.Where(load => load.HasRoom).MinBy(load => load.JobsPerWorkerWithOneMore);

    /// <summary>The least busy other silos that could take a part of a road, memory included.</summary>
    public IEnumerable<SiloLoad> Partners(SiloLoad first, double bytes) => loads
        .Where(load => load != first && load.HasRoom)
        .Where(load => Scheduler.Fits(bytes, load.Capacity.BytesHeld, load.Capacity.MemoryBytes))
        .OrderBy(load => load.JobsPerWorkerWithOneMore);

    /// <summary>What this sweep has put on one silo, and how much other sweeps have there.</summary>
    internal sealed class SiloLoad(Capacity capacity)
    {
        private int jobsOfOthers;

        public Capacity Capacity { get; private set; } = capacity;

        public int Jobs { get; set; }

        public bool HasRoom => Jobs < Capacity.Workers * JobsPerWorker;

        public double JobsPerWorkerWithOneMore => (Jobs + jobsOfOthers + 1.0) / Capacity.Workers;

        public void Update(Capacity latest)
        {
            Capacity = latest;
            jobsOfOthers = Math.Max(0, latest.Jobs - Jobs);
        }
    }
}
