using FtlOrleans.Grains;

namespace FtlOrleans.Silo;

/// <summary>
/// Ends a silo whose row has vanished from Redis. Orleans would carry on with the members that it remembers,
/// where no client or new silo could find it.
/// </summary>
internal sealed class RedisDataLossWatcher(
    RedisStore store, ILocalSiloDetails localSilo, Scheduler scheduler, EvictionHandler eviction) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Membership.RefreshEvery);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                if (!await store.ListsAsync(localSilo.SiloAddress) && !scheduler.IsDraining)
                {
                    eviction.Exit(
                        "Redis has lost the list of silos, as it does when it restarts without appendonly yes");
                }
            }
            catch (Exception) when (!stoppingToken.IsCancellationRequested)
            {
                // The storage reports an outage. Dropping a silent connection fails its commands with any error.
            }
        }
    }
}
