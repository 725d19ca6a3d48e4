using FtlOrleans.Contracts;
using FtlOrleans.Grains;
using Orleans.Persistence.Redis;
using Orleans.Storage;

namespace FtlOrleans.Silo;

/// <summary>Waits while Redis is away or refuses writes, so that work pauses with its results in hand.</summary>
internal sealed partial class RetryingRedisStorage(
    IGrainStorage redis, RedisStore store, IHostApplicationLifetime lifetime, ILogger<RetryingRedisStorage> log)
    : IRecordStorage
{
    /// <summary>The cursor with which a SCAN starts and ends.</summary>
    private const string NoCursor = "0";
    private const int KeysPerScan = 2000;

    private static readonly Retry Retry = Retry.Every(TimeSpan.FromMilliseconds(500));

    /// <summary>How many operations have failed and are being tried again.</summary>
    private int waiting;

    public Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        RetryAsync(() => redis.ReadStateAsync(stateName, grainId, grainState), tookEffect: null);

    public Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) => RetryAsync(
        () => redis.WriteStateAsync(stateName, grainId, grainState),
        () => AdoptIfStoredAsync(stateName, grainId, grainState, wanted: (grainState.State as Packed)?.Bytes));

    public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) => RetryAsync(
        () => redis.ClearStateAsync(stateName, grainId, grainState),
        () => AdoptIfStoredAsync(stateName, grainId, grainState, wanted: null));

    public async IAsyncEnumerable<string[]> ListKeysAsync(string kind)
    {
        // The form that Orleans' provider gives to keys.
        string prefix = $"{ClusterIdentity.Name}/state/{kind}/";
        string suffix = $"/{Store.StateName}";
        foreach (var server in await AskAsync(() => Task.FromResult(store.Primaries())))
        {
            string cursor = NoCursor;
            do
            {
                var answer = await AskAsync(
                    () => server.ExecuteAsync("SCAN", cursor, "MATCH", $"{prefix}*{suffix}", "COUNT", KeysPerScan));
                cursor = answer[0].ToString();
                yield return Array.ConvertAll((string[])answer[1]!, key => key[prefix.Length..^suffix.Length]);
            }
            while (cursor != NoCursor);
        }
    }

    /// <summary>The provider keeps only the text of its cause. Redis's own refusals, such as OOM, are in it.</summary>
    private static string Cause(Exception error) =>
        error.Message.Split("RedisServerException: ") is [_, string refusal]
            ? refusal.Split(" script: ")[0]
            : "it does not answer";

    /// <summary>Asks Redis past the provider, and waits out an outage as the provider's operations do.</summary>
    private async Task<T> AskAsync<T>(Func<Task<T>> question)
    {
        T answer = default!;
        await RetryAsync(AttemptAsync, tookEffect: null);
        return answer;

        async Task AttemptAsync()
        {
            try
            {
                answer = await question();
            }
            catch (Exception error) when (RedisChecks.IsFromRedis(error))
            {
                throw new RedisStorageException($"{error.GetType().Name}: {error.Message}");
            }
        }
    }

    /// <param name="operation">What to do.</param>
    /// <param name="tookEffect">After a conflict, whether it was with an earlier attempt that lost its answer.</param>
    private async Task RetryAsync(Func<Task> operation, Func<Task<bool>>? tookEffect)
    {
        bool hasFailed = false;
        try
        {
            await Retry.RunAsync(operation, ShouldRetry, lifetime.ApplicationStopped);
        }
        catch (InconsistentStateException) when (hasFailed && tookEffect is not null)
        {
            if (!await tookEffect())
            {
                throw;
            }
        }
        finally
        {
            if (hasFailed)
            {
                EndWaiting();
            }
        }

        bool ShouldRetry(Exception error)
        {
            if (error is not RedisStorageException)
            {
                return false;
            }

            if (!hasFailed)
            {
                hasFailed = true;
                BeginWaiting(error);
            }

            return true;
        }
    }

    private void BeginWaiting(Exception error)
    {
        if (Interlocked.Increment(ref waiting) == 1)
        {
            LogWaiting(store.Name, Cause(error));
        }
    }

    private void EndWaiting()
    {
        if (Interlocked.Decrement(ref waiting) == 0 && !lifetime.ApplicationStopped.IsCancellationRequested)
        {
            LogBack(store.Name);
        }
    }

    /// <summary>Takes over the stored record's tag if it holds the wanted bytes, or for null, if it is gone.</summary>
    private async Task<bool> AdoptIfStoredAsync<T>(
        string stateName, GrainId grainId, IGrainState<T> grainState, byte[]? wanted)
    {
        var stored = new GrainState<Packed>();
        await ReadStateAsync(stateName, grainId, stored);
        bool isAsWanted = wanted is null
            ? !stored.RecordExists
            : stored.RecordExists && wanted.AsSpan().SequenceEqual(stored.State?.Bytes);
        if (isAsWanted)
        {
            grainState.ETag = stored.ETag;
            grainState.RecordExists = stored.RecordExists;
        }

        return isAsWanted;
    }

    [LoggerMessage(LogLevel.Warning, "Work waits for {Redis}: {Cause}")]
    private partial void LogWaiting(string redis, string cause);

    [LoggerMessage(LogLevel.Warning, "{Redis} works again, and work goes on.")]
    private partial void LogBack(string redis);
}
