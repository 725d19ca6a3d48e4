using FtlOrleans.Contracts;
using FtlOrleans.Grains;

namespace FtlOrleans.Silo;

/// <summary>
/// Where a silo keeps its records, as hosting sees it. Each kind of store has a folder beside this file and a line in
/// <see cref="For"/>. One that several silos share derives from <see cref="ClusterStore"/>.
/// </summary>
public abstract class SiloStore
{
    /// <summary>Why the store is failing now, if only asking reveals it. A store that logs this has none.</summary>
    public virtual InfrastructureException? Failure => null;

    /// <summary>Whether it may lose a write that it has confirmed. A sweep then checks its runs at the end.</summary>
    internal abstract bool MayForget { get; }

    /// <summary>How long a silo that has drained may take to sign off.</summary>
    internal abstract TimeSpan LeaveLimit { get; }

    /// <summary>The store that the settings name. Nothing is opened yet.</summary>
    public static SiloStore For(SiloSettings settings) => settings.Cluster switch
    {
        null => new EmbeddedStore(settings.Data),
        string connection => new RedisStore(connection, Variables.Read),
    };

    /// <summary>Takes the store for a standing silo until the result is disposed, or gives null if shared.</summary>
    internal abstract Task<IDisposable?> OwnAsync(CancellationToken cancellation);

    /// <summary>Gives a silo its membership, its endpoints and the <see cref="Store"/> of its grains.</summary>
    internal abstract void Configure(ISiloBuilder silo, SiloSettings settings);

    /// <summary>What runs beside a silo that has started. It sees to it that interrupted sweeps are woken.</summary>
    internal abstract Task ServeAsync(ICatalogGrain catalog, CancellationToken stopping);

    /// <summary>The words that complete "The silo is running", such as "on .ftl".</summary>
    internal abstract string DescribePlace(IServiceProvider silo);
}
