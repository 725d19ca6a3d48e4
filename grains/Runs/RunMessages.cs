using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Grains;

/// <summary>A grain that computes runs for as long as it is asked to.</summary>
[Alias("worker")]
internal interface IComputingGrain : IGrainWithStringKey
{
    /// <summary>Starts or resumes the runs if need be, and waits one poll for their end. It may be repeated.</summary>
    Task<WorkReport> Await(WorkRequest request);

    /// <summary>Says that a submission no longer wants the runs. If no other does, they stop.</summary>
    Task Release(string submissionId);
}

/// <summary>A submission's wish for some runs.</summary>
/// <param name="Bundle">The runs.</param>
/// <param name="NumericsVersion">The version in their keys; a silo with another refuses them.</param>
/// <param name="SubmissionId">The submission that asks.</param>
/// <param name="Silos">Where their cells should go.</param>
[GenerateSerializer, Immutable]
internal sealed record WorkRequest(Bundle Bundle, int NumericsVersion, string SubmissionId, Capacity[] Silos);

/// <summary>How the runs of a request stand.</summary>
/// <param name="Runs">What became of each, or null while they are under way.</param>
/// <param name="Waiting">Why they stand still, if they do.</param>
[GenerateSerializer, Immutable]
internal sealed record WorkReport(RunReport[]? Runs, string? Waiting = null)
{
    /// <summary>Says the same of every run.</summary>
    public static WorkReport OfAll(WorkRequest request, RunState state, string? cause = null) =>
        new([.. Enumerable.Repeat(new RunReport(state, Cause: cause), request.Bundle.Runs.Length)]);

    /// <summary>The report of work that threw. Only an outage may be tried again without end.</summary>
    public static WorkReport OfError(WorkRequest request, Exception error) =>
        OfAll(request, error.IsOutage() ? RunState.Interrupted : RunState.Declined, error.Message);
}

/// <summary>What became of a run. It carries no result, only the statistic that decides on more replicates.</summary>
/// <param name="State">Whether it has ended, and how.</param>
/// <param name="IsReused">Whether it was computed for another submission than the one that asks.</param>
/// <param name="Collisions">The interactions that it took.</param>
/// <param name="Watched">The watched statistic at each output time.</param>
/// <param name="Cause">Why it did not finish.</param>
[GenerateSerializer, Immutable]
internal readonly record struct RunReport(
    RunState State, bool IsReused = false, long Collisions = 0, double[]? Watched = null, string? Cause = null)
{
    /// <summary>The report of a run that has ended.</summary>
    public static RunReport Of(RunRecord record, string submissionId, int? watched)
    {
        if (record.Result is not { } result)
        {
            return new(RunState.Failed, Cause: record.Failure);
        }

        double[]? values = watched is { } statistic
            ? Array.ConvertAll(result.Observations, observation => observation[Statistic.All[statistic]])
            : null;
        return new(RunState.Finished, record.SubmissionId != submissionId, result.Collisions, values);
    }

    /// <summary>What the store says of a run. One with a past, such as a checkpoint, needs its own grain.</summary>
    public static RunReport OfStored(Store.Entry<RunRecord> entry, string submissionId, int? watched)
    {
        if (entry.Bytes is null)
        {
            return new(RunState.Missing);
        }

        return entry.ValueIfIntact is { } record && record.IsSettledFor(submissionId)
            ? Of(record, submissionId, watched)
            : new(RunState.Declined);
    }
}

internal enum RunState
{
    /// <summary>It was only looked up, and is not stored.</summary>
    Missing,

    Finished,

    /// <summary>It failed in every attempt, and that is stored.</summary>
    Failed,

    /// <summary>It stopped through no fault of its own, and should be asked for again, perhaps elsewhere.</summary>
    Interrupted,

    /// <summary>The grain could not see it through, and no outage was the cause. It should be tried alone.</summary>
    Declined,
}
