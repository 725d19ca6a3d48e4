namespace FtlOrleans.Grains;

/// <summary>A record as a store holds it. Both parts are null where there is none.</summary>
/// <param name="Tag">Changes with every write.</param>
/// <param name="Bytes">In the format of <see cref="StateSerializer"/>.</param>
public readonly record struct StoredValue(string? Tag, byte[]? Bytes);

/// <summary>A write that holds only if the record still has the expected tag, or for null, is not stored.</summary>
/// <param name="Id">The record's kind and key.</param>
/// <param name="ExpectedTag">Its tag when it was read.</param>
/// <param name="Bytes">Null removes the record.</param>
public readonly record struct RecordChange(GrainId Id, string? ExpectedTag, byte[]? Bytes);

/// <summary>What became of some changes.</summary>
/// <param name="Tag">The tag that the written records have now.</param>
/// <param name="Outcomes">One for each change.</param>
public sealed record WriteReceipt(string Tag, WriteOutcome[] Outcomes);

public enum WriteOutcome
{
    Written,

    /// <summary>Somebody else has written the record since it was read.</summary>
    Conflict,

    /// <summary>None of the records that own it is stored any more.</summary>
    Unowned,

    /// <summary>The store is too full for a write of this priority.</summary>
    NoRoom,
}

/// <summary>The order in which writes are refused as a store fills up.</summary>
public enum WritePriority
{
    /// <summary>Work can go on without it.</summary>
    Checkpoint,

    /// <summary>Work waits until it fits.</summary>
    Result,

    /// <summary>It adds next to nothing, and people need it to see what is wrong and to make room.</summary>
    Bookkeeping,
}
