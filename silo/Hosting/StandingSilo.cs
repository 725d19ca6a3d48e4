using FtlOrleans.Contracts;
using FtlOrleans.Input;

namespace FtlOrleans.Silo;

/// <summary>A silo that runs until it is told to stop.</summary>
public static class StandingSilo
{
    /// <summary>How long it may take to drain and stop.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(28);

    /// <summary>A cluster has a reminder for this. An embedded silo needs it only after its store has failed for a while.</summary>
    private static readonly TimeSpan WakeEvery = TimeSpan.FromSeconds(5);

    public static async Task RunAsync(SiloSettings settings, CancellationToken stop)
    {
        using var store = settings.Cluster is null ? await OwnAsync(settings.Data, stop) : null;
        await using var silo = await FtlSilo.StartAsync(settings, store, stop);
        string place = store is null ? $"in the cluster at {silo.Services.GetRequiredService<ILocalSiloDetails>().SiloAddress.Endpoint}"
            : $"on {store.Folder}";
        string workers = settings.Engine.Workers == 1 ? "1 worker" : $"{settings.Engine.Workers} workers";
        Console.Error.WriteLine(UserText.Printable($"The silo is running {place}, with {workers}. Its pages are at {silo.Url}"));
        var ended = silo.Services.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping;
        using var either = CancellationTokenSource.CreateLinkedTokenSource(stop, ended);
        while (!either.IsCancellationRequested)
        {
            silo.Catalog.WakeAll().Ignore();
            await Task.Delay(store is null ? Timeout.InfiniteTimeSpan : WakeEvery, either.Token)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (store?.Storage.Trouble is { } trouble)
            {
                Console.Error.WriteLine(UserText.Printable(trouble.Message));
            }
        }

        if (!stop.IsCancellationRequested)
        {
            throw new InfrastructureException("The silo has stopped by itself.");
        }
    }

    private static async Task<EmbeddedStore> OwnAsync(string folder, CancellationToken stop)
    {
        var store = new EmbeddedStore(folder);

        // A command that only looks whether the store has an owner holds its lock for an instant.
        for (int tries = 0; !store.TryOwn(standing: true); tries++)
        {
            await (tries < 20 ? Task.Delay(50, stop)
                : throw new InfrastructureException(
                    $"{folder}: another ftl is computing on this store. Wait for it, or choose another folder with --data."));
        }

        return store;
    }
}
