using System.Net;
using Orleans.Configuration;

namespace FtlOrleans.Silo;

/// <summary>
/// How soon a silo counts as lost. One that has died fails three probes in about 5 s. One that is only silent has
/// 9 s, which outlasts a long collection or a throttled container. Orleans evicts it by two votes, or by one where
/// at most two silos still write their heartbeats, as in a cluster of three with one silent. A silo that some peers
/// reach and others do not is left to the <see cref="LinkWatcher"/>.
/// </summary>
public static class Membership
{
    /// <summary>How often silos and clients read the table, in case they have missed the news.</summary>
    public static readonly TimeSpan RefreshEvery = TimeSpan.FromSeconds(5);

    private const int MissedLimit = 3;
    private const int MostSilosNamed = 3;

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

    /// <summary>Has a silo watch its links, from the moment that it asks to join.</summary>
    internal static void WatchLinks(ISiloBuilder silo)
    {
        var connections = new PeerConnections();
        silo.AddStartupTask<JoinWatcher>(ServiceLifecycleStage.AfterRuntimeGrainServices)
            .Configure<SiloConnectionOptions>(connections.Configure);
        silo.Services.AddSingleton(connections).AddHostedService<LinkWatcher>();
    }

    internal static HashSet<SiloAddress> ActivePeers(ClusterMembershipSnapshot members, SiloAddress self) =>
    [
        .. members.Members.Values
            .Where(member => member.Status == SiloStatus.Active && !member.SiloAddress.Endpoint.Equals(self.Endpoint))
            .Select(member => member.SiloAddress),
    ];

    /// <summary>
    /// Declares a silo dead on one peer's word. The write holds only if the table is as it was read, so of two silos
    /// that evict each other exactly one succeeds. Orleans' own TryKill joins a queue that an outage of the store
    /// delays by up to a minute, and would strike when the link has long healed.
    /// </summary>
    internal static async Task<bool> TryEvictAsync(
        this IMembershipTable table, SiloAddress silo, SiloAddress by, CancellationToken cancellation)
    {
        var members = await table.ReadAllAsync(cancellation);
        if (members.TryGet(by)?.Item1.Status != SiloStatus.Active
            || members.TryGet(silo) is not ({ Status: SiloStatus.Active } entry, string etag))
        {
            return false;
        }

        entry.Status = SiloStatus.Dead;
        entry.AddSuspector(by, DateTime.UtcNow);
        return await table.UpdateRowAsync(entry, etag, members.Version.Next(), cancellation);
    }

    /// <summary>Names some silos in a message: "the silo at 10.0.0.1:11111".</summary>
    internal static string Describe(SiloAddress[] silos)
    {
        string named = string.Join(", ", silos.Take(MostSilosNamed).Select(silo => silo.Endpoint));
        return silos.Length switch
        {
            1 => $"the silo at {named}",
            <= MostSilosNamed => $"the silos at {named}",
            _ => $"the silos at {named} and {silos.Length - MostSilosNamed} more",
        };
    }

    /// <summary>Whether a silo has stopped saying in the table that it is alive.</summary>
    private static bool IsSilent(MembershipEntry silo) => DateTime.UtcNow - silo.IAmAliveTime > MissedLimit * Heartbeat;
}
