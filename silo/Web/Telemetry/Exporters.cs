using System.Collections;
using FtlOrleans.Contracts;
using FtlOrleans.Reports;
using OpenTelemetry.Exporter;
using OpenTelemetry.Logs;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;

namespace FtlOrleans.Silo;

/// <summary>Metrics for Prometheus to fetch, and metrics and logs over OTLP where the standard variables name a collector.</summary>
internal static class Exporters
{
    public static void Add(WebApplicationBuilder builder)
    {
        // The SDK looks for its variables in the host's configuration.
        var variables = Environment.GetEnvironmentVariables().Cast<DictionaryEntry>()
            .Select(variable => KeyValuePair.Create((string)variable.Key, (string?)variable.Value))
            .Where(variable => variable.Key.StartsWith("OTEL_", StringComparison.Ordinal));
        builder.Configuration.AddInMemoryCollection(variables);

        var telemetry = builder.Services.AddHostedService<Instruments>().AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService("ftl", serviceVersion: Manifest.Version).AddEnvironmentVariableDetector())
            .WithMetrics(metrics => metrics.AddMeter(Instruments.MeterName, "System.Runtime").AddPrometheusExporter());
        if (CollectorOf(builder.Configuration, "METRICS") is { } forMetrics)
        {
            telemetry.WithMetrics(metrics => metrics.AddOtlpExporter("metrics", forMetrics));
        }

        if (CollectorOf(builder.Configuration, "LOGS") is { } forLogs)
        {
            telemetry.WithLogging(logs => logs.AddOtlpExporter("logs", forLogs), options => options.IncludeFormattedMessage = true);
        }
    }

    /// <summary>
    /// Null unless the signal is asked for. The SDK reads a signal's own variables only when it exports all signals,
    /// and would then send those that nobody asked for to a default collector.
    /// </summary>
    private static Action<OtlpExporterOptions>? CollectorOf(ConfigurationManager variables, string signal)
    {
        const string Shared = "OTEL_EXPORTER_OTLP_";
        string? Read(string name) => variables[name] is { Length: > 0 } value ? value : null;
        Uri? Endpoint(string name) => Read(name) is not { } text ? null
            : Uri.TryCreate(text, UriKind.Absolute, out var uri) && uri.Scheme is "http" or "https" ? uri
            : throw new BadInputException($"{name} is not a URL. Write it like http://collector:4317.");

        var (own, shared) = (Endpoint($"{Shared}{signal}_ENDPOINT"), Endpoint($"{Shared}ENDPOINT"));
        bool wanted = Read($"OTEL_{signal}_EXPORTER")?.Split(',', StringSplitOptions.TrimEntries).Contains("otlp")
            ?? (own ?? shared) is not null;
        return !wanted ? null : options =>
        {
            options.Headers = Read($"{Shared}{signal}_HEADERS") ?? options.Headers;
            options.Protocol = Read($"{Shared}{signal}_PROTOCOL") switch
            {
                "grpc" => OtlpExportProtocol.Grpc,
                "http/protobuf" => OtlpExportProtocol.HttpProtobuf,
                _ => options.Protocol,
            };
            if (own is not null)
            {
                options.Endpoint = own;
            }
        };
    }
}
