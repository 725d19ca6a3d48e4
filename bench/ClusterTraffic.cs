using System.Diagnostics.Metrics;
using System.Globalization;
using FtlOrleans.Contracts;
using FtlOrleans.Grains;
using FtlOrleans.Silo;
using FtlOrleans.Specs;
using Microsoft.Extensions.DependencyInjection;
using StackExchange.Redis;

namespace FtlOrleans.Bench;

/// <summary>
/// What a run costs a cluster in messages and in Redis, on two silos of one worker. They share this process, so that
/// one listener sees both, but talk over TCP. Polls and heartbeats are included, so a slow machine counts a few more.
/// </summary>
internal static class ClusterTraffic
{
    private const int IdleSeconds = 30;

    private static readonly (string Name, string Spec)[] Cases =
    [
        ("tiny run", "solver: homogeneous\nrho: 0.5\nparticles: 256\np: {from: 0, to: 1, count: 1000}\nreplicates: 50"),
        ("road run", Sweeps.FirstTest + "p: {from: 0, to: 1, count: 100}\nreplicates: 8"),
        ("split road run", Sweeps.FirstTest + "particles: 10000000\nreplicates: 1"),
    ];

    public static async Task RunAsync(TextWriter output)
    {
        using var server = new LocalRedis();
        using var redis = await ConnectionMultiplexer.ConnectAsync($"{server.Connection},allowAdmin=true");
        using var messages = new MessageCounter();
        var settings = new SiloSettings
        {
            Cluster = server.Connection,
            Port = 0,
            GatewayPort = 0,
            Engine = new() { Workers = 1 },
        };
        await using var first = await FtlSilo.StartAsync(settings, SiloStore.For(settings), default);
        await using var second = await FtlSilo.StartAsync(settings, SiloStore.For(settings), default);
        var sweeps = first.Services.GetRequiredService<SweepService>();

        async Task ReportAsync(string name, Func<Task<double>> work)
        {
            double storedBefore = await StoredAsync(redis);
            double[] before = [.. await ReadAsync(messages, redis), storedBefore];
            double count = await work();
            double[] after = [.. await ReadAsync(messages, redis), await StoredAsync(redis)];
            var each = after.Zip(before, (now, then) => (now - then) / count);
            await output.WriteLineAsync($"  {name,-20}{string.Concat(each.Select(value => $"{value,14:N1}"))}");
        }

        string[] heads =
            ["in a silo", "network", "network kB", "scripts", "commands", "Redis CPU µs", "silos CPU µs", "stored kB"];
        await output.WriteLineAsync($"  {"per",-20}{string.Concat(heads.Select(head => $"{head,14}"))}");
        await ReportAsync("idle silo and second", async () =>
        {
            await Task.Delay(TimeSpan.FromSeconds(IdleSeconds));
            return 2 * IdleSeconds;
        });
        foreach (var (name, spec) in Cases)
        {
            await ReportAsync(name, async () =>
            {
                var status = await sweeps.SubmitAsync(Spec.Parse(spec), default);
                while (status.State == SweepState.Running)
                {
                    await Task.Delay(1000);
                    status = await sweeps.StatusAsync(status.Id, default);
                }

                return status.Runs.Computed;
            });
        }
    }

    private static async Task<double[]> ReadAsync(MessageCounter messages, ConnectionMultiplexer redis)
    {
        var sections = await redis.GetServers()[0].InfoAsync("all");
        var info = sections.SelectMany(section => section).ToDictionary();

        // A value is a plain number, or starts with one, as in "calls=12,usec=345".
        double Number(string key)
        {
            string firstField = info.GetValueOrDefault(key, "0").Split(',')[0];
            return double.Parse(firstField.Split('=')[^1], CultureInfo.InvariantCulture);
        }

        double Calls(params string[] commands) => commands.Sum(command => Number($"cmdstat_{command}"));

        // Records are read and written by scripts. The count of commands includes those that a script calls.
        return
        [
            messages.Local(),
            messages.Remote,
            messages.RemoteBytes / 1e3,
            Calls("eval", "evalsha"),
            Number("total_commands_processed"),
            (Number("used_cpu_sys") + Number("used_cpu_user")) * 1e6,
            Environment.CpuUsage.TotalTime.TotalMicroseconds,
        ];
    }

    private static async Task<double> StoredAsync(ConnectionMultiplexer redis) =>
        1e-3 * (long)await redis.GetDatabase().ScriptEvaluateAsync("""
            local bytes = 0
            for _, key in ipairs(redis.call('KEYS', 'ftl/state/*')) do
              bytes = bytes + redis.call('MEMORY', 'USAGE', key)
            end
            return bytes
            """);

    /// <summary>Orleans' own counts of requests and responses.</summary>
    private sealed class MessageCounter : IDisposable
    {
        private readonly MeterListener listener = new();
        private long local;
        private long remote;
        private long remoteBytes;

        public MessageCounter()
        {
            listener.InstrumentPublished = (instrument, _) =>
            {
                if (instrument.Name is "orleans-messaging-sent-messages-size" or "orleans-messaging-sent-local")
                {
                    listener.EnableMeasurementEvents(instrument);
                }
            };
            listener.SetMeasurementEventCallback<long>((_, total, _, _) => local += total);
            listener.SetMeasurementEventCallback<int>((_, bytes, _, _) =>
            {
                Interlocked.Increment(ref remote);
                Interlocked.Add(ref remoteBytes, bytes);
            });
            listener.Start();
        }

        public long Remote => Interlocked.Read(ref remote);

        public long RemoteBytes => Interlocked.Read(ref remoteBytes);

        public long Local()
        {
            local = 0;
            listener.RecordObservableInstruments();
            return local;
        }

        public void Dispose() => listener.Dispose();
    }
}
