using System.Net;
using FtlOrleans.Contracts;
using FtlOrleans.Grains;
using Orleans.Configuration;
using Orleans.Storage;

namespace FtlOrleans.Silo;

/// <summary>
/// A store in a folder, with its records in SQLite. One process at a time owns it, and runs the only silo that writes
/// it. The others read the database themselves, and send their changes to the owner. Only a copy writes beside it.
/// </summary>
public sealed class EmbeddedStore : SiloStore, IDisposable
{
    private const int OwnAttempts = 20;

    private static readonly TimeSpan OwnPause = TimeSpan.FromMilliseconds(50);

    private readonly DatabaseFile database;
    private readonly SqliteStorage storage;
    private readonly RequestFolder requests;
    private readonly SweepWaker waker = new();
    private readonly LockFile ownerLock;

    /// <summary>Held as well by an owner that is a standing silo.</summary>
    private readonly LockFile standingLock;

    public EmbeddedStore(string folder)
    {
        if (string.IsNullOrWhiteSpace(folder))
        {
            throw new BadInputException("--data is empty. Name a folder for the store.");
        }

        if (File.Exists(folder))
        {
            throw new BadInputException($"{folder}: this is a file, and --data takes the store's folder.");
        }

        Folder = folder;
        database = new DatabaseFile(folder);
        storage = new SqliteStorage(database);
        Records = new Store(storage);
        requests = new RequestFolder(Path.Combine(folder, "requests"));
        ownerLock = new LockFile(Path.Combine(folder, "owner.lock"));
        standingLock = new LockFile(Path.Combine(folder, "silo.lock"));
        AppDomain.CurrentDomain.ProcessExit += CloseIfOnNetwork;
    }

    public string Folder { get; }

    public Store Records { get; }

    public bool Exists => database.Exists;

    public bool HasOwner => ownerLock.IsHeld;

    /// <summary>Whether the owner is a standing silo, which stays when its sweeps are done.</summary>
    public bool HasStandingOwner => standingLock.IsHeld;

    /// <summary>When the last owner took the store, which tells one owner from the next.</summary>
    public DateTime OwnedSince => ownerLock.TakenAt;

    /// <summary>What an owner should say of a network file system, or null for a local one.</summary>
    public string? NetworkWarning => database.Mount is { IsNetwork: true } mount
        ? $"{Folder} is on a network file system ({mount.Type}). Until this ends, ftl on other hosts cannot use it."
        : null;

    public override InfrastructureException? Failure => storage.Failure;

    internal override bool MayForget => false;

    /// <summary>There is no other silo to tell, and the database is whole at every moment.</summary>
    internal override TimeSpan LeaveLimit => TimeSpan.Zero;

    /// <summary>Takes the store, creating it if need be, unless another process has it.</summary>
    public bool TryOwn(bool standing = false)
    {
        try
        {
            database.CheckHeader();
            Directory.CreateDirectory(Folder);
            database.Claim();
            if (!ownerLock.TryTake())
            {
                return false;
            }

            while (standing && !standingLock.TryTake())
            {
                // Someone is only looking whether it is locked.
                Thread.Sleep(1);
            }

            storage.OpenToWrite();
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw database.Explain(error);
        }
    }

    /// <summary>Refuses a file that is no store of ours, or is from a newer version.</summary>
    public void CheckHeader() => database.CheckHeader();

    /// <summary>
    /// Allows writes beside any owner, which SQLite takes in turns. The store is created if need be, and only for that
    /// instant is it owned.
    /// </summary>
    public async Task OpenToMergeAsync()
    {
        while (!Exists)
        {
            using var creator = new EmbeddedStore(Folder);
            if (!creator.TryOwn())
            {
                await Task.Delay(OwnPause);
            }
        }

        storage.OpenToWrite();
    }

    /// <summary>Has another process, the owner, carry out a request. Null if that owner has gone meanwhile.</summary>
    public Task<string?> AskOwnerAsync(OwnerRequest request) => requests.AskAsync(request, () => HasOwner);

