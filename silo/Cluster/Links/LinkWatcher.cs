using System.Net;
using FtlOrleans.Grains;

namespace FtlOrleans.Silo;

/// <summary>
/// Probes this silo's links every second, and acts as <see cref="LinkHealth"/> says. Orleans keeps a silo for as long
/// as any peer reaches it, but the work needs every link, so this turns a partial fault into the loss of one silo.
/// </summary>
internal sealed partial class LinkWatcher(
    ClusterStore store,
    IClusterMembershipService membership,
    IMembershipTable table,
    ILocalSiloDetails localSilo,
    IGrainFactory grains,
    PeerConnections connections,
    UnreachableHosts hosts,
    Scheduler scheduler,
    EvictionHandler eviction,
    ILogger<LinkWatcher> log) : BackgroundService
{
    private static readonly TimeSpan Round = TimeSpan.FromSeconds(1);

    private readonly LinkHealth health = new();
    private Task updatingMembership = Task.CompletedTask;
    private bool hasMissedStore;

    private SiloAddress Self => localSilo.SiloAddress;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Round);
        for (long round = 1; await timer.WaitForNextTickAsync(stoppingToken); round++)
        {
            var members = membership.CurrentSnapshot;
            var unreachedBefore = health.Unreached;
            health.EndRound(Membership.ActivePeers(members, Self));
            LogChanges(unreachedBefore);
            Publish(members.Version);
            if (!scheduler.IsDraining)
            {
                Act(members.Version, stoppingToken);
            }

            Probe(round);
        }
    }

    private static async Task ProbeAsync(Link link, long round, Func<Task<LinkReport?>> ask)
    {
        link.OnProbe(round);
        link.OnAnswer(await ask());
    }

    private void Probe(long round)
    {
        ProbeAsync(health.Store, round, PingStoreAsync).Ignore();
        foreach (var silo in health.DueForProbe())
        {
            ProbeAsync(health.Peers[silo], round, () => grains.ProbeAsync(silo)).Ignore();
        }
    }

    private async Task<LinkReport?> PingStoreAsync()
    {
        await store.PingAsync();
        return null;
    }

    private void LogChanges(SiloAddress[] unreachedBefore)
    {
        foreach (var silo in health.Unreached.Except(unreachedBefore))
        {
            LogUnreached(silo.Endpoint);
        }

        foreach (var silo in unreachedBefore.Except(health.Unreached).Where(health.Peers.ContainsKey))
        {
            LogReached(silo.Endpoint);
        }

        if (health.IsCutOff && !hosts.IsCutOff)
        {
            LogCutOff(store.Name);
        }
    }

    private void Publish(MembershipVersion version)
    {
        string? silos = health.Unreached.Length > 0 ? Membership.Describe(health.Unreached) : null;
        string? unreached = silos;
        if (health.Store.IsBroken)
        {
            unreached = silos is null ? store.Name : $"{store.Name} or {silos}";
        }

        hosts.Own = new(health.Store.Silence, unreached, version.Value);
        hosts.IsCutOff = health.IsCutOff;
        hosts.Why = health.Peers
            .Select(peer => (Silo: peer.Key, peer.Value.Report?.Unreached))
            .Prepend((Silo: Self, Unreached: unreached))
            .Where(view => view.Unreached is not null)
            .Select(view => $"the silo at {view.Silo.Endpoint} cannot reach {view.Unreached}")
            .FirstOrDefault();
    }

    private void Act(MembershipVersion version, CancellationToken stopping)
    {
        if (health.MustStepDown)
        {
            eviction.Exit($"it has not reached {store.Name} for {LinkHealth.GiveUpAfter} s, while other silos have");
        }
        else if (health.Store.IsBroken)
        {
            hasMissedStore = true;
            DropSilentConnections();
        }
        else if (updatingMembership.IsCompleted)
        {
            updatingMembership = UpdateMembershipAsync(version, stopping);
            updatingMembership.Ignore();
        }
    }

    /// <summary>Without the store nobody is evicted, so these links must be ready for the network's return.</summary>
    private void DropSilentConnections()
    {
        foreach (var silo in health.Unreached.Where(silo => health.Peers[silo].Silence >= LinkHealth.GiveUpAfter))
        {
            connections.Abort(silo.Endpoint.Address);
        }
    }

    /// <summary>
    /// Evicts a peer if that is due, and reads the table whenever it may hold news. Orleans would read it some seconds
    /// later, and after an outage of the store up to a minute later.
    /// </summary>
    private async Task UpdateMembershipAsync(MembershipVersion known, CancellationToken stopping)
    {
        bool mayHaveNews = hasMissedStore
            || health.Unreached.Length > 0
            || health.Peers.Values.Any(link => link.Report?.MembershipVersion > known.Value);
        hasMissedStore = false;
        if (health.ToEvict is { } silo && await table.TryEvictAsync(silo, by: Self, stopping))
        {
            LogEvicted(silo.Endpoint, LinkHealth.GiveUpAfter);
        }

        if (mayHaveNews)
        {
            await membership.Refresh(cancellationToken: stopping);
        }
    }

    [LoggerMessage(LogLevel.Warning, "This silo cannot reach the silo at {Silo}.")]
    private partial void LogUnreached(IPEndPoint silo);

    [LoggerMessage(LogLevel.Warning, "This silo reaches the silo at {Silo} again.")]
    private partial void LogReached(IPEndPoint silo);

    [LoggerMessage(LogLevel.Warning, "This silo is cut off from {Store}, and is not ready.")]
    private partial void LogCutOff(string store);

    [LoggerMessage(LogLevel.Warning, "This silo has evicted the silo at {Silo}: it was silent for over {Seconds} s.")]
    private partial void LogEvicted(IPEndPoint silo, int seconds);
}
