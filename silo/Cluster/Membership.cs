using System.Net;
using Orleans.Configuration;

namespace FtlOrleans.Silo;

/// <summary>
/// How soon a silo counts as lost. One that has died fails three probes in about 5 s. One that is only silent has
/// 9 s, which outlasts a long collection or a throttled container. Orleans evicts it by two votes, or by one where
/// at most two silos still write their heartbeats.
/// </summary>
public static class Membership
{
    /// <summary>How often silos and clients read the table, in case they have missed the news.</summary>
    public static readonly TimeSpan RefreshEvery = TimeSpan.FromSeconds(5);

    private const int MissedLimit = 3;

    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(2);

    /// <summary>Where clients reach the silos that seem alive, the one last heard from first.</summary>
    public static IEnumerable<IPEndPoint> Gateways(MembershipTableData table) => table.Members
        .Select(member => member.Item1)
        .Where(silo => silo.Status == SiloStatus.Active && !IsSilent(silo))
        .OrderByDescending(silo => silo.IAmAliveTime)
        .Select(silo => new IPEndPoint(silo.SiloAddress.Endpoint.Address, silo.ProxyPort));

    internal static void Configure(ClusterMembershipOptions options)
    {
        options.MinProbeTimeout = TimeSpan.FromSeconds(1.5);
        options.ProbeTimeout = TimeSpan.FromSeconds(2);
        options.MaxProbeTimeout = TimeSpan.FromSeconds(3);
        options.NumMissedProbesLimit = MissedLimit;
        options.IAmAliveTablePublishTimeout = Heartbeat;
        options.NumMissedTableIAmAliveLimit = MissedLimit;
        options.TableRefreshTimeout = RefreshEvery;
        options.MaxJoinAttemptTime = TimeSpan.FromMinutes(2);
    }

    /// <summary>Whether a silo has stopped saying in the table that it is alive.</summary>
    private static bool IsSilent(MembershipEntry silo) => DateTime.UtcNow - silo.IAmAliveTime > MissedLimit * Heartbeat;
}
