using System.Net;
using FtlOrleans.Contracts;
using FtlOrleans.Grains;
using Orleans.Clustering.Redis;
using Orleans.Messaging;
using StackExchange.Redis;

namespace FtlOrleans.Silo;

/// <summary>A cluster's membership, records and reminder in Redis.</summary>
public sealed class RedisStore : ClusterStore
{
    /// <summary>The field of Orleans' membership table that the first silo writes.</summary>
    private const string VersionField = "Version";

    private readonly RedisConnector connector;

    /// <summary>For the list of silos. Records travel on others, so that a heartbeat never queues behind one.</summary>
    private IConnectionMultiplexer? control;

    /// <param name="connection">A Redis connection string or URL.</param>
    /// <param name="readVariable">Reads a variable of the environment.</param>
    public RedisStore(string connection, Func<string, string?> readVariable)
    {
        Certificate = ClusterCertificate.FromEnvironment(readVariable);
        connector = new RedisConnector(connection, Certificate, readVariable);
    }

    public override string Name => connector.ServerName;

    public override ClusterCertificate? Certificate { get; }

    public override bool IsConnected => control!.IsConnected;

    public override IPAddress? ServerAddress => connector.ServerAddress;

    /// <summary>A restart loses what Redis has not yet written to its disk.</summary>
    internal override bool MayForget => true;

    private IDatabase Database => control!.GetDatabase();

    public override async Task OpenForClientAsync(CancellationToken closing)
    {
        await ConnectAsync(closing);
        if (!await Database.HashExistsAsync(RedisKeys.Members, VersionField))
        {
            throw new InfrastructureException(NoSiloIsRunning);
        }
    }

    /// <summary>The records, for a process that is no silo. They wait for Redis as a silo's do.</summary>
    /// <param name="forWriting">Whether to check as a silo does, and to mark an empty store as being ours.</param>
    /// <param name="log">Hears why they wait.</param>
    /// <param name="closing">Closes the connections, and gives up what waits.</param>
    public async Task<Store> OpenRecordsAsync(bool forWriting, ILogger log, CancellationToken closing)
    {
        try
        {
            await (forWriting ? OpenForSiloAsync(closing) : ConnectAsync(closing));
            var storage = new RedisStorage(connector, log, closing);
            await storage.OpenAsync(control!);
            return new Store(storage);
        }
        catch (Exception error) when (IsServerError(error))
        {
            throw Explain(error);
        }
    }

    public override void AddProviders(IClientBuilder client)
    {
        client.UseRedisClustering(clustering => Configure(clustering, () => control!));
        client.Services.AddSingleton<IGatewayListProvider, RedisGateways>();
    }

    public override Task PingAsync() => Database.PingAsync();

    public override Task<List<string>> WarningsAsync() => RedisChecks.WarningsAsync(Database, Name);

    public override bool IsServerError(Exception error) => RedisErrors.IsFromRedis(error);

    public override InfrastructureException Explain(Exception error) => new(RedisPermissions.DeniesKey(error)
        ? RedisPermissions.WhyKeysAreDenied(Name)
        : $"{Name} {RedisErrors.Describe(error)}.");

    /// <summary>Whether the membership table still has a row for a silo.</summary>
    internal Task<bool> ListsAsync(SiloAddress silo) => Database.HashExistsAsync(RedisKeys.Members, silo.ToString());

    internal override async Task OpenForSiloAsync(CancellationToken closing)
    {
        await ConnectAsync(closing);
        await RedisPermissions.CheckAsync(Database, Name);
        await RedisChecks.MarkFormatIfNewAsync(Database);
    }

    internal override void AddProviders(ISiloBuilder silo)
    {
        silo.UseRedisClustering(clustering => Configure(clustering, () => MembershipConnection.Over(control!)));
        silo.UseRedisReminderService(reminders =>
        {
            reminders.ConfigurationOptions = new();
            reminders.CreateMultiplexer = _ => Share(control!);
        });
        silo.Services
            .AddSingleton(this)
            .AddSingleton(NewStorage)
            .AddSingleton(services => new Store(services.GetRequiredService<RedisStorage>()))
            .AddHostedService<RedisDataLossWatcher>();
        silo.AddStartupTask(
            (services, _) => services.GetRequiredService<RedisStorage>().OpenAsync(control!), JoinChecks.Stage + 1);
    }

    /// <summary>What Orleans' providers ask for: a connection, and that it is not theirs to close.</summary>
    private static Task<(IConnectionMultiplexer, bool)> Share(IConnectionMultiplexer connection) =>
        Task.FromResult((connection, true));

    private static void Configure(RedisClusteringOptions clustering, Func<IConnectionMultiplexer> connection)
    {
        // Each provider insists on options, although it is handed its connection.
        clustering.ConfigurationOptions = new();
        clustering.CreateMultiplexer = _ => Share(connection());
    }

    private async Task ConnectAsync(CancellationToken closing)
    {
        control = await connector.ConnectAsync();
        closing.Register(() => control.Close(allowCommandsToComplete: false));
        await RedisChecks.CheckFormatAsync(Database, Name);
    }

    private RedisStorage NewStorage(IServiceProvider services) => new(
        connector,
        services.GetRequiredService<ILogger<RedisStorage>>(),
        closing: services.GetRequiredService<IHostApplicationLifetime>().ApplicationStopped);
}
