using FtlOrleans.Contracts;
using Orleans.Runtime.Messaging;
using Orleans.Storage;

namespace FtlOrleans.Grains;

/// <summary>Tells trouble with the cluster or the store from a fault in the work itself.</summary>
public static class Outages
{
    /// <summary>Whether the same work may succeed later or elsewhere.</summary>
    public static bool IsOutage(this Exception error) => error
        is OrleansException
        or TimeoutException
        or OperationCanceledException
        or ObjectDisposedException
        or InfrastructureException
        or InconsistentStateException
        or ConnectionFailedException;
}
