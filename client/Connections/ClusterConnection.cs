using System.Diagnostics;
using System.Net;
using FtlOrleans.Contracts;
using FtlOrleans.Grains;
using FtlOrleans.Silo;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;

namespace FtlOrleans.Client;

/// <summary>
/// A cluster, through an Orleans client. At the start it fails at once, since the cause is then mostly a wrong setting.
/// Later it waits out the loss of silos and of the store, which it can because every call may be repeated.
/// </summary>
internal sealed class ClusterConnection : IConnection
{
    private const int MostSilosNamed = 3;
    private const string SilosAreSilent = "the silos do not answer";

    private static readonly Retry Retry = Retry.Every(TimeSpan.FromMilliseconds(300));
    private static readonly TimeSpan CheckStoreEvery = TimeSpan.FromSeconds(2.5);

    /// <summary>A silo may take a while over a large spec, so its silence is told later than the store's.</summary>
    private static readonly TimeSpan WarnOfSilosAfter = TimeSpan.FromSeconds(8);
    private static readonly TimeSpan WarnEvery = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan OutageLimit = TimeSpan.FromMinutes(10);
    private static readonly TimeSpan StopLimit = TimeSpan.FromSeconds(1);

    private readonly ClusterStore store;
    private readonly IHost host;
    private readonly CancellationTokenSource closing;
    private readonly Stopwatch sinceWarning = new();
    private bool closed;
    private bool hasCheckedStore;

    private ClusterConnection(ClusterStore store, IHost host, CancellationTokenSource closing)
    {
        this.store = store;
        this.host = host;
        this.closing = closing;
    }

    public IGrainFactory Grains => host.Services.GetRequiredService<IGrainFactory>();

    /// <summary>Receives what it has to say while a call is held up.</summary>
    public Action<string> Warn { get; set; } = Terminal.Warn;

    private string StoreIsSilent => $"{store.Name} does not answer";

    private IArchiveGrain Archive => Grains.GetGrain<IArchiveGrain>(0);

    public static async Task<ClusterConnection> OpenAsync(
        ClusterStore store, LogLevel logLevel, CancellationToken cancellation)
    {
        // The store connects while the host is being built.
        var closing = new CancellationTokenSource();
        var opening = store.OpenForClientAsync(closing.Token);
        var connection = new ClusterConnection(store, BuildHost(store, logLevel), closing);
        try
        {
            await opening.WaitAsync(cancellation);
            await connection.StartAsync(cancellation);
            return connection;
        }
        catch (Exception error)
        {
            await connection.DisposeAsync();
            if (store.IsServerError(error))
            {
                throw store.Explain(error);
            }

            throw;
        }
    }

    public Task<SweepStatus> Submit(string spec) => CheckStoreAndSubmitAsync(() => Grains.Catalog().Submit(spec));

    public Task<SweepStatus> SubmitFor(string spec, string waiter) =>
        CheckStoreAndSubmitAsync(() => Grains.Catalog().SubmitFor(spec, waiter));

    public Task KeepWaiting(string id, string waiter) => RetryAsync(() => Grains.Catalog().KeepWaiting(id, waiter));

    public Task<SweepFate> StopWaiting(string id, string waiter, bool mayCancel) =>
        RetryAsync(() => Grains.Catalog().StopWaiting(id, waiter, mayCancel));

    public Task Cancel(string id) => RetryAsync(() => Grains.Catalog().Cancel(id));

    public Task<bool> Delete(string id) => RetryAsync(() => Grains.Catalog().Delete(id));

    public Task Wake(string id) => RetryAsync(() => Grains.Catalog().Wake(id));

    public Task<SweepStatus[]> List() => RetryAsync(() => Archive.List());

    public Task<SweepStatus> Find(string idOrName) => RetryAsync(() => Archive.Find(idOrName));

    public Task<string> Spec(string id) => RetryAsync(() => Archive.Spec(id));

    public Task<byte[]?[]> Runs(string[] keys) => RetryAsync(() => Archive.Runs(keys));

    public Task<int> CountFinished(string[] keys) => RetryAsync(() => Archive.CountFinished(keys));

    public async ValueTask DisposeAsync()
    {
        closed = true;
        await host.StopAsync().WaitAsync(StopLimit).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await closing.CancelAsync();
    }

