using FtlOrleans.Grains;
using StackExchange.Redis;

namespace FtlOrleans.Silo;

/// <summary>Reads and writes records on one connection, cut into scripts that are short and of known size.</summary>
internal static class RedisRecords
{
    /// <summary>Redis serves nobody else during a script.</summary>
    private const int MostKeysPerScript = 500;
    private const long MostBytesPerScript = 1 << 20;

    /// <summary>Allowed for records whose size is not yet known. Larger ones take one more round trip.</summary>
    private const long LikelyBytesPerRecord = 4 << 10;
    private const long LeastAllowance = 16 << 10;

    private const long BytesPerKey = 100;

    /// <summary>The cursor with which a SCAN starts and ends.</summary>
    private const string NoCursor = "0";
    private const int KeysPerScan = 2000;

    public static async Task<StoredValue[]> ReadAsync(this RedisLane lane, GrainId[] ids)
    {
        List<StoredValue> values = new(ids.Length);
        long nextSize = 0;
        while (values.Count < ids.Length)
        {
            RedisKey[] keys = [.. ids.Skip(values.Count).Take(KeysPerScript(lane)).Select(RedisKeys.Of)];
            long likely = keys.Length * Math.Max(nextSize + (nextSize / 8), LikelyBytesPerRecord);
            long allowance = Math.Max(nextSize, Math.Clamp(likely, LeastAllowance, MostBytesPerScript));
            var answer = await lane
                .SendAsync(allowance, redis => redis.ScriptEvaluateAsync(RedisScripts.Read, keys, [allowance]))
                .ConfigureAwait(false);
            if (answer.IsNull)
            {
                values.AddRange(new StoredValue[keys.Length]);
                continue;
            }

            for (int i = 0; i + 1 < answer.Length; i += 2)
            {
                values.Add(ValueOf((string?)answer[i], (byte[]?)answer[i + 1]));
            }

            nextSize = (long)answer[answer.Length - 1];
        }

        return [.. values];
    }

    public static async Task<string?[]> ReadTagsAsync(this RedisLane lane, GrainId[] ids)
    {
        List<string?> tags = new(ids.Length);
        foreach (var keys in ids.Select(RedisKeys.Of).Chunk(KeysPerScript(lane)))
        {
            var answer = await lane
                .SendAsync(keys.Length * BytesPerKey, redis => redis.ScriptEvaluateAsync(RedisScripts.ReadTags, keys))
                .ConfigureAwait(false);
            tags.AddRange((string?[])answer!);
        }

        return [.. tags];
    }

    /// <inheritdoc cref="IRecordStorage.WriteManyAsync"/>
    public static async Task<WriteReceipt> WriteAsync(
        this RedisLane lane, RecordChange[] changes, WritePriority priority, GrainId[] owners)
    {
        string tag = Guid.NewGuid().ToString("N");
        List<WriteOutcome> outcomes = new(changes.Length);
        while (outcomes.Count < changes.Length)
        {
            var some = FillOneScript(lane, changes.AsSpan(outcomes.Count));
            outcomes.AddRange(await WriteInOneScriptAsync(lane, some, tag, priority, owners).ConfigureAwait(false));
        }

        return new(tag, [.. outcomes]);
    }

    /// <inheritdoc cref="IRecordStorage.ListKeysAsync"/>
    public static async IAsyncEnumerable<string[]> ListKeysAsync(this RedisLane lane, string kind)
    {
        foreach (var server in await lane.SendAsync(bytes: 0, redis => Task.FromResult(PrimariesOf(redis))))
        {
            string cursor = NoCursor;
            do
            {
                object[] arguments = [cursor, "MATCH", RedisKeys.PatternOf(kind), "COUNT", KeysPerScan];
                var answer = await lane.SendAsync(
                    KeysPerScan * BytesPerKey, redis => server.ExecuteAsync(redis.Database, "SCAN", arguments));
                cursor = answer[0].ToString();
                yield return Array.ConvertAll((string[])answer[1]!, key => RedisKeys.RecordIn(key, kind));
            }
            while (cursor != NoCursor);
        }
    }

    private static int KeysPerScript(RedisLane lane) => lane.IsSharded ? 1 : MostKeysPerScript;

    /// <summary>As in Orleans' provider, a hash without a tag or with empty data holds no record.</summary>
    private static StoredValue ValueOf(string? tag, byte[]? data) =>
        new(tag, tag is not null && data is { Length: > 0 } ? data : null);

    private static long SizeOf(RecordChange change) => BytesPerKey + (change.Bytes?.Length ?? 0);

    private static IServer[] PrimariesOf(IDatabase redis)
    {
        var servers = redis.Multiplexer.GetServers();
        var primaries = Array.FindAll(servers, server => server.IsConnected && !server.IsReplica);
        return primaries.Length > 0 ? primaries : throw new RedisException("no primary is connected");
    }

    private static RecordChange[] FillOneScript(RedisLane lane, ReadOnlySpan<RecordChange> changes)
    {
        int most = Math.Min(changes.Length, KeysPerScript(lane));
        int count = 1;
        long bytes = SizeOf(changes[0]);
        while (count < most && bytes + SizeOf(changes[count]) <= MostBytesPerScript)
        {
            bytes += SizeOf(changes[count]);
            count++;
        }

        return [.. changes[..count]];
    }

    private static async Task<IEnumerable<WriteOutcome>> WriteInOneScriptAsync(
        RedisLane lane, RecordChange[] changes, string tag, WritePriority priority, GrainId[] owners)
    {
        if (lane.IsSharded && owners.Length > 0)
        {
            // The owners are on other servers, so they can only be asked for just before.
            if ((await lane.ReadTagsAsync(owners).ConfigureAwait(false)).All(ownerTag => ownerTag is null))
            {
                return changes.Select(_ => WriteOutcome.Unowned);
            }

            owners = [];
        }

        long bytes = changes.Sum(SizeOf);
        RedisKey[] keys = [.. changes.Select(change => change.Id).Concat(owners).Select(RedisKeys.Of)];
        RedisValue[] arguments = [priority.ToString(), tag, bytes, .. changes.SelectMany(ArgumentsOf)];
        var answer = await lane.SendAsync(bytes, redis => TryWriteAsync(redis, keys, arguments)).ConfigureAwait(false);
        if (answer.Resp2Type == ResultType.Array)
        {
            return ((bool[])answer!).Select(isWritten => isWritten ? WriteOutcome.Written : WriteOutcome.Conflict);
        }

        var refusal = (string?)answer == RedisScripts.Unowned ? WriteOutcome.Unowned : WriteOutcome.NoRoom;
        return changes.Select(_ => refusal);
    }

    private static RedisValue[] ArgumentsOf(RecordChange change) => [change.ExpectedTag ?? "", change.Bytes ?? []];

    private static async Task<RedisResult> TryWriteAsync(IDatabase redis, RedisKey[] keys, RedisValue[] arguments)
    {
        try
        {
            return await redis.ScriptEvaluateAsync(RedisScripts.Write, keys, arguments).ConfigureAwait(false);
        }
        catch (Exception error) when (RedisErrors.IsOutOfMemory(error))
        {
            // Only a script's first write is refused so, and none of them is made.
            return RedisResult.Create((RedisValue)RedisScripts.NoRoom);
        }
    }
}
