namespace FtlOrleans.Grains;

/// <summary>What this silo has done since it started, for the dashboard and metrics. They add up over silos.</summary>
public sealed class Counters
{
    /// <summary>Runs finished, computed or reused, in the sweeps coordinated here.</summary>
    public Counter RunsDone { get; } = new();

    public Counter RunsFailed { get; } = new();

    /// <summary>Runs under way now, in the sweeps coordinated here.</summary>
    public Counter RunsRunning { get; } = new();

    /// <summary>Runs not yet started, in the sweeps coordinated here.</summary>
    public Counter RunsQueued { get; } = new();

    /// <summary>Runs that were computed here.</summary>
    public Counter RunsComputed { get; } = new();

    /// <summary>Runs that went on here from a checkpoint.</summary>
    public Counter RunsResumed { get; } = new();

    public Counter Collisions { get; } = new();

    /// <summary>Vehicles that cells here handed to their neighbours.</summary>
    public Counter BoundaryVehicles { get; } = new();

    /// <summary>Those of them that went to another silo.</summary>
    public Counter RemoteVehicles { get; } = new();

    /// <summary>A number that any thread may add to.</summary>
    public sealed class Counter
    {
        private long value;

        public long Value => Interlocked.Read(ref value);

        internal void Add(long amount) => Interlocked.Add(ref value, amount);
    }
}
