using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Grains;

/// <summary>
/// One replicate of one point. Its key is the run's key in the store, so sweeps that want the same run meet here.
/// </summary>
[Alias("run")]
internal interface IRunGrain : IGrainWithStringKey
{
    /// <summary>Starts or resumes the run if need be, and waits one poll for its end. It may be repeated.</summary>
    Task<RunReport> Await(RunRequest request);

    /// <summary>Says that a submission no longer wants the run. If no other does, it is saved and stopped.</summary>
    Task Release(string submissionId);
}

/// <summary>A submission's wish for one run.</summary>
/// <param name="Scenario">What to compute.</param>
/// <param name="Replicate">Which replicate of it.</param>
/// <param name="NumericsVersion">The version in the run's key; a silo with another refuses the run.</param>
/// <param name="SubmissionId">The submission that asks.</param>
/// <param name="Silos">Where its cells should go.</param>
/// <param name="Watched">The statistic that the asker wants back, if any.</param>
[GenerateSerializer, Immutable]
internal sealed record RunRequest(
    Scenario Scenario, int Replicate, int NumericsVersion, string SubmissionId, Capacity[] Silos, int? Watched);

/// <summary>How a run stands. It carries no result, only the one statistic that decides on more replicates.</summary>
/// <param name="State">Whether it has ended, and how.</param>
/// <param name="SubmissionId">The submission that it was computed for.</param>
/// <param name="Collisions">The interactions that it took.</param>
/// <param name="Watched">The watched statistic at each output time.</param>
/// <param name="Cause">Why it failed or was interrupted.</param>
[GenerateSerializer, Immutable]
internal sealed record RunReport(
    RunState State, string? SubmissionId = null, long Collisions = 0, double[]? Watched = null, string? Cause = null)
{
    /// <summary>The report of a run that has ended.</summary>
    public static RunReport Of(RunRecord record, int? watched)
    {
        if (record.Result is not { } result)
        {
            return new(RunState.Failed, Cause: record.Failure);
        }

        double[]? values = watched is { } statistic
            ? Array.ConvertAll(result.Observations, observation => observation[Statistic.All[statistic]])
            : null;
        return new(RunState.Finished, record.SubmissionId, result.Collisions, values);
    }
}

internal enum RunState
{
    Running,
    Finished,
    Failed,

    /// <summary>It stopped through no fault of its own, and should be asked for again, perhaps elsewhere.</summary>
    Interrupted,
}
