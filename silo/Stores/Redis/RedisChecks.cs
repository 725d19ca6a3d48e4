using FtlOrleans.Grains;
using StackExchange.Redis;

namespace FtlOrleans.Silo;

/// <summary>Whether a Redis is fit to hold results.</summary>
internal static class RedisChecks
{
    /// <summary>The DEL lets a full Redis take the SET (see <see cref="RedisScripts.EvenIfFull"/>).</summary>
    private const string MarkIfNew = """
        if redis.call('EXISTS', KEYS[1]) == 1 then return end
        redis.call('DEL', KEYS[1])
        redis.call('SET', KEYS[1], ARGV[1])
        """;

    public static Task MarkFormatIfNewAsync(IDatabase redis) =>
        redis.ScriptEvaluateAsync(MarkIfNew, [RedisKeys.Format], [StateSerializer.FormatVersion]);

    /// <summary>Refuses a store that a newer version has written.</summary>
    public static async Task CheckFormatAsync(IDatabase redis, string serverName)
    {
        var stored = await redis.StringGetAsync(RedisKeys.Format);
        if (stored.TryParse(out int version) && version > StateSerializer.FormatVersion)
        {
            throw StateSerializer.TooNew($"The store in {serverName}", version);
        }
    }

    /// <summary>The settings that could lose results. They are read with INFO: hosted services forbid CONFIG.</summary>
    public static async Task<List<string>> WarningsAsync(IDatabase redis, string serverName)
    {
        string[] info;
        try
        {
            info = (await redis.ExecuteAsync("INFO")).ToString().Split("\r\n");
        }
        catch (Exception error) when (RedisErrors.IsFromRedis(error))
        {
            const string Advice = "Set appendonly yes and maxmemory-policy noeviction.";
            return [$"{serverName} does not say whether it keeps its keys. {Advice}"];
        }

        // The volatile policies evict only keys that expire, and none of ours does.
        List<string> warnings = [];
        if (info.Any(line => line.StartsWith("maxmemory_policy:allkeys", StringComparison.Ordinal)))
        {
            warnings.Add($"{serverName} may evict keys when it is full, and finished runs with them. "
                + "Set maxmemory-policy noeviction.");
        }

        if (info.Contains("aof_enabled:0"))
        {
            warnings.Add($"{serverName} does not persist each write, so a restart loses all since its last snapshot. "
                + "Set appendonly yes.");
        }

        return warnings;
    }
}
