namespace FtlOrleans.Silo;

/// <summary>What the owner of an embedded store can be asked to do. The names stand in the request files.</summary>
public enum OwnerAction
{
    /// <summary>Takes a spec, and answers with the sweep's id.</summary>
    Submit,

    /// <summary>Takes a sweep's id.</summary>
    Cancel,

    /// <summary>Takes a sweep's id, and answers whether its removal is complete.</summary>
    Delete,

    /// <summary>Takes a sweep's id.</summary>
    Wake,
}

/// <summary>A change to an embedded store, which only its owner can make.</summary>
public sealed record OwnerRequest(OwnerAction Action, string Argument);
