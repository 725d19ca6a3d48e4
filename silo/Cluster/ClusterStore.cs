using System.Net;
using FtlOrleans.Contracts;
using FtlOrleans.Grains;
using Orleans.Configuration;

namespace FtlOrleans.Silo;

/// <summary>
/// A store that several silos share, and through which they and their clients find each other. This class does the
/// clustering; a subclass supplies the connection and Orleans' providers for its server.
/// </summary>
public abstract class ClusterStore : SiloStore
{
    /// <summary>Every silo sends its load to every other, by default each second. Runs are placed without it.</summary>
    private static readonly TimeSpan PublishLoadEvery = TimeSpan.FromSeconds(10);

    private static readonly TimeSpan ReloadRemindersEvery = TimeSpan.FromSeconds(30);

    /// <summary>Names the server in messages, without any secret: "Redis at localhost:6379".</summary>
    public abstract string Name { get; }

    /// <summary>What this process shows to the cluster's silos, if they use TLS.</summary>
    public abstract ClusterCertificate? Certificate { get; }

    /// <summary>Whether the server answers now. Ask only once the store is open.</summary>
    public abstract bool IsConnected { get; }

    /// <summary>Where the server was reached, if that is an IP address. Ask only once the store is open.</summary>
    public abstract IPAddress? ServerAddress { get; }

    public string NoSiloIsRunning => $"No silo is running on {Name}. Start one with ftl silo --cluster.";

    internal sealed override TimeSpan LeaveLimit => TimeSpan.FromSeconds(8);

    /// <summary>Connects a client until <paramref name="closing"/>, and refuses a format that is too new.</summary>
    public abstract Task OpenForClientAsync(CancellationToken closing);

    /// <summary>Adds Orleans' provider of the list of silos. It is first used after the store is open.</summary>
    public abstract void AddProviders(IClientBuilder client);

    /// <summary>Ends when the server has answered, even if it is full. It waits behind no record.</summary>
    public abstract Task PingAsync();

    /// <summary>A warning for each of the server's settings that could lose results.</summary>
    public abstract Task<List<string>> WarningsAsync();

    /// <summary>Whether an error came from the server or from the connection to it.</summary>
    public abstract bool IsServerError(Exception error);

    /// <summary>Turns such an error into a message, while a silo or a client is starting.</summary>
    public abstract InfrastructureException Explain(Exception error);

    /// <summary>As <see cref="OpenForClientAsync"/>, but also marks an empty store as being in our format.</summary>
    internal abstract Task OpenForSiloAsync(CancellationToken closing);

    /// <summary>Adds Orleans' providers of membership and reminders, and the grains' <see cref="Store"/>.</summary>
    internal abstract void AddProviders(ISiloBuilder silo);

    internal sealed override Task<IDisposable?> OwnAsync(CancellationToken cancellation) =>
        Task.FromResult<IDisposable?>(null);

    internal sealed override void Configure(ISiloBuilder silo, SiloSettings settings)
    {
        silo.AddStartupTask<JoinChecks>(JoinChecks.Stage);
        AddProviders(silo);
        silo.Configure<ClusterMembershipOptions>(Membership.Configure)
            .Configure<DeploymentLoadPublisherOptions>(load =>
                load.DeploymentLoadPublisherRefreshTime = PublishLoadEvery)
            .Configure<ReminderOptions>(reminders =>
            {
                reminders.MinimumReminderPeriod = CatalogGrain.WakeEvery;
                reminders.RefreshReminderListPeriod = ReloadRemindersEvery;
            })
            .Configure(SiloEndpoints.Choose(settings));
        silo.Services
            .PostConfigure<ClusterOptions>(ClusterIdentity.Configure)
            .AddSingleton(this)
            .AddSingleton(services => ActivatorUtilities.CreateInstance<EvictionHandler>(services, settings.EndProcess))
            .AddSingleton<IFatalErrorHandler>(services => services.GetRequiredService<EvictionHandler>())
            .AddHostedService<MembershipWatcher>();
        if (Certificate is { } certificate)
        {
            silo.UseTls(certificate.Configure);
        }

        if (settings.Kubernetes)
        {
            KubernetesHosting.Configure(silo);
        }
    }

    /// <summary>Wakes the sweeps now, and sets the cluster's reminder, which does so from then on.</summary>
    internal sealed override Task ServeAsync(ICatalogGrain catalog, CancellationToken stopping)
    {
        catalog.WakeAll().Ignore();
        return Retry.Every(Polls.Length).RunAsync(catalog.KeepAwake, _ => true, stopping);
    }

    internal sealed override string DescribePlace(IServiceProvider silo) =>
        $"in the cluster at {silo.GetRequiredService<ILocalSiloDetails>().SiloAddress.Endpoint}";
}
