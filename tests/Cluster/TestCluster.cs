using FtlOrleans.Analysis;
using FtlOrleans.Client;
using FtlOrleans.Contracts;
using FtlOrleans.Grains;
using FtlOrleans.Reports;
using FtlOrleans.Silo;
using Microsoft.Extensions.Logging;

namespace FtlOrleans.Tests;

/// <summary>
/// A Redis and silo processes that outlive one test, so that each begins with what the others' disasters have left.
/// </summary>
public sealed class TestCluster : IAsyncLifetime
{
    private readonly List<SiloProcess> started = [];
    private readonly Dictionary<string, string> embedded = [];
    private ClusterConnection connection;

    public TestCluster() => Redis = new(Scratch);

    internal Scratch Scratch { get; } = new();

    internal RedisServer Redis { get; }

    internal SweepService Sweeps => new(connection, connection);

    internal IManagementGrain Management => connection.Grains.GetGrain<IManagementGrain>(0);

    internal SiloProcess[] Silos => [.. started.Where(silo => !silo.Process.HasExited)];

    /// <summary>How many runs each silo had resumed when the last sweep began.</summary>
    internal Dictionary<SiloProcess, long> ResumedBefore { get; } = [];

    public async ValueTask InitializeAsync()
    {
        // A fixture cannot skip its tests. Each does that itself, in ResetAsync.
        if (!Tools.Has("redis-server"))
        {
            return;
        }

        await Redis.StartAsync();
        Scratch.Environment["FTL_CLUSTER"] = Redis.Address;
        Scratch.Environment["FTL_CHECKPOINT_SECONDS"] = "0.1";
        await GrowToAsync(2);
        var access = new RedisStore(Redis.Address, _ => null);
        connection = await ClusterConnection.OpenAsync(access, LogLevel.None, Wait.Token);
    }

    public async ValueTask DisposeAsync()
    {
        await (connection?.DisposeAsync() ?? default);
        Redis.Dispose();
        Scratch.Dispose();
    }

    /// <summary>Starts silos until there are so many, and returns the new ones.</summary>
    internal async Task<SiloProcess[]> GrowToAsync(int silos)
    {
        var joined = await Task.WhenAll(Enumerable.Range(0, Math.Max(0, silos - Silos.Length))
            .Select(_ => SiloProcess.JoinedAsync(Scratch.Start(SiloProcess.Arguments))));
        started.AddRange(joined);
        return joined;
    }

    /// <summary>Leaves so many silos, and no sweep or run.</summary>
    internal async Task ResetAsync(int silos = 2)
    {
        Tools.Require("redis-server");
        await GrowToAsync(silos);
        foreach (var sweep in await Sweeps.ListAsync(Wait.Token))
        {
            await Sweeps.DeleteAsync(sweep.Id, Wait.Token);
        }

        foreach (var extra in Silos[silos..])
        {
            extra.Process.Signal("TERM");
            await extra.Process.Ended();
        }
    }

    /// <summary>Submits a spec to an empty cluster, and returns when so many of its runs have a checkpoint.</summary>
    internal async Task<string> BeginAsync(string spec, int savedRuns)
    {
        await ResetAsync();
        foreach (var silo in Silos)
        {
            ResumedBefore[silo] = await silo.CountAsync("runs_resumed");
        }

        string id = (await Sweeps.SubmitAsync(Spec.Parse(spec), Wait.Token)).Id;
        await Wait.Until(async () =>
        {
            // A silo that has just joined may answer so late that the other has done all the work.
            if (savedRuns > 0 && (await Redis.StatusAsync(id)).State == SweepState.Done)
            {
                await Sweeps.DeleteAsync(id, Wait.Token);
                await Sweeps.SubmitAsync(Spec.Parse(spec), Wait.Token);
            }

            return (await Redis.SavedRunsAsync()).Length >= savedRuns;
        }, () => $"checkpoints:\n{this}");
        return id;
    }

    internal Task<SiloProcess> CoordinatorOfAsync(string id) =>
        HolderOfAsync(connection.Grains.GetGrain<ISweepGrain>(id));

    internal Task<SiloProcess> HolderOfRunAsync(string key) =>
        HolderOfAsync(connection.Grains.GetGrain<IRunGrain>(key));

    /// <summary>Waits by reading Redis, so that no client has a part in the recovery.</summary>
    internal async Task GivesEmbeddedBytesAsync(string id, string spec)
    {
        await Wait.Until(
            async () => (await Redis.StatusAsync(id)).State != SweepState.Running,
            () => $"the sweep to end:\n{this}");
        await HoldsEmbeddedBytesAsync(await WriteAsync(await Sweeps.OpenAsync(id, Wait.Token)), spec);
    }

    internal async Task HoldsEmbeddedBytesAsync(string folder, string spec) =>
        ResultFolder.AssertSameTables(await EmbeddedAsync(spec), Scratch[folder]);

    /// <summary>The folder with what an embedded silo makes of a spec.</summary>
    private async Task<string> EmbeddedAsync(string spec)
    {
        if (!embedded.TryGetValue(spec, out string folder))
        {
            await using var silo = await LocalSilo.StartAsync(Scratch[Ids.Fresh()]);
            folder = embedded[spec] = await WriteAsync((await silo.RunAsync(spec))[0]);
        }

        return folder;
    }

    public override string ToString() => string.Concat(started.Select(silo => silo.Process.Error));

    private async Task<string> WriteAsync(SweepData sweep)
    {
        string folder = Scratch[Ids.Fresh()];
        await ResultFiles.WriteAsync(sweep, OutputFolder.Open(folder), TableFormat.Csv, Wait.Token);
        return folder;
    }

    private async Task<SiloProcess> HolderOfAsync(IAddressable grain)
    {
        var address = await Management.GetActivationAddress(grain);
        return Silos.Single(silo => silo.Endpoint.Equals(address.Endpoint));
    }
}
