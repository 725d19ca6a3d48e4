using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Grains;

/// <summary>One replicate of one point. Its key is the run's key in the store, so sweeps that want the same run meet here.</summary>
[Alias("run")]
internal interface IRunGrain : IGrainWithStringKey
{
    /// <summary>Starts or resumes the run if need be, and waits one poll for its end. It may be repeated freely.</summary>
    Task<RunReport> Await(RunRequest request);

    /// <summary>Says that a submission no longer wants the run. If no other does, the run is saved and stopped.</summary>
    Task Release(string origin);
}

/// <param name="Scenario">What to compute.</param>
/// <param name="Replicate">Which replicate of it.</param>
/// <param name="NumericsVersion">The version in the run's key; a silo with another refuses the run.</param>
/// <param name="Origin">The submission that asks.</param>
/// <param name="Silos">Where its cells should go.</param>
/// <param name="Watched">The statistic that the asker wants back, if any.</param>
[GenerateSerializer, Immutable]
internal sealed record RunRequest(Scenario Scenario, int Replicate, int NumericsVersion, string Origin, Capacity[] Silos, int? Watched);

/// <summary>How a run stands. It carries no result, only the one statistic that decides on more replicates.</summary>
[GenerateSerializer, Immutable]
internal sealed record RunReport(RunState State, string? Origin = null, long Collisions = 0, double[]? Watched = null, string? Cause = null)
{
    public static RunReport Of(RunRecord record, int? watched) => record.Result is { } result
        ? new(RunState.Finished, record.Origin, result.Collisions,
            watched is { } statistic ? Array.ConvertAll(result.Observations, observation => observation.Statistics[statistic]) : null)
        : new(RunState.Failed, Cause: record.Failure);
}

internal enum RunState
{
    Running,
    Finished,
    Failed,

    /// <summary>It stopped through no fault of its own, and should be asked for again, perhaps elsewhere.</summary>
    Interrupted,
}
