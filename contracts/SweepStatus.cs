using System.Text.Json.Serialization;

namespace FtlOrleans.Contracts;

/// <summary>Where a sweep stands.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<SweepState>))]
public enum SweepState
{
    /// <summary>Runs remain.</summary>
    Running,

    /// <summary>Every run is finished.</summary>
    Done,

    /// <summary>No run remains, and some failed.</summary>
    Failed,

    /// <summary>It was stopped; its finished runs are kept.</summary>
    Cancelled,
}

/// <summary>A sweep's progress since it was last submitted.</summary>
public sealed record SweepStatus
{
    /// <summary>The sweep's id, which follows from its spec.</summary>
    public string Id { get; init; } = "";

    /// <summary>The name in its spec.</summary>
    public string Name { get; init; } = "";

    /// <summary>Where it stands.</summary>
    public SweepState State { get; init; }

    /// <summary>The number of points in its grid.</summary>
    public int Points { get; init; }

    /// <summary>Every point before this index is finished; later ones may be too.</summary>
    public int PointsDone { get; init; }

    /// <summary>Its runs.</summary>
    public RunCounts Runs { get; init; } = new();

    /// <summary>The interactions in the runs that it computed.</summary>
    public long Collisions { get; init; }

    /// <summary>When it was last submitted.</summary>
    public DateTimeOffset Submitted { get; init; }

    /// <summary>How long it has been running.</summary>
    public double Seconds { get; init; }

    /// <summary>An estimate of the time left, or null where there is none.</summary>
    public double? SecondsLeft { get; init; }

    /// <summary>The version of the numerics that its runs come from.</summary>
    public int NumericsVersion { get; init; }

    /// <summary>Why a running sweep is not advancing, or null.</summary>
    public string? Waiting { get; init; }

    /// <summary>Which of its stored records cannot be read and how to cure that, or null if they are whole.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Damage { get; init; }

    /// <summary>The first failed runs, at most 100, with their causes.</summary>
    public IReadOnlyList<RunFailure> Failures { get; init; } = [];
}

/// <summary>How many of a sweep's runs are in each state.</summary>
public sealed record RunCounts
{
    /// <summary>All its runs. With a precision in place of a count of replicates, this grows as needed.</summary>
    public long Total { get; init; }

    /// <summary>The finished ones: computed or reused.</summary>
    public long Done => Computed + Reused;

    /// <summary>Those computed for this sweep.</summary>
    public long Computed { get; init; }

    /// <summary>Those found in the store, or computed for another sweep meanwhile.</summary>
    public long Reused { get; init; }

    /// <summary>Those that failed in every attempt.</summary>
    public long Failed { get; init; }

    /// <summary>Those being computed now.</summary>
    public long Running { get; init; }
}

/// <summary>A run that failed in every attempt.</summary>
/// <param name="Point">The index of its point.</param>
/// <param name="Replicate">Its replicate, from 0.</param>
/// <param name="Cause">What went wrong.</param>
public sealed record RunFailure(int Point, int Replicate, string Cause);
