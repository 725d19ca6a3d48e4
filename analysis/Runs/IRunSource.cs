using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Analysis;

/// <summary>Where stored runs are read from. Every table, plot and page is a function of a spec and of this.</summary>
public interface IRunSource
{
    /// <summary>
    /// The runs with these keys (see <see cref="PointKey.Run"/>), in order. A call may cross the network: ask for many.
    /// </summary>
    Task<StoredRun[]> ReadAsync(IReadOnlyList<string> keys, CancellationToken cancellation);
}

/// <summary>A finished run, the cause of a failed one, or neither while it is pending.</summary>
public readonly record struct StoredRun(RunResult? Result, string? Failure);
