using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using FtlOrleans.Contracts;
using FtlOrleans.Grains;
using FtlOrleans.Reports;
using FtlOrleans.Silo;
using StackExchange.Redis;

namespace FtlOrleans.Tests;

/// <summary>
/// Silos and a Redis, each on a host of its own, for the tests and the benchmarks. Silo n is on host n, and commands
/// run on Redis's host. This process is outside their network, and reads Redis through a socket file.
/// </summary>
internal sealed class NetworkedCluster : IDisposable
{
    /// <summary>Where a silo's pages are, on its own host.</summary>
    public const string Pages = "http://127.0.0.1:8080";

    private static readonly TimeSpan LookEvery = TimeSpan.FromMilliseconds(200);
    private static readonly string[] Curl = ["curl", "--silent", "--noproxy", "*", "--max-time", "15"];

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("ftl-hosts-");
    private readonly List<HostProcess> started = [];
    private readonly List<(int Host, HostProcess Process)> everySilo = [];
    private readonly string[] ftl;
    private HostProcess? redis;
    private ConnectionMultiplexer? connection;
    private int lastAsked;

    /// <param name="ftl">The command that runs <c>ftl</c>.</param>
    /// <param name="silos">How many hosts there are for silos.</param>
    public NetworkedCluster(string[] ftl, int silos)
    {
        this.ftl = ftl;
        Network = new(silos + 1);
        Silos = new HostProcess[silos];
    }

    public static string[] Tables => ResultFiles.Names(TableFormat.Csv)[..4];

    public HostNetwork Network { get; }

    /// <summary>The silo that was last started on each host.</summary>
    public HostProcess[] Silos { get; }

    public int RedisHost => Silos.Length;

    public string RedisAddress => $"{HostNetwork.Address(RedisHost)}:6379";

    public int Workers { get; init; } = 1;

    /// <summary>The longest that any wait takes. It only keeps a broken cluster from hanging its test.</summary>
    public TimeSpan Deadline { get; init; } = TimeSpan.FromMinutes(2);

    /// <summary>The hosts whose silos have exited.</summary>
    public int[] Gone => [.. Enumerable.Range(0, Silos.Length).Where(host => Silos[host].HasExited)];

    private IDatabase Keys => connection!.GetDatabase();

    public string this[string name] => Path.Combine(folder.FullName, name);

    public static string SiloAddress(int host) => $"{HostNetwork.Address(host)}:11111";

    /// <summary>Starts Redis and a silo on every host, and waits until they have joined.</summary>
    public async Task StartAsync()
    {
        await RestartRedisAsync();
        await Task.WhenAll(Enumerable.Range(0, Silos.Length).Select(host => JoinAsync(host)));
    }

    /// <summary>Kills Redis if it runs, and starts it on its files.</summary>
    public async Task RestartRedisAsync()
    {
        redis?.Kill();
        redis = Start(RedisHost, ["redis-server", "--bind", HostNetwork.Address(RedisHost), "--protected-mode", "no",
            "--unixsocket", this["redis.sock"], "--appendonly", "yes", "--save", ""]);
        await UntilAsync(() => redis.Output.Contains("Ready to accept"), "Redis to start");
        var options = ConfigurationOptions.Parse($"!{this["redis.sock"]},asyncTimeout=60000");
        options.ReconnectRetryPolicy = new LinearRetry((int)LookEvery.TotalMilliseconds);
        connection ??= await ConnectionMultiplexer.ConnectAsync(options);
    }

    /// <param name="host">Where to start it.</param>
    /// <param name="release">The command of another release's <c>ftl</c>.</param>
    public HostProcess StartSilo(int host, string[]? release = null)
    {
        Silos[host] = Start(host, [.. release ?? ftl, "silo", "--cluster", RedisAddress, "--http", Pages,
            "--address", HostNetwork.Address(host), "--workers", $"{Workers}"]);
        everySilo.Add((host, Silos[host]));
        return Silos[host];
    }

    public Task JoinAsync(int host, string[]? release = null)
    {
        var silo = StartSilo(host, release);
        return UntilAsync(() => silo.Error.Contains("The silo is running"), $"silo {host} to join");
    }

    /// <summary>Runs a command on the cluster, through Redis.</summary>
    public Task<HostProcess> FtlAsync(params string[] args) =>
        RunAsync(RedisHost, [.. ftl, .. args, "--cluster", RedisAddress]);

    public async Task<HostProcess> RunAsync(int host, string[] command)
    {
        var process = Start(host, command);
        await UntilAsync(() => process.HasExited, string.Join(' ', command));
        return process;
    }

