using System.Text.Json;
using FtlOrleans.Analysis;
using FtlOrleans.Contracts;

namespace FtlOrleans.Reports;

/// <summary>
/// manifest.json: what produced the files beside it. Unlike the tables, it tells of this submission: its counts and its
/// time.
/// </summary>
public static class Manifest
{
    public const string Name = "manifest.json";

    public static string Version { get; } = typeof(Manifest).Assembly.GetName().Version!.ToString(3);

    internal static byte[] Of(SweepData data, string[] files, List<string> figures, ResultSummary summary)
    {
        var status = data.Status;
        using var bytes = new MemoryStream();
        using (var json = new Utf8JsonWriter(bytes, new() { Indented = true, NewLine = "\n" }))
        {
            json.WriteStartObject();
            json.WriteString("id", status.Id);
            json.WriteString("name", data.Spec.Name);
            json.WriteString("state", StatusWords.State(status.State));
            json.WriteString("version", Version);
            json.WriteNumber("numerics_version", status.NumericsVersion);
            json.WriteNumber("points", data.Spec.Points);
            WriteRuns(json, status);
            json.WriteNumber("collisions", status.Collisions);
            json.WriteNumber("seconds", status.Seconds);
            WriteList(json, "files", files);
            WriteList(json, "figures", figures);
            WriteList(json, "warnings", summary.Warnings.Concat(summary.MinorWarnings));
            WriteList(json, "minor_warnings", summary.MinorWarnings);
            WriteFailures(json, status);
            WriteSpec(json, data.Spec.ToJson());
            json.WriteEndObject();
        }

        bytes.WriteByte((byte)'\n');
        return bytes.ToArray();
    }

    private static void WriteRuns(Utf8JsonWriter json, SweepStatus status)
    {
        json.WriteStartObject("runs");
        json.WriteNumber("total", status.Runs.Total);
        json.WriteNumber("computed", status.Runs.Computed);
        json.WriteNumber("reused", status.Runs.Reused);
        json.WriteNumber("failed", status.Runs.Failed);
        json.WriteEndObject();
    }

    private static void WriteFailures(Utf8JsonWriter json, SweepStatus status)
    {
        json.WriteStartArray("failures");
        foreach (var failure in status.Failures)
        {
            json.WriteStartObject();
            json.WriteNumber("point", failure.Point);
            json.WriteNumber("replicate", failure.Replicate);
            json.WriteString("cause", failure.Cause);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WriteSpec(Utf8JsonWriter json, string spec)
    {
        string indented = spec.TrimEnd().Replace("\n", "\n  ", StringComparison.Ordinal);
        json.WritePropertyName("spec");
        json.WriteRawValue(indented, skipInputValidation: true);
    }

    private static void WriteList(Utf8JsonWriter json, string name, IEnumerable<string> items)
    {
        json.WriteStartArray(name);
        foreach (string item in items)
        {
            json.WriteStringValue(item);
        }

        json.WriteEndArray();
    }
}
