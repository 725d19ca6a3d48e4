namespace FtlOrleans.Grains;

/// <summary>What a coordinator asks of a silo in one call, repeated until it is done.</summary>
internal sealed class Job(JobKind kind)
{
    public JobKind Kind => kind;

    public List<WantedRun> Runs { get; } = [];

    /// <summary>Why it stands still, if its silo has said so.</summary>
    public string? Waiting { get; set; }

    /// <summary>Whether it has lasted for a poll, and its silo said that nothing holds it up.</summary>
    public bool IsComputing { get; set; }
}

internal enum JobKind
{
    /// <summary>Finds out which of many runs are stored.</summary>
    Lookup,

    /// <summary>Computes short runs together.</summary>
    Bundle,

    /// <summary>Computes one run, with checkpoints and further attempts.</summary>
    LoneRun,
}

/// <summary>A run that a point waits for.</summary>
internal sealed class WantedRun(PointRuns point, GroupMember member, int replicate)
{
    public PointRuns Point => point;

    public GroupMember Member => member;

    public int Replicate => replicate;

    public int Interruptions { get; set; }

    /// <summary>How often it was <see cref="RunState.Declined"/>. From the first time on, it goes alone.</summary>
    public int Declines { get; set; }
}