    /// <summary>Submits a spec to whichever silo takes it, and returns the sweep's id.</summary>
    public async Task<string> SubmitAsync(string spec)
    {
        await File.WriteAllTextAsync(this["sweep.yaml"], spec);
        string status = await AskAnySiloAsync(["--data-binary", "@sweep.yaml", $"{Pages}/{Wire.Sweeps}"]);
        return JsonElement.Parse(status).GetProperty("id").GetString()!;
    }

    /// <summary>Downloads a sweep's tables, and returns their folder.</summary>
    public async Task<string> ResultsAsync(string id)
    {
        string names = string.Join(',', Tables);
        string urls = $"{Pages}/{Wire.Sweeps}/{id}/results/{{{names}}}";
        await AskAnySiloAsync(["--create-dirs", "--output", $"{id}/#1", urls]);
        return this[id];
    }

    public Task DeleteAsync(string id) =>
        AskAnySiloAsync(["--request", "DELETE", $"{Pages}/{Wire.Sweeps}/{id}"], mayBeGone: true);

    /// <summary>The body of a silo's page, or nothing if the silo is gone.</summary>
    public async Task<string> GetAsync(int host, string path) => (await RunAsync(host, [.. Curl, Pages + path])).Output;

    /// <summary>One of a silo's metrics, such as <c>runs_running</c>.</summary>
    public async Task<double> MetricAsync(int host, string name) => (await GetAsync(host, "/metrics")).Split('\n')
        .Where(line => line.StartsWith($"ftl_{name}", StringComparison.Ordinal))
        .Sum(line => double.Parse(line.Split(' ')[1], CultureInfo.InvariantCulture));

    /// <summary>A sweep's status, straight from its record.</summary>
    public async Task<SweepStatus> StatusAsync(string id)
    {
        var record = await AskRedisAsync(() => Keys.HashGetAsync($"ftl/state/{SweepRecord.Kind}/{id}/state", "data"));
        return StateSerializer.Unpack<SweepRecord>(record!).ToStatus(id);
    }

    public Task EndedAsync(string id) =>
        UntilAsync(async () => (await StatusAsync(id)).State != SweepState.Running, "the sweep to end");

    /// <summary>How many records Redis holds of each kind, and any other key that is not the cluster's.</summary>
    public async Task<Dictionary<string, int>> CountKeysAsync()
    {
        string[] keys = (string[])(await AskRedisAsync(() => Keys.ExecuteAsync("KEYS", "*")))!;
        return keys.Except([RedisKeys.Format, RedisKeys.Reminders, RedisKeys.Members.ToString()])
            .CountBy(key => key.Split('/') is ["ftl", "state", var kind, ..] ? kind : key)
            .ToDictionary();
    }

    public Task UntilAsync(Func<bool> condition, string what) => UntilAsync(() => Task.FromResult(condition()), what);

    public async Task UntilAsync(Func<Task<bool>> condition, string what)
    {
        var clock = Stopwatch.StartNew();
        while (!await condition())
        {
            if (clock.Elapsed > Deadline)
            {
                throw new TimeoutException($"Gave up waiting for {what}.\n{this}");
            }

            await Task.Delay(LookEvery);
        }
    }

    /// <summary>What all silos have logged, in the order of time.</summary>
    public override string ToString() => string.Join('\n', everySilo
        .SelectMany(silo => silo.Process.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => $"{line} [{HostNetwork.Address(silo.Host)}]"))
        .OrderBy(line => line.Split(' ')[0], StringComparer.Ordinal));

    public void Dispose()
    {
        connection?.Dispose();
        started.ForEach(process => process.Dispose());
        Network.Dispose();
        folder.Delete(recursive: true);
    }

    /// <summary>Redis may be restarting.</summary>
    private static Task<T> AskRedisAsync<T>(Func<Task<T>> command) =>
        Retry.Every(LookEvery).RunAsync(command, error => error is RedisException, CancellationToken.None);

    /// <summary>Makes a request of one silo after another until it succeeds, and returns the answer.</summary>
    private async Task<string> AskAnySiloAsync(string[] request, bool mayBeGone = false)
    {
        HostProcess? curl = null;
        await UntilAsync(
            async () =>
            {
                curl = await RunAsync(lastAsked, [.. Curl, "--fail", "--fail-early", "--show-error", .. request]);
                bool isAnswered = curl.ExitCode == 0 || (mayBeGone && curl.Error.Contains("error: 404"));
                lastAsked = isAnswered ? lastAsked : (lastAsked + 1) % Silos.Length;
                return isAnswered;
            },
            $"a silo to answer {request[^1]}");
        return curl!.Output;
    }

    private HostProcess Start(int host, string[] command)
    {
        var process = new HostProcess([.. Network.On(host), .. command], folder.FullName);
        lock (started)
        {
            started.Add(process);
        }

        return process;
    }
}