    /// <summary>Carries out a request in this process, the owner, and returns the answer.</summary>
    public Task<string> CarryOutAsync(ICatalog catalog, OwnerRequest request) => Retry.Every(OwnPause).RunAsync(
        () => CallAsync(catalog, request),
        shouldRetry: error => error is InconsistentStateException, // A copy has written the same record.
        CancellationToken.None);

    public void Dispose()
    {
        AppDomain.CurrentDomain.ProcessExit -= CloseIfOnNetwork;
        storage.Dispose();
        ownerLock.Dispose();
        standingLock.Dispose();
    }

    internal override async Task<IDisposable?> OwnAsync(CancellationToken cancellation)
    {
        // A command that only looks whether the store has an owner holds its lock for an instant.
        for (int attempt = 0; attempt <= OwnAttempts; attempt++)
        {
            if (TryOwn(standing: true))
            {
                return this;
            }

            await Task.Delay(OwnPause, cancellation);
        }

        throw new InfrastructureException(
            $"{Folder}: another ftl is computing on this store. Wait for it, or choose another folder with --data.");
    }

    /// <summary>Makes the silo a cluster of one, whose membership lives in memory.</summary>
    internal override void Configure(ISiloBuilder silo, SiloSettings settings)
    {
        // Nobody calls this address, so any number of embedded silos can run at once.
        var self = new IPEndPoint(IPAddress.Loopback, EndpointOptions.DEFAULT_SILO_PORT);
        silo.UseDevelopmentClustering(self);
        silo.Configure<ClusterOptions>(cluster =>
        {
            cluster.ServiceId = ClusterIdentity.Name;
            cluster.ClusterId = $"embedded-{Ids.Fresh()}";
        });
        silo.Configure<EndpointOptions>(endpoints =>
        {
            endpoints.AdvertisedIPAddress = self.Address;
            endpoints.SiloPort = self.Port;
            endpoints.GatewayPort = 0;
            endpoints.SiloListeningEndpoint = new IPEndPoint(IPAddress.Loopback, 0);
        });
        silo.Services.AddSingleton(Records);
    }

    internal override Task ServeAsync(ICatalogGrain catalog, CancellationToken stopping) => Task.WhenAll(
        requests.ServeAsync(request => CarryOutAsync(catalog, request), stopping),
        waker.RunAsync(catalog, everySweep: standingLock.IsHeldHere, stopping));

    internal override string DescribePlace(IServiceProvider silo) =>
        NetworkWarning is null ? $"on {Folder}" : $"on {Folder}, which it keeps from the network's other hosts";

    /// <summary>A command that is ended at its time limit must not leave a claim that keeps other hosts out.</summary>
    private void CloseIfOnNetwork(object? sender, EventArgs exit)
    {
        if (database.Mount is { IsNetwork: true })
        {
            storage.Dispose();
        }
    }

    private async Task<string> CallAsync(ICatalog catalog, OwnerRequest request)
    {
        switch (request.Action)
        {
            case OwnerAction.Submit:
                return KeepAwake(await catalog.Submit(request.Argument));
            case OwnerAction.SubmitFor:
                return KeepAwake(await catalog.SubmitFor(request.Subject, request.Waiter));
            case OwnerAction.KeepWaiting:
                await catalog.KeepWaiting(request.Subject, request.Waiter);
                return "";
            case OwnerAction.StopWaiting or OwnerAction.StopWaitingAndCancel:
                bool mayCancel = request.Action == OwnerAction.StopWaitingAndCancel;
                var fate = await catalog.StopWaiting(request.Subject, request.Waiter, mayCancel);
                return fate.ToString();
            case OwnerAction.Wake:
                waker.Add(request.Argument);
                await catalog.Wake(request.Argument);
                return "";
            case OwnerAction.Cancel:
                await catalog.Cancel(request.Argument);
                return "";
            case OwnerAction.Delete:
                bool isComplete = await catalog.Delete(request.Argument);
                return isComplete.ToString();
            default:
                throw new ArgumentOutOfRangeException(nameof(request));
        }
    }

    /// <summary>Has this silo resume the sweep whenever it is interrupted, and returns its id.</summary>
    private string KeepAwake(SweepStatus submitted)
    {
        waker.Add(submitted.Id);
        return submitted.Id;
    }
}
