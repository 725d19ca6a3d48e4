using FtlOrleans.Analysis;
using FtlOrleans.Client;
using FtlOrleans.Grains;
using FtlOrleans.Silo;
using Microsoft.Extensions.DependencyInjection;

namespace FtlOrleans.Tests;

/// <summary>
/// A real embedded silo over SQLite in the tests' own process, for tests that run many sweeps or read its counters.
/// </summary>
internal sealed class LocalSilo(StoreClient client, FtlSilo silo) : IAsyncDisposable
{
    public StoreClient Client => client;

    public Counters Counters => silo.Services.GetRequiredService<Counters>();

    public Scheduler Scheduler => silo.Services.GetRequiredService<Scheduler>();

    public static async Task<LocalSilo> StartAsync(string folder, EngineOptions engine = null)
    {
        var client = await StoreClient.OpenAsync(
            new() { Data = folder, Engine = engine ?? new() }, quiet: true, Wait.Token);
        return new(client, await client.Embedded.TryStartSilo());
    }

    public async Task<SweepData[]> RunAsync(params string[] specs)
    {
        var running = client.RunAsync([.. specs.Select(spec => Spec.Parse(spec))], Wait.Token);
        await Wait.For(running, () => $"these sweeps to end:\n{string.Join("\n--\n", specs)}");
        return await running;
    }

    public ValueTask DisposeAsync() => client.DisposeAsync();
}
