using Orleans.Configuration;

namespace FtlOrleans.Silo;

/// <summary>What silos and clients call their cluster.</summary>
public static class ClusterIdentity
{
    /// <summary>Orleans' service id and cluster id, and so the start of every key in a shared store.</summary>
    public const string Name = "ftl";

    public static void Configure(ClusterOptions cluster)
    {
        cluster.ServiceId = Name;
        cluster.ClusterId = Name;
    }
}
