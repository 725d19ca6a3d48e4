using Orleans.Clustering.Redis;
using StackExchange.Redis;

namespace FtlOrleans.Silo;

/// <summary>Tells Redis's errors from others, and puts them into words.</summary>
internal static class RedisErrors
{
    public const string NoAnswer = "does not answer";

    public static bool IsFromRedis(Exception error) =>
        error is RedisException or RedisCommandException or RedisClusteringException or TimeoutException;

    public static bool IsOutOfMemory(Exception error) =>
        error is RedisServerException && error.Message.Contains("OOM command", StringComparison.Ordinal);

    /// <summary>Words that follow the server's name.</summary>
    public static string Describe(Exception error) =>
        error is RedisConnectionException or TimeoutException || !IsFromRedis(error)
            ? NoAnswer
            : $"cannot be used: {error.Message.Split(" script: ")[0].Split(", command=")[0].TrimEnd('.')}";
}
