using FtlOrleans.Contracts;
using FtlOrleans.Grains;

namespace FtlOrleans.Silo;

/// <summary>A running silo, embedded or in a cluster, with or without its web server.</summary>
public sealed class FtlSilo : IAsyncDisposable
{
    public const string FreeLocalUrl = "http://127.0.0.1:0";

    /// <summary>With the time to leave the cluster, this fits Kubernetes' usual grace period of 30 s.</summary>
    private static readonly TimeSpan DrainLimit = TimeSpan.FromSeconds(18), LeaveLimit = TimeSpan.FromSeconds(8);

    private readonly IHost host;
    private readonly bool embedded;
    private readonly CancellationTokenSource stopping = new();

    private FtlSilo(IHost host, bool embedded) => (this.host, this.embedded) = (host, embedded);

    public IServiceProvider Services => host.Services;

    public ICatalogGrain Catalog => Services.GetRequiredService<IGrainFactory>().Catalog();

    /// <summary>Where its pages are, if it serves them.</summary>
    public string? Url => (host as WebApplication)?.Urls.First();

    /// <param name="settings">With no cluster, they ask for an embedded silo.</param>
    /// <param name="store">The embedded silo's store, which this process must own.</param>
    /// <param name="cancellation">Gives up starting.</param>
    public static async Task<FtlSilo> StartAsync(SiloSettings settings, EmbeddedStore? store, CancellationToken cancellation)
    {
        var silo = new FtlSilo(settings.Http is null ? BuildPlain(settings, store) : BuildWithWeb(settings, store), store is not null);
        try
        {
            await silo.host.StartAsync(cancellation);
        }
        catch (Exception error) when (error is not (BadInputException or InfrastructureException) && !cancellation.IsCancellationRequested)
        {
            throw error.GetBaseException() is BadInputException or InfrastructureException
                ? error.GetBaseException() : new InfrastructureException($"The silo could not start: {error.Message}", error);
        }

        _ = store?.Requests.ServeAsync(silo.Catalog, silo.stopping.Token);
        return silo;
    }

    /// <summary>Has the runs here save themselves, and stops.</summary>
    public async ValueTask DisposeAsync()
    {
        await stopping.CancelAsync();
        await Services.GetRequiredService<Occupancy>().DrainAsync(DrainLimit);

        // An embedded silo has nobody to take leave of, and its store is whole at every moment.
        using var limit = new CancellationTokenSource(embedded ? TimeSpan.Zero : LeaveLimit);
        await host.StopAsync(limit.Token).WaitAsync(limit.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        stopping.Dispose();
    }

    private static IHost BuildPlain(SiloSettings settings, EmbeddedStore? store)
    {
        var builder = Host.CreateEmptyApplicationBuilder(new());
        Configure(builder, settings, store, _ => { });
        return builder.Build();
    }

    private static WebApplication BuildWithWeb(SiloSettings settings, EmbeddedStore? store)
    {
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        Configure(builder, settings, store, WebSite.Add);
        WebSite.Add(builder, settings);
        var site = builder.Build();
        WebSite.Map(site);
        return site;
    }

    private static void Configure(IHostApplicationBuilder builder, SiloSettings settings, EmbeddedStore? store, Action<ISiloBuilder> more)
    {
        builder.Logging.AddProvider(new ErrorLog()).SetMinimumLevel(settings.LogLevel)
            .AddFilter(nameof(FtlOrleans), (LogLevel)Math.Min((int)settings.LogLevel, (int)LogLevel.Warning));
        builder.Services.AddSingleton<IHostLifetime, CallersLifetime>().AddOrleans(silo =>
        {
            silo.AddEngine(settings.Engine with { StoreMayForget = store is null });
            if (store is null)
            {
                ClusterSilo.Configure(silo, settings);
            }
            else
            {
                EmbeddedSilo.Configure(silo, store);
            }

            more(silo);
        });
    }

    /// <summary>Signals are the command's business: the host's own handling would stop the silo before it has drained.</summary>
    public sealed class CallersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
