using FtlOrleans.Contracts;
using FtlOrleans.Grains;
using FtlOrleans.Silo;

namespace FtlOrleans.Client;

/// <summary>
/// The store in a folder. Reading needs no silo. A change goes to the process that owns the store, and where there is
/// none, this one becomes the owner and starts its silo.
/// </summary>
internal sealed class EmbeddedConnection(EmbeddedStore store, SiloSettings settings) : IConnection
{
    private readonly Archive archive = new(store.Records);
    private readonly Lock gate = new();
    private Task<FtlSilo>? silo;

    /// <summary>The owner that knows of this command's sweeps, by the time when it took the store.</summary>
    private DateTime? informedOwner;

    public EmbeddedStore Store => store;

    /// <summary>Whether the store's present owner has yet to hear of this command's sweeps.</summary>
    public bool HasNewOwner => informedOwner is not { } since || since != store.OwnedSince;

    /// <summary>Whether another process owns the store, and so computes on when this one has gone.</summary>
    public bool HasOtherOwner => silo is null && store.HasOwner;

    public Task<SweepStatus> Submit(string spec) => SubmitAsync(new(OwnerAction.Submit, spec));

    public Task<SweepStatus> SubmitFor(string spec, string waiter) =>
        SubmitAsync(new(OwnerAction.SubmitFor, waiter, spec));

    public Task KeepWaiting(string id, string waiter) => TrySendAsync(new(OwnerAction.KeepWaiting, waiter, id));

    public async Task<SweepFate> StopWaiting(string id, string waiter, bool mayCancel)
    {
        string? fate = mayCancel
            ? await SendAsync(new(OwnerAction.StopWaitingAndCancel, waiter, id))
            : await TrySendAsync(new(OwnerAction.StopWaiting, waiter, id));
        return fate is null ? SweepFate.LeftRunning : Enum.Parse<SweepFate>(fate);
    }

    public Task<bool> WasLeftToAsync(string id, string waiter) => archive.WasLeftToAsync(id, waiter);

    public Task Cancel(string id) => SendAsync(new(OwnerAction.Cancel, id));

    public async Task<bool> Delete(string id) => bool.Parse(await SendAsync(new(OwnerAction.Delete, id)));

    public async Task Wake(string id)
    {
        informedOwner = store.OwnedSince;
        try
        {
            await SendAsync(new(OwnerAction.Wake, id));
        }
        catch (TimeoutException)
        {
            // The process was suspended meanwhile. The silo has noted the sweep, and will try again.
        }
    }

    public async Task<SweepStatus[]> List() =>
        store.Exists ? Array.ConvertAll(await archive.List(), MarkIfInterrupted) : [];

    public async Task<SweepStatus> Find(string idOrName)
    {
        if (store.Failure is { } failure)
        {
            throw failure;
        }

        return MarkIfInterrupted(await archive.Find(idOrName));
    }

    /// <summary>A standing silo mends the catalog by itself, but a store in a folder may have none.</summary>
    public async Task WarnIfCatalogIsDamagedAsync()
    {
        if (await archive.IsCatalogDamagedAsync())
        {
            Terminal.Warn(SweepDamage.OfCatalog);
        }
    }

    public Task<string> Spec(string id) => archive.Spec(id);

    public Task<byte[]?[]> Runs(string[] keys) => archive.Runs(keys);

    public Task<int> CountFinished(string[] keys) => archive.CountFinished(keys);

    /// <summary>This process's silo, started if need be, or null while another process owns the store.</summary>
    public Task<FtlSilo>? TryStartSilo()
    {
        lock (gate)
        {
            if (silo is null && store.TryOwn())
            {
                silo = StartSiloAsync();
            }

            return silo;
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (silo is { IsCompletedSuccessfully: true })
        {
            await silo.Result.DisposeAsync();
        }

        store.Dispose();
    }

    private async Task<FtlSilo> StartSiloAsync()
    {
        if (store.NetworkWarning is { } warning)
        {
            Terminal.Warn(warning);
        }

        var started = await FtlSilo.StartAsync(settings, store, CancellationToken.None);
        if (started.Url is { } url)
        {
            Terminal.Note($"The sweeps page is at {url}/ and the Orleans Dashboard at {url}/dashboard");
        }

        return started;
    }

    private SweepStatus MarkIfInterrupted(SweepStatus status) =>
        status.State == SweepState.Running && !store.HasOwner ? status.AsInterrupted() : status;

    private async Task<SweepStatus> SubmitAsync(OwnerRequest request)
    {
        string id = await SendAsync(request);
        informedOwner ??= store.OwnedSince;
        return await Find(id);
    }

    /// <summary>Has the owner carry out a request. If there is none, this process becomes it.</summary>
    private async Task<string> SendAsync(OwnerRequest request)
    {
        while (true)
        {
            _ = TryStartSilo();
            if (await SendToOwnerAsync(request) is { } answer)
            {
                return answer;
            }
        }
    }

    /// <summary>The same for what is not worth starting a silo for. Null if there is no owner.</summary>
    private async Task<string?> TrySendAsync(OwnerRequest request) =>
        store.HasOwner ? await SendToOwnerAsync(request) : null;

    private async Task<string?> SendToOwnerAsync(OwnerRequest request)
    {
        if (silo is null)
        {
            return await store.AskOwnerAsync(request);
        }

        var ownSilo = await silo;
        return await store.CarryOutAsync(ownSilo.Catalog, request);
    }
}
