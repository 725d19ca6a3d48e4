using FtlOrleans.Contracts;
using FtlOrleans.Kinetics.Core;
using MessagePack;

namespace FtlOrleans.Grains;

// The stored format, described in docs/store.md. A key's number and meaning never change; new ones go at the end.

/// <summary>A kind of stored state. <see cref="Kind"/> is part of its key.</summary>
internal interface IRecord
{
    static abstract string Kind { get; }
}

/// <summary>The ids of all sweeps, oldest first, and of those whose runs are being removed.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record CatalogRecord(
    [property: Key(0)] string[] Sweeps,
    [property: Key(1)] string[] Deleting) : IRecord
{
    public const string Key = "sweeps";

    public static string Kind => "catalog";

    public static CatalogRecord Empty => new([], []);

    /// <summary>Lists a sweep, and calls off its deletion if one is under way.</summary>
    public CatalogRecord WithSweep(string id) => new([.. Sweeps, id], [.. Deleting.Except([id])]);

    /// <summary>Moves a sweep to those whose runs are being removed.</summary>
    public CatalogRecord WithDeletion(string id) => new([.. Sweeps.Except([id])], [.. Deleting.Union([id])]);

    public CatalogRecord WithoutDeletion(string id) => new(Sweeps, [.. Deleting.Except([id])]);
}

/// <summary>A sweep's canonical spec. It stands apart from the progress, which is written twice a second.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record SpecRecord([property: Key(0)] string Json, [property: Key(1)] int NumericsVersion) : IRecord
{
    public static string Kind => "spec";
}

/// <summary>A sweep's progress since it was last submitted.</summary>
/// <param name="Name">The name in its spec.</param>
/// <param name="NumericsVersion">The version in its runs' keys.</param>
/// <param name="Points">The size of its grid.</param>
/// <param name="SubmissionId">A run that carries it was computed for this submission, across any restarts.</param>
/// <param name="Submitted">In milliseconds since 1970.</param>
/// <param name="State">Where it stands.</param>
/// <param name="Cursor">Every point before this one is finished, and a recovery goes on from it.</param>
/// <param name="Settled">The runs before the cursor.</param>
/// <param name="Progress">All runs, for display.</param>
/// <param name="Seconds">How long it has run.</param>
/// <param name="SecondsLeft">An estimate.</param>
/// <param name="Waiting">Why it is not advancing.</param>
/// <param name="Updated">When this was written, in milliseconds since 1970.</param>
/// <param name="Waiters">Who started it and who waits for it. Release 0.1.0 did not record them.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record SweepRecord(
    [property: Key(0)] string Name,
    [property: Key(1)] int NumericsVersion,
    [property: Key(2)] int Points,
    [property: Key(3)] string SubmissionId,
    [property: Key(4)] long Submitted,
    [property: Key(5)] SweepState State,
    [property: Key(6)] int Cursor,
    [property: Key(7)] RunTally Settled,
    [property: Key(8)] RunTally Progress,
    [property: Key(9)] double Seconds = 0,
    [property: Key(10)] double? SecondsLeft = null,
    [property: Key(11)] string? Waiting = null,
    [property: Key(12)] long Updated = 0,
    [property: Key(13)] Waiter[]? Waiters = null) : IRecord
{
    public static string Kind => "sweep";

    public SweepRecord UpdatedNow() => this with { Updated = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds() };

    /// <summary>How long ago this was written.</summary>
    public TimeSpan Age() => DateTimeOffset.UtcNow - DateTimeOffset.FromUnixTimeMilliseconds(Updated);

    public SweepStatus ToStatus(string id) => new()
    {
        Id = id,
        Name = Name,
        State = State,
        Points = Points,
        PointsDone = Cursor,
        Runs = new()
        {
            Total = Progress.Total,
            Computed = Progress.Computed,
            Reused = Progress.Reused,
            Failed = Progress.Failed,
            Running = State == SweepState.Running ? Progress.Running : 0,
        },
        Collisions = Progress.Collisions,
        Submitted = DateTimeOffset.FromUnixTimeMilliseconds(Submitted),
        Seconds = Seconds,
        SecondsLeft = State == SweepState.Running ? SecondsLeft : null,
        NumericsVersion = NumericsVersion,
        Waiting = State == SweepState.Running ? Waiting : null,
        Failures = Array.ConvertAll(Progress.Failures, run => new RunFailure(run.Point, run.Replicate, run.Cause)),
    };
}

/// <summary>A command that has started a sweep or waits for it (see <see cref="SweepWaiters"/>).</summary>
/// <param name="Id">Random, and the command's own.</param>
/// <param name="HasStarted">Whether the sweep runs at its request.</param>
/// <param name="LastHeard">When it last said that it waits, in milliseconds since 1970.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Waiter(
    [property: Key(0)] string Id,
    [property: Key(1)] bool HasStarted,
    [property: Key(2)] long LastHeard);

/// <summary>One run: its result, the cause of its failure, or where to resume it.</summary>
/// <param name="SubmissionId">The submission that it was computed for.</param>
/// <param name="Result">Set once, when it is finished.</param>
/// <param name="Failure">Why every attempt failed.</param>
/// <param name="Checkpoint">The last complete checkpoint.</param>
/// <param name="Stale">One that is half written or half removed, named so that its parts can be found.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record RunRecord(
    [property: Key(0)] string SubmissionId,
    [property: Key(1)] RunResult? Result = null,
    [property: Key(2)] string? Failure = null,
    [property: Key(3)] Checkpoint? Checkpoint = null,
    [property: Key(4)] Checkpoint? Stale = null) : IRecord
{
    public static string Kind => "run";

    /// <summary>Whether a submission has nothing to do for this run. Another's failure is tried again.</summary>
    public bool IsSettledFor(string submissionId)
    {
        bool hasEnded = Result is not null || (Failure is not null && SubmissionId == submissionId);
        bool hasPartsToRemove = Checkpoint is not null || Stale is not null;
        return hasEnded && !hasPartsToRemove;
    }
}

/// <summary>Names the stored parts of one checkpoint (see <see cref="CheckpointParts"/>).</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Checkpoint([property: Key(0)] string Id, [property: Key(1)] int Parts);

/// <summary>One of the <paramref name="Chunks"/> pieces of one part of a checkpoint.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record ChunkRecord([property: Key(0)] int Chunks, [property: Key(1)] byte[] Bytes) : IRecord
{
    public static string Kind => "checkpoint";
}
