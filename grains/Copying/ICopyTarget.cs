using FtlOrleans.Contracts;

namespace FtlOrleans.Grains;

/// <summary>What a store holds of a run. The numbers cross HTTP.</summary>
public enum HeldRun : byte
{
    /// <summary>No record, a damaged one, or only a checkpoint.</summary>
    Nothing = 0,
    Failure = 1,
    Result = 2,
}

/// <summary>A run's key, and its record as <see cref="StateSerializer"/> packs it.</summary>
public sealed record PackedRun(string Key, byte[] Record);

/// <summary>A store that sweeps are copied into, while it may be in use. Every call may be repeated.</summary>
public interface ICopyTarget
{
    /// <summary>Lists a sweep, so that no deletion takes its runs.</summary>
    Task Admit(string spec, int numericsVersion);

    /// <summary>What it holds of each of these runs.</summary>
    Task<HeldRun[]> Holds(string[] keys);

    /// <summary>Stores these runs, except where it holds as much. False if their sweep has been deleted.</summary>
    Task<bool> Put(string sweepId, IReadOnlyList<PackedRun> runs);

    /// <summary>Gives a sweep this status, unless it has come further or is running. False if it is gone.</summary>
    Task<bool> Conclude(SweepStatus sweep);
}
