using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Grains;

/// <summary>How one silo computes.</summary>
public sealed record EngineOptions
{
    public const int MostWorkers = 1024;

    /// <summary>How many slices of work may run at once. In a container the default follows the CPU limit.</summary>
    public int Workers { get; init; } = Environment.ProcessorCount;

    /// <summary>The estimated bytes that the runs in flight may hold together.</summary>
    public double MemoryBytes { get; init; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2.0;

    public TimeSpan CheckpointInterval { get; init; } = TimeSpan.FromSeconds(30);

    public int NumericsVersion { get; init; } = Solvers.NumericsVersion;

    /// <summary>Whether other silos may share the store, and resume this one's sweeps.</summary>
    public bool IsInCluster { get; init; }

    /// <summary>Whether the store may forget a confirmed write, as Redis does in a crash between two syncs.</summary>
    public bool StoreMayForget { get; init; }
}
