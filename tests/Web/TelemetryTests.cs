using System.Collections.Concurrent;
using System.Globalization;
using System.Text.RegularExpressions;

namespace FtlOrleans.Tests;

public sealed class TelemetryTests
{
    [Fact]
    public async Task The_counters_reach_prometheus_and_the_collector_that_the_variables_name()
    {
        ConcurrentDictionary<string, string> received = [];
        await using var collector = await OtherServer.StartAsync(async context =>
            received[$"{context.Request.Path} {context.Request.Headers["team"]}"] =
                await new StreamReader(context.Request.Body).ReadToEndAsync());
        await using var site = new Site();
        site.Scratch.Environment["OTEL_EXPORTER_OTLP_ENDPOINT"] = collector.Url();
        site.Scratch.Environment["OTEL_EXPORTER_OTLP_LOGS_ENDPOINT"] = collector.Url() + "/own";
        site.Scratch.Environment["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf";
        site.Scratch.Environment["OTEL_EXPORTER_OTLP_HEADERS"] = "team=roads";
        site.Scratch.Environment["OTEL_METRIC_EXPORT_INTERVAL"] = "300";
        site.Scratch.Environment["OTEL_BLRP_SCHEDULE_DELAY"] = "300";
        site.Scratch.Environment["OTEL_SERVICE_NAME"] = "named-by-the-user";
        site.Scratch.Environment["FTL_LOG"] = "information";
        await site.InitializeAsync();

        string roadId = await site.Finish(Roads.FirstTest + "particles: 2000\ncells: 4\ntimes: 1\nreplicates: 3");
        var road = await site.Status(roadId);
        await site.Finish("{solver: equilibrium, closure: finite-a, rho: 0.3, p: [0, 1]}");

        string metrics = await site.Http.Text("/metrics");
        double Value(string name) => double.Parse(
            Regex.Match(metrics, $@"^ftl_{name}({{.*}})? (\S+)", RegexOptions.Multiline).Groups[2].Value,
            CultureInfo.InvariantCulture);
        Assert.Equal(
            (4, 1, 0, 0),
            (Value("runs_done_total"), Value("runs_failed_total"), Value("runs_running"), Value("runs_queued")));
        Assert.Equal(road.Collisions, Value("collisions_total"));
        Assert.True(road.Collisions > 0 && Value("vehicles_boundary_total") > 0);

        await Wait.Until(
            () => received.GetValueOrDefault("/v1/metrics roads", "").Contains("ftl.runs.done")
                && received.ContainsKey("/own roads"),
            () => $"metrics and logs; the collector has {string.Join(", ", received.Keys)}");
        Assert.Contains("named-by-the-user", received["/v1/metrics roads"]);
    }
}
