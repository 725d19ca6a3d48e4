namespace FtlOrleans.Grains;

/// <summary>Where a run stands in the queue for workers.</summary>
/// <param name="SubmissionId">The submission whose share of time it uses.</param>
/// <param name="StartTicks">When its attempt began. The oldest goes first.</param>
[GenerateSerializer, Immutable]
internal readonly record struct RunPriority(string SubmissionId, long StartTicks);
