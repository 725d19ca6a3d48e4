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

    /// <summary>Takes a waiter's id and a spec, on two lines, and answers with the sweep's id.</summary>
    SubmitFor,

    /// <summary>Takes a waiter's id and a sweep's, on two lines.</summary>
    KeepWaiting,

    /// <summary>Takes the same, and answers with the sweep's fate.</summary>
    StopWaiting,

    /// <summary>The same, and cancels a sweep that nobody else wants.</summary>
    StopWaitingAndCancel,
}

/// <summary>A change to an embedded store, which only its owner can make.</summary>
public sealed record OwnerRequest(OwnerAction Action, string Argument)
{
    /// <summary>A request from a command that waits for a sweep.</summary>
    public OwnerRequest(OwnerAction action, string waiter, string subject)
        : this(action, $"{waiter}\n{subject}")
    {
    }

    internal string Waiter => Argument.Split('\n', 2)[0];

    /// <summary>The spec or the sweep that a waiter's request is about.</summary>
    internal string Subject => Argument.Split('\n', 2)[1];
}
