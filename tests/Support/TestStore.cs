using FtlOrleans.Client;
using FtlOrleans.Contracts;
using FtlOrleans.Grains;
using FtlOrleans.Silo;
using Microsoft.Extensions.DependencyInjection;

namespace FtlOrleans.Tests;

/// <summary>How commands reach a store.</summary>
public enum Way
{
    /// <summary>SQLite, through the request files of its owner.</summary>
    Folder,
    Redis,

    /// <summary>SQLite, through its silo's web server.</summary>
    Http,
}

/// <summary>A real store with one standing silo of one worker in the tests' own process, and commands on it.</summary>
internal sealed class TestStore : IAsyncDisposable
{
    private readonly List<StoreClient> commands = [];
    private RedisServer redis;
    private IDisposable ownership;
    private SiloSettings ofCommands;

    public Scratch Scratch { get; } = new();

    /// <summary>Null unless the way is <see cref="Way.Redis"/>.</summary>
    public RedisServer Redis => redis;

    public FtlSilo Silo { get; private set; }

    /// <summary>What <c>--from</c> and <c>--to</c> take for it.</summary>
    public string Address => ofCommands.Cluster ?? ofCommands.Data;

    public SweepService Sweeps => Silo.Services.GetRequiredService<SweepService>();

    public Store Records => Silo.Services.GetRequiredService<Store>();

    public long RunsComputed => Silo.Services.GetRequiredService<Counters>().RunsComputed.Value;

    private StoreFile File => new(Scratch[".ftl"]);

    public static async Task<TestStore> StartAsync(Way way, double checkpointSeconds = 30)
    {
        if (way == Way.Redis)
        {
            Tools.Require("redis-server");
        }

        var test = new TestStore();
        test.redis = way == Way.Redis ? await new RedisServer(test.Scratch).StartAsync() : null;
        var settings = new SiloSettings
        {
            Data = test.Scratch[".ftl"],
            Cluster = test.redis?.Address,
            Http = way == Way.Http ? FtlSilo.FreeLocalUrl : null,
            Port = 0,
            GatewayPort = 0,
            Engine = new() { Workers = 1, CheckpointInterval = TimeSpan.FromSeconds(checkpointSeconds) },
        };
        var store = SiloStore.For(settings);
        test.ownership = await store.OwnAsync(Wait.Token);
        test.Silo = await FtlSilo.StartAsync(settings, store, Wait.Token);
        test.ofCommands = settings with { Cluster = test.Silo.Url ?? settings.Cluster, Http = null };
        return test;
    }

    /// <summary>What one more <c>ftl</c> command would have.</summary>
    public async Task<StoreClient> ConnectAsync()
    {
        var command = await StoreClient.OpenAsync(ofCommands, quiet: true, Wait.Token);
        commands.Add(command);
        return command;
    }

    /// <summary>Keeps every sweep standing still, at no cost, until the result is disposed.</summary>
    public async Task<IDisposable> HoldWorkerAsync() =>
        await Silo.Services.GetRequiredService<Scheduler>().TakeWorkerAsync(new("test", 0));

    public async Task<string> SubmitAsync(string spec) => (await Sweeps.SubmitAsync(Spec.Parse(spec), Wait.Token)).Id;

    public Task<SweepStatus> StatusAsync(string id) => Sweeps.StatusAsync(id, Wait.Token);

    /// <summary>Runs a spec to its end, and returns its id.</summary>
    public async Task<string> FinishAsync(string spec)
    {
        string id = await SubmitAsync(spec);
        await Wait.Until(async () => (await StatusAsync(id)).State != SweepState.Running, () => $"the end of {spec}");
        Assert.Equal(SweepState.Done, (await StatusAsync(id)).State);
        return id;
    }

    /// <summary>The keys that start so, such as <c>run/…</c>, read past the product's own code.</summary>
    public async Task<string[]> KeysAsync(string start = "")
    {
        if (redis is null)
        {
            return [.. File.Query<string>($"SELECT key FROM records WHERE key LIKE '{start}%' ORDER BY key")];
        }

        string[] keys = (string[])await redis.Keys.ExecuteAsync("KEYS", $"ftl/state/{start}*");
        return [.. keys.Select(key => key["ftl/state/".Length..^"/state".Length]).Order(StringComparer.Ordinal)];
    }

    /// <summary>Flips one bit of a stored record.</summary>
    public async Task FlipAsync(string key, Index at)
    {
        byte[] bytes = redis is null
            ? File.Query<byte[]>($"SELECT value FROM records WHERE key = '{key}'").Single()
            : await redis.Keys.HashGetAsync($"ftl/state/{key}/state", "data");
        bytes[at] ^= 2;
        if (redis is null)
        {
            File.Query<int>($"UPDATE records SET value = x'{Convert.ToHexString(bytes)}' WHERE key = '{key}'");
        }
        else
        {
            await redis.Keys.HashSetAsync($"ftl/state/{key}/state", "data", bytes);
        }
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var command in commands)
        {
            await command.DisposeAsync();
        }

        await Silo.DisposeAsync();
        ownership?.Dispose();
        redis?.Dispose();
        Scratch.Dispose();
    }
}
