using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Grains;

/// <summary>One try at computing a run, from its start or from a checkpoint.</summary>
internal interface IAttempt : IDisposable
{
    /// <summary>How many parts its checkpoints have.</summary>
    int Parts { get; }

    /// <summary>Whether a silo that it computes on, other than the run's own, is shutting down.</summary>
    bool MustMove { get; }

    /// <summary>Computes until there is a result. Returns null, paused, if asked to pause before that.</summary>
    Task<RunResult?> ContinueAsync(Func<bool> shouldPause);

    /// <summary>Writes the parts of a checkpoint while paused.</summary>
    Task SaveAsync(string checkpointId);
}
