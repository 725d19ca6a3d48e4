using System.CommandLine;
using System.Text.Json;
using FtlOrleans.Grains;
using FtlOrleans.Reports;
using FtlOrleans.Specs;

namespace FtlOrleans.Client;

/// <summary><c>ftl plan</c> checks a spec and forecasts its cost, without running it.</summary>
internal sealed class PlanCommand : SpecCommand
{
    private readonly Option<bool> json = new("--json") { Description = "Print JSON." };

    public PlanCommand()
        : base("plan",
            "Check a spec, and show its grid, what is stored already, and the time and memory it should take.",
            "ftl plan sweep.yaml") =>
        Add(json);

    protected override async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var settings = StoreFlags.Read(parsed);
        var spec = ReadSpec(parsed);
        var trial = SweepTrial.Of(spec);
        Terminal.Warn(trial?.Warnings ?? []);

        long stored = 0;
        long storedCoarser = 0;
        if (settings.Cluster is not null || Path.Exists(settings.Data))
        {
            await using var store = await StoreClient.OpenAsync(settings, quiet: true, cancellation);
            stored = await store.Sweeps.CountStoredAsync(spec, cancellation);
            storedCoarser = await store.Sweeps.CountStoredAsync(spec, spec.ComputedCoarser, cancellation);
        }

        int workers = settings.Engine.Workers;
        var (seconds, bytes) = Forecast.Of(spec).ForCommand(spec, stored, storedCoarser, settings.Engine);
        if (parsed.GetValue(json))
        {
            Terminal.Json(writer => Write(writer, spec, stored, workers, seconds, bytes));
            return ExitCode.Done;
        }

        Terminal.Table(
        [
            .. PlanTable.Of(spec, trial, stored, seconds, workers),
            ["memory", $"about {DescribeSize(bytes)}"],
        ]);
        return ExitCode.Done;
    }

    /// <summary>To the nearest 10 MB, or from 1 GB to a tenth of one.</summary>
    private static string DescribeSize(double bytes) =>
        bytes < 1e9 ? $"{Math.Round(bytes / 1e7) * 10:0} MB" : $"{bytes / 1e9:0.#} GB";

    private static void Write(Utf8JsonWriter json, Spec spec, long stored, int workers, double seconds, double bytes)
    {
        json.WriteStartObject();
        json.WriteString("name", spec.Name);
        json.WriteNumber("points", spec.Points);
        json.WriteNumber("runs", spec.Runs);
        json.WriteNumber("stored", stored);
        json.WriteNumber("workers", workers);
        json.WriteNumber("estimated_seconds", Math.Round(seconds, 1));
        json.WriteNumber("estimated_bytes", Math.Round(bytes));
        if (spec.Sampling is { } sampling)
        {
            json.WriteNumber("samples", sampling.Samples);
            json.WriteNumber("combinations", sampling.Combinations);
            json.WriteStartObject("distributions");
            foreach (var input in sampling.Inputs)
            {
                json.WriteString(input.Axis.Name, $"{input}");
            }

            json.WriteEndObject();
        }

        json.WriteStartObject("axes");
        foreach (var axis in PlanTable.AxesOf(spec))
        {
            json.WriteStartArray(axis.Name);
            foreach (var value in spec.ValuesOf(axis))
            {
                if (value.Number is { } number)
                {
                    json.WriteNumberValue(number);
                }
                else
                {
                    json.WriteStringValue(value.Word);
                }
            }

            json.WriteEndArray();
        }

        json.WriteEndObject();
        json.WriteEndObject();
    }
}
