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

    public async Task<SweepStatus> Submit(string spec)
    {
        string id = await SendAsync(OwnerAction.Submit, spec);
        informedOwner ??= store.OwnedSince;
        return await Find(id);
    }

    public Task Cancel(string id) => SendAsync(OwnerAction.Cancel, id);

    public async Task<bool> Delete(string id) => bool.Parse(await SendAsync(OwnerAction.Delete, id));

    public async Task Wake(string id)
    {
        informedOwner = store.OwnedSince;
        try
        {
            await SendAsync(OwnerAction.Wake, id);
        }
        catch (TimeoutException)
        {
            // The process was suspended meanwhile. The silo has noted the sweep, and will try again.
        }
    }

    public async Task<SweepStatus[]> List() =>
        store.Exists ? Array.ConvertAll(await archive.List(), MarkIfInterrupted) : [];

    public async Task<SweepStatus> Find(string prefix)
    {
        if (store.Failure is { } failure)
        {
            throw failure;
        }

        return MarkIfInterrupted(await archive.Find(prefix));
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
        var started = await FtlSilo.StartAsync(settings, store, CancellationToken.None);
        if (started.Url is { } url)
        {
            Terminal.Note($"The sweeps page is at {url}/ and the Orleans Dashboard at {url}/dashboard");
        }

        return started;
    }

    private SweepStatus MarkIfInterrupted(SweepStatus status) =>
        status.State == SweepState.Running && !store.HasOwner ? status.AsInterrupted() : status;

    private async Task<string> SendAsync(OwnerAction action, string argument)
    {
        var request = new OwnerRequest(action, argument);
        while (true)
        {
            if (TryStartSilo() is { } starting)
            {
                var ownSilo = await starting;
                return await store.CarryOutAsync(ownSilo.Catalog, request);
            }

            if (await store.AskOwnerAsync(request) is { } answer)
            {
                return answer;
            }
        }
    }
}
