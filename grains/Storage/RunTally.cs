using MessagePack;

namespace FtlOrleans.Grains;

/// <summary>Counts of runs, which add up from points to their sweep.</summary>
/// <param name="Total">In a point's tally, only those wanted beyond its least number of replicates.</param>
/// <param name="Computed">Finished, and computed for this submission.</param>
/// <param name="Reused">Finished otherwise.</param>
/// <param name="Failed">Failed in every attempt.</param>
/// <param name="Running">Under way.</param>
/// <param name="Collisions">The interactions in those computed.</param>
/// <param name="EstimatedSeconds">The solvers' estimate for all that have ended.</param>
/// <param name="Failures">The first few that failed.</param>
[MessagePackObject(AllowPrivate = true), GenerateSerializer, Immutable]
internal readonly record struct RunTally(
    [property: Key(0)] long Total,
    [property: Key(1)] long Computed,
    [property: Key(2)] long Reused,
    [property: Key(3)] long Failed,
    [property: Key(4)] long Running,
    [property: Key(5)] long Collisions,
    [property: Key(6)] double EstimatedSeconds,
    [property: Key(7)] FailedRun[] Failures)
{
    private const int MostFailures = 100;

    public static RunTally Zero => new(0, 0, 0, 0, 0, 0, 0, []);

    [IgnoreMember]
    public long Ended => Computed + Reused + Failed;

    public static RunTally operator +(RunTally left, RunTally right) => new(
        left.Total + right.Total,
        left.Computed + right.Computed,
        left.Reused + right.Reused,
        left.Failed + right.Failed,
        left.Running + right.Running,
        left.Collisions + right.Collisions,
        left.EstimatedSeconds + right.EstimatedSeconds,
        FirstFew(left.Failures, right.Failures));

    private static FailedRun[] FirstFew(FailedRun[] earlier, FailedRun[] later)
    {
        if (later.Length == 0 || earlier.Length == MostFailures)
        {
            return earlier;
        }

        return [.. earlier.Concat(later).Take(MostFailures)];
    }
}

/// <summary>A run that failed in every attempt, and why.</summary>
[MessagePackObject(AllowPrivate = true), GenerateSerializer, Immutable]
internal sealed record FailedRun(
    [property: Key(0)] int Point,
    [property: Key(1)] int Replicate,
    [property: Key(2)] string Cause);
