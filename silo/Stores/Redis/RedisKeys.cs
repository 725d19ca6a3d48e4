using FtlOrleans.Grains;
using Orleans.Clustering.Redis;
using StackExchange.Redis;

namespace FtlOrleans.Silo;

/// <summary>The keys that a cluster has in Redis.</summary>
internal static class RedisKeys
{
    public const string Format = $"{ClusterIdentity.Name}/format";
    public const string Reminders = $"{ClusterIdentity.Name}/reminders";

    /// <summary>Never stored. Commands are tried on it to see whether Redis would take them.</summary>
    public const string Probe = $"{RecordStart}probe/none{RecordEnd}";

    private const string RecordStart = $"{ClusterIdentity.Name}/state/";
    private const string RecordEnd = $"/{Store.StateName}";

    public static RedisKey Members { get; } = RedisClusteringOptions.DefaultCreateRedisKey(
        new() { ServiceId = ClusterIdentity.Name, ClusterId = ClusterIdentity.Name });

    /// <summary>The form that Orleans' own provider gives to a record's key.</summary>
    public static RedisKey Of(GrainId record) => $"{RecordStart}{record}{RecordEnd}";

    public static string PatternOf(string kind) => $"{RecordStart}{kind}/*{RecordEnd}";

    /// <summary>The record's own key within one that matches <see cref="PatternOf"/>.</summary>
    public static string RecordIn(string key, string kind) =>
        key[(RecordStart.Length + kind.Length + 1)..^RecordEnd.Length];
}
