using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Grains;

/// <summary>One try at computing a bundle of runs. Only a lone run can be saved, or go on from a checkpoint.</summary>
internal interface IAttempt : IDisposable
{
    /// <summary>How many parts its checkpoints have.</summary>
    int Parts { get; }

    /// <summary>Whether a silo that it computes on, other than the run's own, is shutting down.</summary>
    bool MustMove { get; }

    /// <summary>Computes until each run has a result. Returns null, paused, if asked to pause first.</summary>
    Task<RunResult[]?> ContinueAsync(Func<bool> shouldPause);

    /// <summary>Writes the parts of a checkpoint while paused.</summary>
    Task SaveAsync(string checkpointId);
}
