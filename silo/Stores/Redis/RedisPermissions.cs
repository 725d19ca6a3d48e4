using FtlOrleans.Contracts;
using StackExchange.Redis;

namespace FtlOrleans.Silo;

/// <summary>
/// Tries all that a silo will ask of Redis, with arguments that change nothing. Orleans would repeat a refused command
/// for minutes in silence, and some commands are first needed days later.
/// </summary>
internal static class RedisPermissions
{
    private const string NoField = "";

    private static readonly RedisKey Probe = RedisKeys.Probe;

    /// <summary>Redis checks permission first, so a command that would write has wrong arguments here.</summary>
    private static readonly (string Command, object[] Arguments)[] Commands =
    [
        ("EVAL", ["return 0", 0]),
        ("SCAN", [0, "COUNT", 1]),
        ("EXISTS", [Probe]),
        ("DEL", [Probe]),
        ("SET", [Probe, "", "XX"]),
        ("HGET", [Probe, NoField]),
        ("HMGET", [Probe, NoField]),
        ("HGETALL", [Probe]),
        ("HEXISTS", [Probe, NoField]),
        ("HDEL", [Probe, NoField]),
        ("HSET", [Probe, "an", "odd", "count"]),
        ("ZADD", [Probe, "XX", 0, NoField]),
        ("ZRANGEBYLEX", [Probe, "-", "+"]),
        ("ZREMRANGEBYLEX", [Probe, "-", "+"]),
    ];

    /// <exception cref="InfrastructureException">A command or a key is not allowed.</exception>
    public static async Task CheckAsync(IDatabase redis, string serverName)
    {
        var refusals =
            await Task.WhenAll(Commands.Select(tried => RefusalAsync(redis, tried.Command, tried.Arguments)));
        var keyRefusals = await Task.WhenAll(
            RefusalAsync(redis, "HDEL", [RedisKeys.Members, NoField]),
            RefusalAsync(redis, "ZREMRANGEBYLEX", [(RedisKey)RedisKeys.Reminders, "+", "-"]));
        string[] denied =
            [.. Commands.Where((_, index) => DeniesCommand(refusals[index])).Select(tried => tried.Command)];
        if (denied.Length > 0)
        {
            string rules = string.Join(' ', denied.Select(command => $"+{command.ToLowerInvariant()}"));
            throw new InfrastructureException(
                $"{serverName} does not allow {string.Join(", ", denied)}, which ftl needs. "
                + $"Add '{rules}' to its user's ACL, and rename none of them.");
        }

        if (refusals.Concat(keyRefusals).Any(DeniesKey))
        {
            throw new InfrastructureException(WhyKeysAreDenied(serverName));
        }

        // A replica, a full disk or a server that is still loading refuses any write.
        if (keyRefusals[0] is { } refusal)
        {
            throw new InfrastructureException($"{serverName} {RedisErrors.Describe(refusal)}.");
        }

        // The client library sends a script's text once, and from then on its hash.
        await redis.ScriptEvaluateAsync(RedisScripts.ReadTags, [Probe]);
        await redis.ScriptEvaluateAsync(RedisScripts.ReadTags, [Probe]);
    }

    public static bool DeniesKey(Exception? refusal) => Says(refusal, "NOPERM") && !DeniesCommand(refusal);

    public static string WhyKeysAreDenied(string serverName) =>
        $"{serverName} does not allow the keys that ftl needs. Add '~{ClusterIdentity.Name}/*' to its user's ACL.";

    private static bool DeniesCommand(Exception? refusal) =>
        Says(refusal, "permissions to run") || Says(refusal, "unknown command");

    private static bool Says(Exception? refusal, string words) =>
        refusal is RedisServerException && refusal.Message.Contains(words, StringComparison.Ordinal);

    private static async Task<Exception?> RefusalAsync(IDatabase redis, string command, object[] arguments)
    {
        try
        {
            await redis.ExecuteAsync(command, arguments);
            return null;
        }
        catch (RedisServerException refusal)
        {
            return refusal;
        }
    }
}
