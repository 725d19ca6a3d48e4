using FtlOrleans.Analysis;
using FtlOrleans.Client;
using FtlOrleans.Grains;
using FtlOrleans.Silo;
using Microsoft.Extensions.DependencyInjection;

namespace FtlOrleans.Tests;

/// <summary>
/// A real embedded silo over SQLite in the tests' own process, for tests that run many sweeps or read its counters.
/// </summary>
internal sealed class LocalSilo(Session session, FtlSilo silo) : IAsyncDisposable
{
    public Session Session => session;

    public Counters Counters => silo.Services.GetRequiredService<Counters>();

    public Occupancy Occupancy => silo.Services.GetRequiredService<Occupancy>();

    public static async Task<LocalSilo> StartAsync(string folder, EngineOptions engine = null)
    {
        var session = await Session.OpenAsync(
            new() { Data = folder, Engine = engine ?? new() }, quiet: true, Wait.Token);
        return new(session, await session.Embedded.Own());
    }

    public async Task<SweepData[]> RunAsync(params string[] specs)
    {
        var running = session.RunAsync([.. specs.Select(spec => Spec.Parse(spec))], Wait.Token);
        await Wait.For(running, () => $"these sweeps to end:\n{string.Join("\n--\n", specs)}");
        return await running;
    }

    public ValueTask DisposeAsync() => session.DisposeAsync();
}
