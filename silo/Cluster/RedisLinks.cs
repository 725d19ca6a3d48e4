using StackExchange.Redis;

namespace FtlOrleans.Silo;

/// <summary>A silo's connections to Redis. There are two, so that a heartbeat never queues behind a checkpoint.</summary>
internal sealed class RedisLinks(ClusterAccess access)
{
    /// <summary>For the membership and the reminder.</summary>
    public IConnectionMultiplexer Control { get; private set; } = null!;

    public IConnectionMultiplexer Records { get; private set; } = null!;

    /// <summary>What Orleans' providers ask for: a connection, and that it is not theirs to close.</summary>
    public static Task<(IConnectionMultiplexer, bool)> Lend(IConnectionMultiplexer connection) => Task.FromResult((connection, true));

    public async Task OpenAsync(CancellationToken closing)
    {
        closing.Register((Control = await access.ConnectAsync()).Dispose);
        closing.Register((Records = await access.ConnectAsync()).Dispose);
    }
}
