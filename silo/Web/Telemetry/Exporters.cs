using System.Collections;
using FtlOrleans.Contracts;
using FtlOrleans.Reports;
using OpenTelemetry.Exporter;
using OpenTelemetry.Logs;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;

namespace FtlOrleans.Silo;

/// <summary>
/// Metrics for Prometheus to fetch, and metrics and logs over OTLP where the standard variables name a collector.
/// </summary>
internal static class Exporters
{
    private const string OtlpPrefix = "OTEL_EXPORTER_OTLP_";

    public static void Add(WebApplicationBuilder builder)
    {
        // The SDK looks for its variables in the host's configuration.
        var variables = Environment.GetEnvironmentVariables().Cast<DictionaryEntry>()
            .Select(variable => KeyValuePair.Create((string)variable.Key, (string?)variable.Value))
            .Where(variable => variable.Key.StartsWith("OTEL_", StringComparison.Ordinal));
        builder.Configuration.AddInMemoryCollection(variables);

        builder.Services.AddHostedService<Instruments>();
        var telemetry = builder.Services.AddOpenTelemetry();
        telemetry.ConfigureResource(resource =>
            resource.AddService("ftl", serviceVersion: Manifest.Version).AddEnvironmentVariableDetector());
        telemetry.WithMetrics(metrics =>
            metrics.AddMeter(Instruments.MeterName, "System.Runtime").AddPrometheusExporter());
        if (OtlpSetup(builder.Configuration, "METRICS") is { } forMetrics)
        {
            telemetry.WithMetrics(metrics => metrics.AddOtlpExporter("metrics", forMetrics));
        }

        if (OtlpSetup(builder.Configuration, "LOGS") is { } forLogs)
        {
            telemetry.WithLogging(
                logs => logs.AddOtlpExporter("logs", forLogs),
                options => options.IncludeFormattedMessage = true);
        }
    }

    /// <summary>
    /// How to export one signal, or null unless it is asked for. The SDK reads a signal's own variables only when it
    /// exports all signals, and would then send those that nobody asked for to a default collector.
    /// </summary>
    private static Action<OtlpExporterOptions>? OtlpSetup(ConfigurationManager variables, string signal)
    {
        var ownEndpoint = ReadUrl(variables, $"{OtlpPrefix}{signal}_ENDPOINT");
        var sharedEndpoint = ReadUrl(variables, $"{OtlpPrefix}ENDPOINT");
        string? exporters = Read(variables, $"OTEL_{signal}_EXPORTER");
        bool isWanted = exporters is null
            ? ownEndpoint is not null || sharedEndpoint is not null
            : exporters.Split(',', StringSplitOptions.TrimEntries).Contains("otlp");
        if (!isWanted)
        {
            return null;
        }

        return options =>
        {
            options.Headers = Read(variables, $"{OtlpPrefix}{signal}_HEADERS") ?? options.Headers;
            options.Protocol = Read(variables, $"{OtlpPrefix}{signal}_PROTOCOL") switch
            {
                "grpc" => OtlpExportProtocol.Grpc,
                "http/protobuf" => OtlpExportProtocol.HttpProtobuf,
                _ => options.Protocol,
            };
            if (ownEndpoint is not null)
            {
                options.Endpoint = ownEndpoint;
            }
        };
    }

    /// <summary>Null for a variable that is not set, or is empty.</summary>
    private static string? Read(ConfigurationManager variables, string name) =>
        variables[name] is { Length: > 0 } value ? value : null;

    private static Uri? ReadUrl(ConfigurationManager variables, string name)
    {
        if (Read(variables, name) is not { } text)
        {
            return null;
        }

        if (Uri.TryCreate(text, UriKind.Absolute, out var uri) && uri.Scheme is "http" or "https")
        {
            return uri;
        }

        throw new BadInputException($"{name} is not a URL. Write it like http://collector:4317.");
    }
}
