using System.Net;
using FtlOrleans.Grains;
using Orleans.Clustering.Redis;

namespace FtlOrleans.Silo;

/// <summary>Watches the cluster for one silo: it has sweeps resumed when a silo goes, and notices a Redis that has lost its data.</summary>
internal sealed partial class Lookout(
    IClusterMembershipService membership, RedisLinks links, ILocalSiloDetails own, IGrainFactory grains, Occupancy occupancy,
    Eviction eviction, ILogger<Lookout> log) : BackgroundService
{
    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.WhenAll(SetReminderAsync(stoppingToken), FollowAsync(stoppingToken), CheckOwnRowAsync(stoppingToken));

    private async Task SetReminderAsync(CancellationToken stop)
    {
        while (true)
        {
            try
            {
                await grains.Catalog().KeepAwake().WaitAsync(stop);
                return;
            }
            catch (Exception) when (!stop.IsCancellationRequested)
            {
                await Task.Delay(Polls.Length, stop);
            }
        }
    }

    /// <summary>The reminder would resume the sweeps too, but a few seconds later.</summary>
    private async Task FollowAsync(CancellationToken stop)
    {
        var known = membership.CurrentSnapshot;
        await foreach (var now in membership.MembershipUpdates.WithCancellation(stop))
        {
            foreach (var silo in now.CreateUpdate(known).Changes.Where(silo => silo.Status == SiloStatus.Dead && !occupancy.IsDraining))
            {
                if (known.GetSiloStatus(silo.SiloAddress) == SiloStatus.Active && !silo.SiloAddress.Equals(own.SiloAddress))
                {
                    LogLost(silo.SiloAddress.Endpoint);
                }

                grains.Catalog().WakeAll().Ignore();
            }

            known = now;
        }
    }

    /// <summary>Orleans would carry on with the members that it remembers, where no client or new silo could find it.</summary>
    private async Task CheckOwnRowAsync(CancellationToken stop)
    {
        var table = RedisClusteringOptions.DefaultCreateRedisKey(new() { ServiceId = ClusterAccess.Name, ClusterId = ClusterAccess.Name });
        using var timer = new PeriodicTimer(Membership.Refresh);
        while (await timer.WaitForNextTickAsync(stop))
        {
            try
            {
                if (!await links.Control.GetDatabase().HashExistsAsync(table, own.SiloAddress.ToString()) && !occupancy.IsDraining)
                {
                    eviction.Exit("Redis has lost the list of silos, as it does when it restarts without appendonly yes");
                }
            }
            catch (Exception error) when (error.IsFromRedis())
            {
                // The store reports an outage.
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "The silo at {Silo} is lost. Its runs go on elsewhere from their checkpoints.")]
    private partial void LogLost(IPEndPoint silo);
}
