using System.Net;
using FtlOrleans.Contracts;
using FtlOrleans.Grains;

namespace FtlOrleans.Silo;

/// <summary>Reports a lost silo, and wakes the sweeps at once. The reminder would, but some seconds later.</summary>
internal sealed partial class MembershipWatcher(
    IClusterMembershipService membership,
    ILocalSiloDetails localSilo,
    IGrainFactory grains,
    Scheduler scheduler,
    ILogger<MembershipWatcher> log) : BackgroundService
{
    private static readonly Retry Retry = Retry.Every(TimeSpan.FromMilliseconds(500));

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var previous = membership.CurrentSnapshot;
        await foreach (var current in membership.MembershipUpdates.WithCancellation(stoppingToken))
        {
            foreach (var silo in current.CreateUpdate(previous).Changes)
            {
                if (silo.Status == SiloStatus.Dead && !scheduler.IsDraining)
                {
                    OnSiloGone(silo.SiloAddress, previous.GetSiloStatus(silo.SiloAddress), stoppingToken);
                }
            }

            previous = current;
        }
    }

    private void OnSiloGone(SiloAddress silo, SiloStatus statusBefore, CancellationToken stopping)
    {
        // One that leaves in good order has another status in between.
        if (statusBefore == SiloStatus.Active && !silo.Equals(localSilo.SiloAddress))
        {
            LogLost(silo.Endpoint);
        }

        // During an update, this call also brings the catalog back from an old silo (see ICatalogGrain).
        Retry.RunAsync(grains.Catalog().WakeAll, error => error.IsOutage(), stopping).Ignore();
    }

    [LoggerMessage(LogLevel.Warning, "The silo at {Silo} is lost. Its runs go on elsewhere from their checkpoints.")]
    private partial void LogLost(IPEndPoint silo);
}
