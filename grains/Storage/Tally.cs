using MessagePack;

namespace FtlOrleans.Grains;

/// <summary>Counts of runs, which add up from points to their sweep.</summary>
/// <param name="Total">In a point's tally, only those wanted beyond its least number of replicates.</param>
/// <param name="Computed">Finished, and computed for this submission.</param>
/// <param name="Reused">Finished otherwise.</param>
/// <param name="Failed">Failed in every attempt.</param>
/// <param name="Running">Under way.</param>
/// <param name="Collisions">The interactions in those computed.</param>
/// <param name="Work">The estimated seconds of all that are no longer to do.</param>
/// <param name="Failures">The first few that failed.</param>
[MessagePackObject(AllowPrivate = true), GenerateSerializer, Immutable]
public readonly record struct Tally(
    [property: Key(0)] long Total,
    [property: Key(1)] long Computed,
    [property: Key(2)] long Reused,
    [property: Key(3)] long Failed,
    [property: Key(4)] long Running,
    [property: Key(5)] long Collisions,
    [property: Key(6)] double Work,
    [property: Key(7)] FailedRun[] Failures)
{
    private const int MostFailures = 100;

    public static Tally Zero => new(0, 0, 0, 0, 0, 0, 0, []);

    [IgnoreMember]
    public long Ended => Computed + Reused + Failed;

    public static Tally operator +(Tally x, Tally y) => new(
        x.Total + y.Total, x.Computed + y.Computed, x.Reused + y.Reused, x.Failed + y.Failed, x.Running + y.Running,
        x.Collisions + y.Collisions, x.Work + y.Work,
        y.Failures.Length == 0 || x.Failures.Length == MostFailures ? x.Failures : [.. x.Failures.Concat(y.Failures).Take(MostFailures)]);
}

[MessagePackObject(AllowPrivate = true), GenerateSerializer, Immutable]
public sealed record FailedRun([property: Key(0)] int Point, [property: Key(1)] int Replicate, [property: Key(2)] string Cause);
