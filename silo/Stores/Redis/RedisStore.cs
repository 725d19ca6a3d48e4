using FtlOrleans.Contracts;
using FtlOrleans.Grains;
using Orleans.Clustering.Redis;
using Orleans.Storage;
using StackExchange.Redis;

namespace FtlOrleans.Silo;

/// <summary>A cluster's membership, records and reminder in Redis.</summary>
internal sealed class RedisStore : ClusterStore
{
    private const string StorageName = "redis";

    private readonly RedisConnector connector;

    // A silo has two connections, so that a heartbeat never queues behind a checkpoint. A client has only the first.
    private IConnectionMultiplexer? control;
    private IConnectionMultiplexer? records;

    /// <param name="connection">A Redis connection string or URL.</param>
    /// <param name="readVariable">Reads a variable of the environment.</param>
    public RedisStore(string connection, Func<string, string?> readVariable)
    {
        var options = RedisConnectionString.Parse(connection);
        Certificate = ClusterCertificate.FromEnvironment(readVariable);
        connector = new RedisConnector(options, Certificate, readVariable);
    }

    public override string Name => connector.ServerName;

    public override ClusterCertificate? Certificate { get; }

    public override bool IsConnected => control!.IsConnected;

    /// <summary>A restart loses what Redis has not yet written to its disk.</summary>
    internal override bool MayForget => true;

    private IDatabase Database => control!.GetDatabase();

    public override async Task OpenForClientAsync(CancellationToken closing)
    {
        control = await connector.ConnectAsync();
        closing.Register(() => control.Close(allowCommandsToComplete: false));
        await RedisChecks.CheckFormatAsync(Database, Name);
    }

    public override void AddProviders(IClientBuilder client) => client.UseRedisClustering(ConfigureClustering);

    public override Task<List<string>> WarningsAsync() => RedisChecks.WarningsAsync(Database, Name);

    public override bool IsServerError(Exception error) => RedisChecks.IsFromRedis(error);

    public override InfrastructureException Explain(Exception error) =>
        new($"{Name} cannot be used: {error.Message.Split(", command=")[0]}");

    /// <summary>Whether the membership table still has a row for a silo.</summary>
    public Task<bool> ListsAsync(SiloAddress silo)
    {
        var table = RedisClusteringOptions.DefaultCreateRedisKey(
            new() { ServiceId = ClusterIdentity.Name, ClusterId = ClusterIdentity.Name });
        return Database.HashExistsAsync(table, silo.ToString());
    }

    /// <summary>The servers that hold the records between them. Mostly there is one.</summary>
    /// <exception cref="RedisException">None answers now.</exception>
    internal IServer[] Primaries()
    {
        var primaries = Array.FindAll(records!.GetServers(), server => server.IsConnected && !server.IsReplica);
        return primaries.Length > 0 ? primaries : throw new RedisException("No primary is connected.");
    }

    internal override async Task OpenForSiloAsync(CancellationToken closing)
    {
        control = await connector.ConnectAsync();
        closing.Register(control.Dispose);
        records = await connector.ConnectAsync();
        closing.Register(records.Dispose);
        await RedisChecks.MarkFormatIfNewAsync(Database);
        await RedisChecks.CheckFormatAsync(Database, Name);
    }

    internal override void AddProviders(ISiloBuilder silo)
    {
        silo.UseRedisClustering(ConfigureClustering);
        silo.UseRedisReminderService(reminders =>
        {
            reminders.ConfigurationOptions = new();
            reminders.CreateMultiplexer = _ => Share(control!);
        });
        silo.AddRedisGrainStorage(StorageName, storage =>
        {
            storage.ConfigurationOptions = new();
            storage.CreateMultiplexer = _ => Share(records!);
            storage.DeleteStateOnClear = true;
            storage.GrainStorageSerializer = new StateSerializer();
        });
        silo.Services.AddSingleton(this).AddSingleton(CreateRecords).AddHostedService<RedisDataLossWatcher>();
    }

    /// <summary>What Orleans' providers ask for: a connection, and that it is not theirs to close.</summary>
    private static Task<(IConnectionMultiplexer, bool)> Share(IConnectionMultiplexer connection) =>
        Task.FromResult((connection, true));

    private static Store CreateRecords(IServiceProvider services)
    {
        var provider = services.GetRequiredKeyedService<IGrainStorage>(StorageName);
        return new Store(ActivatorUtilities.CreateInstance<RetryingRedisStorage>(services, provider));
    }

    private void ConfigureClustering(RedisClusteringOptions clustering)
    {
        // Each provider insists on options, although it is handed its connection.
        clustering.ConfigurationOptions = new();
        clustering.CreateMultiplexer = _ => Share(control!);
    }
}
