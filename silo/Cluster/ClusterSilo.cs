using FtlOrleans.Grains;
using Orleans.Configuration;
using Orleans.Storage;
using StackExchange.Redis;

namespace FtlOrleans.Silo;

/// <summary>A silo whose membership, records and reminder are in Redis.</summary>
internal static class ClusterSilo
{
    private const string Storage = "redis";

    public static void Configure(ISiloBuilder silo, SiloSettings settings)
    {
        var access = new ClusterAccess(settings.Cluster!, StoreOptions.Variable);
        var endpoints = Endpoints.Choose(settings);

        // Two connections, so that a heartbeat never queues behind a checkpoint.
        Lazy<Task<IConnectionMultiplexer>> control = new(access.ConnectAsync), records = new(access.ConnectAsync);
        silo.UseRedisClustering(redis => (redis.ConfigurationOptions, redis.CreateMultiplexer) = (new(), async _ => (await control.Value, true)))
            .UseRedisReminderService(redis => (redis.ConfigurationOptions, redis.CreateMultiplexer) = (new(), async _ => (await control.Value, true)))
            .AddRedisGrainStorage(Storage, redis =>
            {
                (redis.ConfigurationOptions, redis.CreateMultiplexer) = (new(), async _ => (await records.Value, true));
                (redis.DeleteStateOnClear, redis.GrainStorageSerializer) = (true, new StateSerializer());
            })
            .Configure<ClusterMembershipOptions>(Membership.Configure)
            .Configure<ReminderOptions>(reminders =>
                (reminders.MinimumReminderPeriod, reminders.RefreshReminderListPeriod) = (CatalogGrain.WakeEvery, TimeSpan.FromSeconds(30)))
            .Configure<EndpointOptions>(options =>
            {
                (options.AdvertisedIPAddress, options.SiloPort, options.GatewayPort) = (endpoints.AdvertisedIPAddress, endpoints.SiloPort, endpoints.GatewayPort);
                (options.SiloListeningEndpoint, options.GatewayListeningEndpoint) = (endpoints.SiloListeningEndpoint, endpoints.GatewayListeningEndpoint);
            })
            .AddStartupTask(
                async (services, cancellation) => await services.GetRequiredService<Admission>().CheckAsync((await control.Value).GetDatabase(), cancellation),
                ServiceLifecycleStage.First);
        silo.Services
            .PostConfigure<ClusterOptions>(ClusterAccess.Identify)
            .AddSingleton(access)
            .AddSingleton<Admission>()
            .AddSingleton<Eviction>()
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
