using FtlOrleans.Grains;
using Orleans.Configuration;
using Orleans.Storage;

namespace FtlOrleans.Silo;

/// <summary>A silo whose membership, records and reminder are in Redis.</summary>
internal static class ClusterSilo
{
    private const string Storage = "redis";

    public static void Configure(ISiloBuilder silo, SiloSettings settings)
    {
        var access = new ClusterAccess(settings.Cluster!, Variables.Read);
        var links = new RedisLinks(access);
        silo.AddStartupTask<Admission>(ServiceLifecycleStage.First)
            .UseRedisClustering(redis =>
                (redis.ConfigurationOptions, redis.CreateMultiplexer) = (new(), _ => RedisLinks.Lend(links.Control)))
            .UseRedisReminderService(redis =>
                (redis.ConfigurationOptions, redis.CreateMultiplexer) = (new(), _ => RedisLinks.Lend(links.Control)))
            .AddRedisGrainStorage(Storage, redis =>
            {
                (redis.ConfigurationOptions, redis.CreateMultiplexer) = (new(), _ => RedisLinks.Lend(links.Records));
                (redis.DeleteStateOnClear, redis.GrainStorageSerializer) = (true, new StateSerializer());
            })
            .Configure<ClusterMembershipOptions>(Membership.Configure)

            // Every silo sends its load to every other, by default each second. Runs are placed without it.
            .Configure<DeploymentLoadPublisherOptions>(load => load.DeploymentLoadPublisherRefreshTime = TimeSpan.FromSeconds(10))
            .Configure<ReminderOptions>(reminders =>
                (reminders.MinimumReminderPeriod, reminders.RefreshReminderListPeriod) = (CatalogGrain.WakeEvery, TimeSpan.FromSeconds(30)))
            .Configure(Endpoints.Choose(settings));
        silo.Services
            .PostConfigure<ClusterOptions>(ClusterAccess.Identify)
            .AddSingleton(access)
            .AddSingleton(links)
            .AddSingleton(services => ActivatorUtilities.CreateInstance<Eviction>(services, settings.EndProcess))
            .AddSingleton<IFatalErrorHandler>(services => services.GetRequiredService<Eviction>())
            .AddSingleton(services => new Store(
                ActivatorUtilities.CreateInstance<PatientStorage>(services, services.GetRequiredKeyedService<IGrainStorage>(Storage))))
            .AddHostedService<Lookout>();
        if (access.Certificate is { } certificate)
        {
            silo.UseTls(certificate.Configure);
        }

        if (settings.Kubernetes)
        {
            Pods.Configure(silo);
        }
    }
}
