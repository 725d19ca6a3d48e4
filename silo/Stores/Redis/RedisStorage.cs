using System.Diagnostics;
using FtlOrleans.Contracts;
using FtlOrleans.Grains;
using StackExchange.Redis;

namespace FtlOrleans.Silo;

/// <summary>
/// The records in Redis. It waits while Redis is away or refuses a command, so that work pauses with its results in
/// hand, and it says why. Sweeps, runs and checkpoints have a connection each, so none queues behind a larger kind.
/// </summary>
internal sealed partial class RedisStorage : IRecordStorage, IDisposable
{
    /// <summary>A spec up to this size is taken even by a full Redis, so that its sweep can say why it waits.</summary>
    private const int SmallSpecBytes = 64 << 10;

    private static readonly TimeSpan WatchEvery = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan TellOfSkippingEvery = TimeSpan.FromMinutes(10);

    private readonly RedisConnector connector;
    private readonly RedisLane sweeps;
    private readonly RedisLane runs;
    private readonly RedisLane checkpoints;
    private readonly RedisRoom room;
    private readonly ILogger log;
    private readonly CancellationToken closing;
    private long toldOfSkippingAt;

    /// <param name="connector">Connects when the storage is opened.</param>
    /// <param name="log">Hears when work waits, and when it goes on.</param>
    /// <param name="closing">Closes the connections.</param>
    public RedisStorage(RedisConnector connector, ILogger log, CancellationToken closing)
    {
        this.connector = connector;
        this.log = log;
        this.closing = closing;
        sweeps = new(closing);
        runs = new(closing);
        checkpoints = new(closing);
        room = new(sweeps, closing);
    }

    public string? WhyWaiting => (sweeps.Trouble ?? runs.Trouble ?? checkpoints.Trouble) is { } trouble
        ? $"{connector.ServerName} {trouble}"
        : room.IsAwaited ? Full : null;

    private string Full => $"{connector.ServerName} is full: delete a sweep, or raise its maxmemory";

    private RedisLane[] Lanes => [sweeps, runs, checkpoints];

    /// <param name="control">A connection with timeouts. When it turns out to be dead, these are made anew too.</param>
    public async Task OpenAsync(IConnectionMultiplexer control)
    {
        try
        {
            await Task.WhenAll(Lanes.Select(lane => lane.OpenAsync(connector)));
        }
        finally
        {
            closing.Register(Dispose);
        }

        control.ConnectionFailed += (_, failed) =>
        {
            if (failed.ConnectionType == ConnectionType.Interactive)
            {
                Array.ForEach(Lanes, lane => lane.Cut());
            }
        };
        Task.Run(WatchAsync, closing).Ignore();
    }

    public void Dispose()
    {
        sweeps.Dispose();
        runs.Dispose();
        checkpoints.Dispose();
    }

    public IAsyncEnumerable<string[]> ListKeysAsync(string kind) => runs.ListKeysAsync(kind);

    public Task<StoredValue[]> ReadManyAsync(GrainId[] ids) => LaneOf(ids.FirstOrDefault()).ReadAsync(ids);

    public Task<string?[]> ReadTagsAsync(GrainId[] ids) => sweeps.ReadTagsAsync(ids);

    public async Task<WriteReceipt> WriteManyAsync(RecordChange[] changes, WritePriority priority, GrainId[] owners)
    {
        // A removal is small whatever it removes, and must not wait behind what fills the store.
        var lane = changes.All(change => change.Bytes is null) ? sweeps : LaneOf(changes[0].Id);
        var receipt = await lane.WriteAsync(changes, priority, owners).ConfigureAwait(false);
        if (priority == WritePriority.Checkpoint && receipt.Outcomes.Contains(WriteOutcome.NoRoom))
        {
            TellOfSkipping();
        }

        return receipt;
    }

    public async Task<WriteReceipt> WriteOneAsync(RecordChange change)
    {
        while (true)
        {
            var receipt = await WriteManyAsync([change], PriorityOf(change), owners: []).ConfigureAwait(false);
            if (receipt.Outcomes[0] != WriteOutcome.NoRoom)
            {
                return receipt;
            }

            // A submission that waited would hold up the deletion that makes room for it.
            if (change.Id.Type == RecordKinds.Spec)
            {
                throw new InfrastructureException($"The spec cannot be stored. {Full}.");
            }

            await room.WaitAsync().ConfigureAwait(false);
        }
    }

    public async Task<string?> WhyFullAsync() => await room.IsFullAsync().ConfigureAwait(false) ? Full : null;

    public Task<bool> WaitForRoomAsync() => room.WaitAsync();

    private static WritePriority PriorityOf(RecordChange change)
    {
        var kind = change.Id.Type;
        bool takesRoom = kind == RecordKinds.Spec
            ? change.Bytes?.Length > SmallSpecBytes
            : change.Bytes is not null && (kind == RecordKinds.Run || kind == RecordKinds.Chunk);
        return takesRoom ? WritePriority.Result : WritePriority.Bookkeeping;
    }

    private RedisLane LaneOf(GrainId id)
    {
        if (id.Type == RecordKinds.Chunk)
        {
            return checkpoints;
        }

        return id.Type == RecordKinds.Run || id.Type == RecordKinds.Spec ? runs : sweeps;
    }

    private void TellOfSkipping()
    {
        long last = toldOfSkippingAt;
        bool isDue = last == 0 || Stopwatch.GetElapsedTime(last) > TellOfSkippingEvery;
        if (isDue && Interlocked.CompareExchange(ref toldOfSkippingAt, Stopwatch.GetTimestamp(), last) == last)
        {
            LogSkipping(connector.ServerName);
        }
    }

    private async Task WatchAsync()
    {
        using var timer = new PeriodicTimer(WatchEvery);
        string? told = null;
        while (await timer.WaitForNextTickAsync(closing))
        {
            Array.ForEach(Lanes, lane => lane.CutIfSilent());
            string? cause = WhyWaiting;
            if (cause is not null && cause != told)
            {
                LogWaiting(cause);
            }
            else if (cause is null && told is not null)
            {
                LogBack(connector.ServerName);
            }

            told = cause;
        }
    }

    [LoggerMessage(LogLevel.Warning, "Work waits: {Cause}.")]
    private partial void LogWaiting(string cause);

    [LoggerMessage(LogLevel.Warning, "{Redis} works again, and work goes on.")]
    private partial void LogBack(string redis);

    [LoggerMessage(
        LogLevel.Warning,
        "{Redis} has no room for a checkpoint, so it is skipped. The run goes on, but a crash would lose more of it.")]
    private partial void LogSkipping(string redis);
}
