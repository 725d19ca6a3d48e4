using FtlOrleans.Contracts;
using FtlOrleans.Grains;

namespace FtlOrleans.Silo;

/// <summary>A running silo on any store, with or without its web server.</summary>
public sealed class FtlSilo : IAsyncDisposable
{
    public const string FreeLocalUrl = "http://127.0.0.1:0";

    /// <summary>With the time to leave a cluster, this fits Kubernetes' usual grace period of 30 s.</summary>
    private static readonly TimeSpan DrainLimit = TimeSpan.FromSeconds(18);

    private readonly IHost host;
    private readonly SiloStore store;
    private readonly CancellationTokenSource stopping = new();

    private FtlSilo(IHost host, SiloStore store)
    {
        this.host = host;
        this.store = store;
    }

    public IServiceProvider Services => host.Services;

    public ICatalogGrain Catalog => Services.GetRequiredService<IGrainFactory>().Catalog();

    /// <summary>Where its pages are, if it serves them.</summary>
    public string? Url => (host as WebApplication)?.Urls.First();

    /// <param name="settings">Where it listens and how it computes.</param>
    /// <param name="store">Where it keeps its records. If that needs an owner, this process must be it.</param>
    /// <param name="cancellation">Gives up starting.</param>
    public static async Task<FtlSilo> StartAsync(SiloSettings settings, SiloStore store, CancellationToken cancellation)
    {
        var host = settings.Http is null ? BuildWithoutWeb(settings, store) : BuildWithWeb(settings, store);
        try
        {
            await host.StartAsync(cancellation);
        }
        catch (Exception error) when (!IsExplained(error) && !cancellation.IsCancellationRequested)
        {
            var cause = error.GetBaseException();
            throw IsExplained(cause)
                ? cause
                : new InfrastructureException($"The silo could not start: {error.Message}", error);
        }

        var silo = new FtlSilo(host, store);
        store.ServeAsync(silo.Catalog, silo.stopping.Token).Ignore();
        return silo;
    }

    /// <summary>Has the runs here save themselves, and stops.</summary>
    public async ValueTask DisposeAsync()
    {
        await stopping.CancelAsync();
        await Services.GetRequiredService<Scheduler>().DrainAsync(DrainLimit);

        using var limit = new CancellationTokenSource(store.LeaveLimit);
        await host.StopAsync(limit.Token).WaitAsync(limit.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        stopping.Dispose();
    }

    private static bool IsExplained(Exception error) => error is BadInputException or InfrastructureException;

    private static IHost BuildWithoutWeb(SiloSettings settings, SiloStore store)
    {
        var builder = Host.CreateEmptyApplicationBuilder(new());
        Configure(builder, settings, store, addToSilo: null);
        return builder.Build();
    }

    private static WebApplication BuildWithWeb(SiloSettings settings, SiloStore store)
    {
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        Configure(builder, settings, store, addToSilo: WebSite.Add);
        WebSite.Add(builder, settings);
        var site = builder.Build();
        WebSite.Map(site);
        return site;
    }

    private static void Configure(
        IHostApplicationBuilder builder, SiloSettings settings, SiloStore store, Action<ISiloBuilder>? addToSilo)
    {
        // Our own warnings are always shown.
        var ownLevel = settings.LogLevel < LogLevel.Warning ? settings.LogLevel : LogLevel.Warning;
        builder.Logging
            .AddProvider(new StandardErrorLog())
            .SetMinimumLevel(settings.LogLevel)
            .AddFilter(nameof(FtlOrleans), ownLevel);
        builder.Services.AddSingleton<IHostLifetime, SignalFreeLifetime>();
        builder.Services.AddSingleton<UnreachableHosts>();
        builder.Services.AddOrleans(silo =>
        {
            silo.AddEngine(settings.Engine with
            {
                IsInCluster = store is ClusterStore,
                StoreMayForget = store.MayForget,
            });
            store.Configure(silo, settings);
            if (store is ClusterStore)
            {
                Membership.WatchLinks(silo);
            }

            addToSilo?.Invoke(silo);
        });
    }
}
