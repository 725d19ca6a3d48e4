namespace FtlOrleans.Analysis;

/// <summary>How far a point has come.</summary>
public enum PointStatus
{
    /// <summary>It has all the replicates that it will get.</summary>
    Done,

    /// <summary>One of its runs failed.</summary>
    Failed,

    /// <summary>Runs are missing, or its precision may still call for more.</summary>
    Pending,
}
