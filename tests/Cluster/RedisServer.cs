using System.Globalization;
using System.Net;
using System.Net.Sockets;
using FtlOrleans.Contracts;
using FtlOrleans.Grains;
using FtlOrleans.Silo;
using StackExchange.Redis;

namespace FtlOrleans.Tests;

/// <summary>A real <c>redis-server</c> on a free loopback port, with its files in a test's folder.</summary>
internal sealed class RedisServer(Scratch scratch) : IDisposable
{
    private ConnectionMultiplexer connection;

    public int Port { get; } = FreePort();

    public string Address => $"127.0.0.1:{Port}";

    public Child Process { get; private set; }

    /// <summary>For a test to look at the keys, or to tamper with them.</summary>
    public IDatabase Keys =>
        (connection ??= ConnectionMultiplexer.Connect($"{Address},allowAdmin=true,asyncTimeout=60000")).GetDatabase();

    /// <summary>
    /// One below the range that the system hands out, so that no other socket takes it while its server is down.
    /// </summary>
    public static int FreePort()
    {
        while (true)
        {
            try
            {
                using var free = new TcpListener(IPAddress.Loopback, Random.Shared.Next(12_000, 30_000));
                free.Start();
                return ((IPEndPoint)free.LocalEndpoint).Port;
            }
            catch (SocketException taken) when (taken.SocketErrorCode == SocketError.AddressAlreadyInUse)
            {
            }
        }
    }

    public static string KeyOf<T>(string key)
        where T : IRecord => $"ftl/state/{T.Kind}/{key}/state";

    /// <summary>Starts it, or starts it again. Later arguments replace the usual ones.</summary>
    public async Task<RedisServer> StartAsync(params string[] args)
    {
        Dispose();
        Process = scratch.StartProgram(Tools.Require("redis-server"),
            ["--port", $"{Port}", "--appendonly", "yes", "--save", "", .. args, "--bind", "127.0.0.1"]);
        await Wait.Until(
            () => Process.Output.Contains("Ready to accept") || Process.HasExited,
            () => $"Redis:\n{Process.Output}");
        Assert.False(Process.HasExited, Process.Output + Process.Error);
        return this;
    }

    public async Task<T> ReadAsync<T>(string key)
        where T : class, IRecord =>
            (byte[])await Keys.HashGetAsync(KeyOf<T>(key), "data") is { } bytes
                ? StateSerializer.Unpack<T>(bytes)
                : null;

    /// <summary>The keys of the runs that are unfinished and have a checkpoint.</summary>
    public async Task<string[]> SavedRunsAsync()
    {
        string[] keys = await ListAsync<RunRecord>();
        return [.. keys.Zip(await Task.WhenAll(keys.Select(ReadAsync<RunRecord>)))
            .Where(run => run.Second is { Result: null, Checkpoint: not null }).Select(run => run.First)];
    }

    public async Task<string[]> ListAsync<T>()
        where T : IRecord =>
        [.. ((string[])await Keys.ExecuteAsync("KEYS", KeyOf<T>("*"))).Select(key => key.Split('/')[3])];

    /// <summary>A number that INFO gives, such as <c>used_memory</c>.</summary>
    public async Task<long> InfoAsync(string field)
    {
        string[] lines = (await Keys.ExecuteAsync("INFO", "all")).ToString().Split("\r\n");
        string line = lines.SingleOrDefault(line => line.StartsWith($"{field}:", StringComparison.Ordinal)) ?? ":0";
        return long.Parse(line.Split(':')[1].Split(',')[0].Replace("calls=", ""), CultureInfo.InvariantCulture);
    }

    /// <summary>Adds the key <c>ballast</c>, and sets <c>maxmemory</c> so that this share of it is in use.</summary>
    public async Task FillToAsync(double share)
    {
        // A value that was sent would also take a buffer, which Redis frees later.
        await Keys.StringSetRangeAsync("ballast", 20_000_000, "x");
        await Keys.ExecuteAsync("CONFIG", "SET", "maxmemory", (long)(await InfoAsync("used_memory") / share));
    }

    /// <summary>Orleans' rows, with each silo's status, last heartbeat and the votes against it.</summary>
    public string DescribeMembers() => string.Join('\n', Keys.HashValues(RedisKeys.Members));

    public async Task<SweepStatus> StatusAsync(string id) => (await ReadAsync<SweepRecord>(id)).ToStatus(id);

    public void Dispose()
    {
        connection?.Dispose();
        connection = null;
    }
}
