using FtlOrleans.Contracts;
using FtlOrleans.Grains;
using FtlOrleans.Silo;
using Microsoft.Extensions.DependencyInjection;

namespace FtlOrleans.Tests;

/// <summary>
/// A real Redis with silos in the tests' own process, for tests that set or read what a process does not show.
/// </summary>
public abstract class InnerCluster : IAsyncLifetime
{
    private readonly Scratch scratch = new();
    private readonly List<FtlSilo> silos = [];
    private int threads;

    private protected RedisServer Redis { get; private set; }

    private protected SweepService Service => silos[0].Services.GetRequiredService<SweepService>();

    public async ValueTask InitializeAsync() => Redis = await new RedisServer(scratch).StartAsync();

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(silos.Select(silo => silo.DisposeAsync().AsTask()));
        Redis?.Dispose();
        scratch.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected async Task<IServiceProvider> JoinAsync(EngineOptions engine = null, string options = "")
    {
        var settings =
            new SiloSettings
            {
                Cluster = Redis.Address + options,
                Port = 0,
                GatewayPort = 0,
                Engine = engine ?? new() { Workers = 1 },
            };

        // A silo keeps a thread free beside its own workers, but knows nothing of other silos in its process.
        threads += settings.Engine.Workers + 1;
        ThreadPool.GetMinThreads(out int least, out int completionPorts);
        ThreadPool.SetMinThreads(Math.Max(least, threads), completionPorts);
        silos.Add(await FtlSilo.StartAsync(settings, SiloStore.For(settings), Wait.Token));
        return silos[^1].Services;
    }

    private protected async Task LeaveAsync(int silo)
    {
        await silos[silo].DisposeAsync();
        silos.RemoveAt(silo);
    }

    private protected async Task<string> SubmitAsync(string spec) =>
        (await Service.SubmitAsync(Spec.Parse(spec), Wait.Token)).Id;

    private protected Task UntilAsync(string id, Func<SweepStatus, bool> condition) =>
        Wait.Until(
            async () => condition(await Redis.StatusAsync(id)),
            () => $"a change in {Redis.StatusAsync(id).Result}");

    private protected async Task GivesPlainBytesAsync(string id, string spec)
    {
        await UntilAsync(id, status => status.State == SweepState.Done);
        var data = await Service.OpenAsync(id, Wait.Token);
        Assert.Equal(await PlainLoop.Data(spec).Text("runs.csv"), await data.Text("runs.csv"));
    }
}
