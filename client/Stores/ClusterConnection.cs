using System.Diagnostics;
using FtlOrleans.Contracts;
using FtlOrleans.Grains;
using FtlOrleans.Silo;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;
using StackExchange.Redis;

namespace FtlOrleans.Client;

/// <summary>
/// A cluster, through an Orleans client. At the start it fails at once, since the cause is then mostly a wrong setting.
/// Later it waits out the loss of silos and of Redis, which it can because every call may be repeated.
/// </summary>
internal sealed class ClusterConnection(ClusterAccess access, IConnectionMultiplexer redis, IHost host) : IConnection
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(300), WorthSaying = TimeSpan.FromSeconds(8),
        Patience = TimeSpan.FromMinutes(10);

    private readonly Stopwatch sinceSaid = new();
    private bool closed, warned;

    public IGrainFactory Grains => host.Services.GetRequiredService<IGrainFactory>();

    private IArchiveGrain Archive => Grains.GetGrain<IArchiveGrain>(0);

    public static async Task<IConnection> OpenAsync(SiloSettings settings, CancellationToken cancellation) =>
        await OpenAsync(new(settings.Cluster!, Variables.Read), settings.LogLevel, cancellation);

    public static async Task<ClusterConnection> OpenAsync(ClusterAccess access, LogLevel log, CancellationToken cancellation)
    {
        var connecting = access.ConnectAsync();
        var host = Build(access, connecting, log);
        var connection = new ClusterConnection(access, await connecting.WaitAsync(cancellation), host);
        try
        {
            await connection.StartAsync(cancellation);
            return connection;
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }

    public async Task<SweepStatus> Submit(string spec)
    {
        if (!Interlocked.Exchange(ref warned, true))
        {
            (await access.WarningsAsync(redis.GetDatabase())).ForEach(Terminal.Warn);
        }

        return await InsistAsync(() => Grains.Catalog().Submit(spec));
    }

    public Task Cancel(string id) => InsistAsync(() => Done(Grains.Catalog().Cancel(id)));

    public Task<bool> Delete(string id) => InsistAsync(() => Grains.Catalog().Delete(id));

    public Task Wake(string id) => InsistAsync(() => Done(Grains.Catalog().Wake(id)));

    public Task<SweepStatus[]> List() => InsistAsync(() => Archive.List());

    public Task<SweepStatus> Find(string prefix) => InsistAsync(() => Archive.Find(prefix));

    public Task<string> Spec(string id) => InsistAsync(() => Archive.Spec(id));

    public Task<byte[]?[]> Runs(string[] keys) => InsistAsync(() => Archive.Runs(keys));

    public Task<int> CountFinished(string[] keys) => InsistAsync(() => Archive.CountFinished(keys));

    public async ValueTask DisposeAsync()
    {
        closed = true;
        await host.StopAsync().WaitAsync(TimeSpan.FromSeconds(1)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await redis.CloseAsync(allowCommandsToComplete: false);
    }

    private static IHost Build(ClusterAccess access, Task<IConnectionMultiplexer> redis, LogLevel log)
    {
        var builder = Host.CreateEmptyApplicationBuilder(new());
        builder.Logging.AddProvider(new ErrorLog()).SetMinimumLevel(log);
        builder.Services.AddSingleton<IHostLifetime, FtlSilo.CallersLifetime>().AddMessageTypes().AddOrleansClient(client =>
        {
            client.UseRedisClustering(options =>
                (options.ConfigurationOptions, options.CreateMultiplexer) = (new(), async _ => (await redis, true)))
                .UseConnectionRetryFilter((_, _) => Task.FromResult(false))
                .Configure<ClusterOptions>(ClusterAccess.Identify)
                .Configure<GatewayOptions>(gateways => gateways.GatewayListRefreshPeriod = Membership.Refresh)
                .Configure<ClientMessagingOptions>(messaging =>
                    (messaging.ResponseTimeout, messaging.MaxMessageBodySize) = (Engine.ResponseTimeout, Engine.LargestMessage));
            if (access.Certificate is { } certificate)
            {
                client.UseTls(certificate.Configure);
            }
        });
        return builder.Build();
    }

    private static async Task<bool> Done(Task call)
    {
        await call;
        return true;
    }

    private async Task StartAsync(CancellationToken cancellation)
    {
        try
        {
            await access.CheckFormatAsync(redis.GetDatabase(), mark: false);
            try
            {
                await host.StartAsync(cancellation);
            }
            catch (Exception error) when (error is OrleansException or TimeoutException)
            {
                var members = await host.Services.GetRequiredService<IMembershipTable>().ReadAllAsync(cancellation);
                await Handshake.CheckAsync(members, access.Certificate, cancellation);
                string[] silos = [.. Membership.Gateways(members).Select(gateway => gateway.ToString())];
                throw new InfrastructureException(silos.Length == 0
                    ? $"No silo is running on {access.Redis}. Start one with ftl silo --cluster."
                    : $"{access.Redis} lists silos, but none answers here (tried {string.Join(", ", silos.Take(3))}). "
                        + "From outside their network, give --cluster a silo's http(s):// address.");
            }
        }
        catch (Exception error) when (error.IsFromRedis())
        {
            throw access.Refused(error);
        }
    }

    private async Task<T> InsistAsync<T>(Func<Task<T>> call)
    {
        for (var clock = Stopwatch.StartNew(); ; await Task.Delay(Pause))
        {
            try
            {
                return await call();
            }
            catch (Exception error) when (error.IsOutage() && error is not InfrastructureException && !closed)
            {
                string cause = redis.IsConnected ? "the silos do not answer" : $"{access.Redis} does not answer";
                if (clock.Elapsed > Patience)
                {
                    throw new InfrastructureException(
                        $"Gave up after {Patience.TotalMinutes} minutes: {cause}. Sweeps go on when the cluster is back.");
                }

                if (clock.Elapsed > WorthSaying && (!sinceSaid.IsRunning || sinceSaid.Elapsed > TimeSpan.FromMinutes(1)))
                {
                    sinceSaid.Restart();
                    Terminal.Warn($"Waiting for the cluster: {cause}.");
                }
            }
        }
    }
}
