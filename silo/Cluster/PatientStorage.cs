using FtlOrleans.Grains;
using Orleans.Persistence.Redis;
using Orleans.Storage;

namespace FtlOrleans.Silo;

/// <summary>Waits while Redis is away or refuses writes, so that work pauses with its results in hand and then goes on.</summary>
internal sealed partial class PatientStorage(
    IGrainStorage redis, ClusterAccess access, IHostApplicationLifetime life, ILogger<PatientStorage> log) : IGrainStorage
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(500);

    /// <summary>The operations that have failed and are being tried again.</summary>
    private int waiting;

    public Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        InsistAsync(() => redis.ReadStateAsync(stateName, grainId, grainState), settled: null);

    public Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) => InsistAsync(
        () => redis.WriteStateAsync(stateName, grainId, grainState),
        () => AdoptAsync(stateName, grainId, grainState, (grainState.State as Packed)?.Bytes));

    public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) => InsistAsync(
        () => redis.ClearStateAsync(stateName, grainId, grainState),
        () => AdoptAsync(stateName, grainId, grainState, null));

    /// <param name="operation">What to do.</param>
    /// <param name="settled">After a conflict, whether it was only an earlier try that took effect and lost its answer.</param>
    private async Task InsistAsync(Func<Task> operation, Func<Task<bool>>? settled)
    {
        bool failed = false;
        try
        {
            while (true)
            {
                try
                {
                    await operation();
                    return;
                }
                catch (InconsistentStateException) when (failed && settled is not null)
                {
                    if (await settled())
                    {
                        return;
                    }

                    throw;
                }
                catch (RedisStorageException error)
                {
                    if (!failed && Interlocked.Increment(ref waiting) == 1)
                    {
                        LogWaiting(access.Redis, Cause(error));
                    }

                    failed = true;
                    await Task.Delay(Pause, life.ApplicationStopped);
                }
            }
        }
        finally
        {
            if (failed && Interlocked.Decrement(ref waiting) == 0 && !life.ApplicationStopped.IsCancellationRequested)
            {
                LogBack(access.Redis);
            }
        }
    }

    private async Task<bool> AdoptAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState, byte[]? wanted)
    {
        var stored = new GrainState<Packed>();
        await ReadStateAsync(stateName, grainId, stored);
        bool same = wanted is null ? !stored.RecordExists : stored.RecordExists && wanted.AsSpan().SequenceEqual(stored.State?.Bytes);
        if (same)
        {
            (grainState.ETag, grainState.RecordExists) = (stored.ETag, stored.RecordExists);
        }

        return same;
    }

    /// <summary>The provider keeps only the text of its cause. Redis's own refusals, such as OOM, are worth repeating.</summary>
    private static string Cause(RedisStorageException error) =>
        error.Message.Split("RedisServerException: ") is [_, var refusal] ? refusal.Split(" script: ")[0] : "it does not answer";

    [LoggerMessage(LogLevel.Warning, "Work waits for {Redis}: {Cause}")]
    private partial void LogWaiting(string redis, string cause);

    [LoggerMessage(LogLevel.Warning, "{Redis} works again, and work goes on.")]
    private partial void LogBack(string redis);
}
