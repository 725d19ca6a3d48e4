using FtlOrleans.Contracts;
using FtlOrleans.Grains;
using FtlOrleans.Silo;

namespace FtlOrleans.Client;

/// <summary>
/// The store in a folder. Reading needs no silo. A change goes to the process that owns the store, and where there is none
/// this one becomes the owner and starts its silo.
/// </summary>
internal sealed class EmbeddedConnection : IConnection
{
    private readonly SiloSettings settings;
    private readonly Archive archive;
    private readonly Lock gate = new();
    private Task<FtlSilo>? silo;

    public EmbeddedConnection(SiloSettings settings)
    {
        this.settings = settings;
        Store = new(settings.Data);
        archive = new(Store.Records);
    }

    public EmbeddedStore Store { get; }

    public async Task<SweepStatus> Submit(string spec) => await Find(await SendAsync(Verb.Submit, spec));

    public Task Cancel(string id) => SendAsync(Verb.Cancel, id);

    public async Task<bool> Delete(string id) => bool.Parse(await SendAsync(Verb.Delete, id));

    public async Task Wake(string id)
    {
        try
        {
            await SendAsync(Verb.Wake, id);
        }
        catch (TimeoutException)
        {
            // The process was suspended meanwhile, and whoever waits will ask again.
        }
    }

    public async Task<SweepStatus[]> List() => Store.Exists ? Array.ConvertAll(await archive.List(), AsItStands) : [];

    public async Task<SweepStatus> Find(string prefix) =>
        Store.Storage.Trouble is { } trouble ? throw trouble : AsItStands(await archive.Find(prefix));

    public Task<string> Spec(string id) => archive.Spec(id);

    public Task<byte[]?[]> Runs(string[] keys) => archive.Runs(keys);

    public Task<int> CountFinished(string[] keys) => archive.CountFinished(keys);

    /// <summary>This process's silo, started if need be, or null while another process owns the store.</summary>
    public Task<FtlSilo>? Own()
    {
        lock (gate)
        {
            return silo ??= Store.TryOwn() ? StartAsync() : null;
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (silo is { IsCompletedSuccessfully: true })
        {
            await silo.Result.DisposeAsync();
        }

        Store.Dispose();
    }

    private async Task<FtlSilo> StartAsync()
    {
        var started = await FtlSilo.StartAsync(settings, Store, CancellationToken.None);
        if (started.Url is { } url)
        {
            Terminal.Note($"The sweeps page is at {url}/ and the Orleans Dashboard at {url}/dashboard");
        }

        return started;
    }

    private SweepStatus AsItStands(SweepStatus status) =>
        status.State == SweepState.Running && !Store.HasOwner ? status.AsInterrupted() : status;

    private async Task<string> SendAsync(Verb verb, string argument)
    {
        while (true)
        {
            if (Own() is { } own)
            {
                return await Requests.CarryOutAsync((await own).Catalog, verb, argument);
            }

            if (await Store.Requests.AskAsync(verb, argument, () => Store.HasOwner) is { } answer)
            {
                return answer;
            }
        }
    }
}
