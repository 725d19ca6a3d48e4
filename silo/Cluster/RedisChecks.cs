using FtlOrleans.Contracts;
using FtlOrleans.Grains;
using StackExchange.Redis;

namespace FtlOrleans.Silo;

/// <summary>Whether a Redis is fit to hold results.</summary>
public static class RedisChecks
{
    public const string FormatKey = $"{ClusterAccess.Name}/format";

    /// <summary>Refuses a store that a newer version has written. A silo also marks an empty one as being in its own format.</summary>
    public static async Task CheckFormatAsync(this ClusterAccess access, IDatabase redis, bool mark)
    {
        if (mark)
        {
            await redis.StringSetAsync(FormatKey, StateSerializer.FormatVersion, when: When.NotExists);
        }

        if ((await redis.StringGetAsync(FormatKey)).TryParse(out int version) && version > StateSerializer.FormatVersion)
        {
            throw StateSerializer.TooNew($"The store in {access.Redis}", version);
        }
    }

    /// <summary>The settings that could lose results. They are read with INFO, since hosted services forbid CONFIG.</summary>
    public static async Task<List<string>> WarningsAsync(this ClusterAccess access, IDatabase redis)
    {
        string[] info;
        try
        {
            info = (await redis.ExecuteAsync("INFO")).ToString().Split("\r\n");
        }
        catch (Exception error) when (error.IsFromRedis())
        {
            return [$"{access.Redis} does not say whether it keeps its keys. Set appendonly yes and maxmemory-policy noeviction."];
        }

        // The volatile policies evict only keys that expire, and none of ours does.
        List<string> warnings = [];
        if (Array.Exists(info, line => line.StartsWith("maxmemory_policy:allkeys", StringComparison.Ordinal)))
        {
            warnings.Add($"{access.Redis} may evict keys when it is full, and finished runs with them. Set maxmemory-policy noeviction.");
        }

        if (info.Contains("aof_enabled:0"))
        {
            warnings.Add(
                $"{access.Redis} does not persist each write, so a restart loses all since its last snapshot. Set appendonly yes.");
        }

        return warnings;
    }

    public static bool IsFromRedis(this Exception error) =>
        error is RedisException or RedisCommandException or TimeoutException or Orleans.Clustering.Redis.RedisClusteringException;

    /// <summary>Turns a refused command into a message, while a silo or a client is starting.</summary>
    public static InfrastructureException Refused(this ClusterAccess access, Exception error) =>
        new($"{access.Redis} cannot be used: {error.Message.Split(", command=")[0]}");
}
