using FtlOrleans.Contracts;

namespace FtlOrleans.Silo;

/// <summary>A silo that runs until it is told to stop, as opposed to one that serves a single command.</summary>
public static class StandingSilo
{
    /// <summary>How long it may take to drain and stop.</summary>
    public static readonly TimeSpan StopLimit = TimeSpan.FromSeconds(28);

    private static readonly TimeSpan ReportFailureEvery = TimeSpan.FromSeconds(5);

    /// <param name="settings">Its store, where it listens and how it computes.</param>
    /// <param name="report">Receives a line once it runs, and more for as long as its store fails.</param>
    /// <param name="stop">Has it drain and stop.</param>
    public static async Task RunAsync(SiloSettings settings, Action<string> report, CancellationToken stop)
    {
        var store = SiloStore.For(settings);
        using var ownership = await store.OwnAsync(stop);
        await using var silo = await FtlSilo.StartAsync(settings, store, stop);
        string place = store.DescribePlace(silo.Services);
        string workers = settings.Engine.Workers == 1 ? "1 worker" : $"{settings.Engine.Workers} workers";
        report($"The silo is running {place}, with {workers}. Its pages are at {silo.Url}");

        var hostStopping = silo.Services.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping;
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stop, hostStopping);
        while (!ending.IsCancellationRequested)
        {
            await Task.Delay(ReportFailureEvery, ending.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (store.Failure is { } failure)
            {
                report(failure.Message);
            }
        }

        if (!stop.IsCancellationRequested)
        {
            throw new InfrastructureException($"The silo has stopped by itself{WhyStopped(silo.Services)}");
        }
    }

    /// <summary>The host stops when one of its services fails, and says so only in its own log.</summary>
    private static string WhyStopped(IServiceProvider services)
    {
        var failed = services.GetServices<IHostedService>().OfType<BackgroundService>()
            .FirstOrDefault(service => service.ExecuteTask is { IsFaulted: true });
        return failed?.ExecuteTask?.Exception?.InnerException is { } error
            ? $", since its {failed.GetType().Name} failed: {error.Message}"
            : ".";
    }
}