    private static IHost BuildHost(ClusterStore store, LogLevel logLevel)
    {
        var builder = Host.CreateEmptyApplicationBuilder(new());
        builder.Logging.AddProvider(new StandardErrorLog()).SetMinimumLevel(logLevel);
        builder.Services.AddSingleton<IHostLifetime, SignalFreeLifetime>();
        builder.Services.AddMessageTypes();
        builder.Services.AddOrleansClient(client =>
        {
            store.AddProviders(client);
            client.AddOutgoingGrainCallFilter<OlderSiloFilter>();
            client.UseConnectionRetryFilter((_, _) => Task.FromResult(false));
            client.Configure<ClusterOptions>(ClusterIdentity.Configure);
            client.Configure<GatewayOptions>(gateways => gateways.GatewayListRefreshPeriod = Membership.RefreshEvery);
            client.Configure<ClientMessagingOptions>(messaging =>
            {
                messaging.ResponseTimeout = Engine.ResponseTimeout;
                messaging.MaxMessageBodySize = Engine.LargestMessage;
            });
            if (store.Certificate is { } certificate)
            {
                client.UseTls(certificate.Configure);
            }
        });
        return builder.Build();
    }

    private async Task StartAsync(CancellationToken cancellation)
    {
        try
        {
            await WatchAsync(host.StartAsync(cancellation), () => null);
        }
        catch (Exception error) when (error is OrleansException or TimeoutException)
        {
            var members = await host.Services.GetRequiredService<IMembershipTable>().ReadAllAsync(cancellation);
            await TlsProbe.CheckAsync(members, store.Certificate, cancellation);
            throw new InfrastructureException(WhyNoSiloAnswers(members));
        }
    }

    private string WhyNoSiloAnswers(MembershipTableData members)
    {
        var silos = Membership.Gateways(members).Take(MostSilosNamed).ToList();
        if (silos.Count == 0)
        {
            return store.NoSiloIsRunning;
        }

        string cure = silos.All(silo => IPAddress.IsLoopback(silo.Address))
            ? "If they run on another machine, start them with --address."
            : "From outside their network, give --cluster a silo's http(s):// address.";
        return $"{store.Name} lists silos, but none answers here (tried {string.Join(", ", silos)}). {cure}";
    }

    private async Task<SweepStatus> CheckStoreAndSubmitAsync(Func<Task<SweepStatus>> submit)
    {
        if (!Interlocked.Exchange(ref hasCheckedStore, true))
        {
            Terminal.Warn(await store.WarningsAsync());
        }

        return await RetryAsync(submit);
    }

    private async Task RetryAsync(Func<Task> call) => await RetryAsync(async () =>
    {
        await call();
        return true;
    });

    private async Task<T> RetryAsync<T>(Func<Task<T>> call)
    {
        var clock = Stopwatch.StartNew();
        string? causeFromSilo = null;
        var answer = Retry.RunAsync(call, ShouldRetry, CancellationToken.None);
        await WatchAsync(answer, () => causeFromSilo);
        return await answer;

        bool ShouldRetry(Exception error)
        {
            if (closed || !error.IsOutage() || error is InfrastructureException)
            {
                return false;
            }

            causeFromSilo = StoreSilence.CauseOf(error);
            if (clock.Elapsed > OutageLimit)
            {
                string cause = causeFromSilo ?? (store.IsConnected ? SilosAreSilent : StoreIsSilent);
                throw new InfrastructureException($"Gave up after {OutageLimit.TotalMinutes} minutes: {cause}. "
                    + "Sweeps go on when the cluster is back.");
            }

            return true;
        }
    }

    /// <summary>Waits for a call, and says why it takes long, whether it fails again and again or just hangs.</summary>
    private async Task WatchAsync(Task call, Func<string?> causeFromSilo)
    {
        var clock = Stopwatch.StartNew();
        await call.OrPollEnds(CheckStoreEvery);
        while (!call.IsCompleted && !closed)
        {
            var ping = store.PingAsync();
            ping.Ignore();
            await call.OrPollEnds(CheckStoreEvery);
            string? cause = ping.IsCompletedSuccessfully ? causeFromSilo() : StoreIsSilent;
            cause ??= clock.Elapsed > WarnOfSilosAfter ? SilosAreSilent : null;
            bool warnedLately = sinceWarning.IsRunning && sinceWarning.Elapsed <= WarnEvery;
            if (cause is not null && !call.IsCompleted && !warnedLately)
            {
                sinceWarning.Restart();
                Warn($"Waiting for the cluster: {cause}.");
            }
        }

        await call;
    }
}
