using System.CommandLine;
using System.Text.Json;
using FtlOrleans.Grains;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Reports;
using FtlOrleans.Specs;

namespace FtlOrleans.Client;

/// <summary><c>ftl plan</c> checks a spec and forecasts its cost, without running it.</summary>
internal sealed class PlanCommand : SpecCommand
{
    private const int ValuesShown = 8;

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
            ["name", spec.Name],
            .. AxesOf(spec).Select(axis => new[] { axis.Name, Listed([.. spec.ValuesOf(axis)]) }),
            .. spec.Sampling?.Inputs.Select(input => new[] { input.Axis.Name, $"{input}" }) ?? [],
            ["times", Listed([.. spec.Times.Select(time => new AxisValue(time))])],
            .. DescribeCases(spec.Cases),
            .. trial is null ? Array.Empty<string[]>() : [["rule", trial.Summary]],
            .. spec.Sampling is { } sampling ? [["samples", DescribeSamples(sampling)]] : Array.Empty<string[]>(),
            ["points", $"{spec.Points:N0}"],
            ["runs", DescribeRuns(spec)],
            ["stored", $"{stored:N0}"],
            ["time", $"about {StatusWords.Duration(seconds)} on {workers} worker{(workers == 1 ? "" : "s")}"],
            ["memory", $"about {DescribeSize(bytes)}"],
        ]);
        return ExitCode.Done;
    }

    /// <summary>A row that says what was taken from a design, if there is one.</summary>
    private static string[][] DescribeCases(CaseIndex cases)
    {
        string labels = cases.LabelNames.Count > 0 ? $", labelled by {string.Join(", ", cases.LabelNames)}" : "";
        return cases.Count > 0 ? [["cases", $"{cases.Count:N0}{labels}"]] : [];
    }

    /// <summary>Such as <c>1,024, with 6 points each for 3 inputs and the noise</c>.</summary>
    private static string DescribeSamples(SampledGrid sampling)
    {
        var layouts = Enumerable.Range(0, sampling.Combinations).Select(sampling.LayoutOf).Distinct().ToList();
        var largest = layouts.MaxBy(layout => layout.Factors)!;
        string upTo = layouts.Exists(layout => layout.Factors < largest.Factors) ? "up to " : "";
        string factors = Wording.Count(largest.Inputs.Count, "input") + (largest.HasNoise ? " and the noise" : "");
        string times = sampling.Combinations > 1 ? $", at each of {sampling.Combinations:N0} combinations" : "";
        return $"{sampling.Samples:N0}, with {upTo}{Wording.Count(largest.PointsPerSample, "point")} each "
            + $"for {factors}{times}";
    }

    private static string DescribeRuns(Spec spec)
    {
        string coarser = spec.CoarserRuns > 0 ? $" ({spec.CoarserRuns:N0} of them for mesh_check)" : "";
        return spec.Replicates.Precision is null
            ? $"{spec.Runs:N0}{coarser}"
            : $"{spec.Runs:N0} at least{coarser}, with up to {spec.Replicates.Max:N0} replicates a point";
    }

    /// <summary>To the nearest 10 MB, or from 1 GB to a tenth of one.</summary>
    private static string DescribeSize(double bytes) =>
        bytes < 1e9 ? $"{Math.Round(bytes / 1e7) * 10:0} MB" : $"{bytes / 1e9:0.#} GB";

    /// <summary>The swept axes, and those that say what is being studied even when they hold one value.</summary>
    private static IEnumerable<Parameter> AxesOf(Spec spec) =>
        spec.SweptAxes.Union([Parameter.Solver, Parameter.P, Parameter.Mu, Parameter.Epsilon])
            .Union(spec.WrittenAxes.Where(axis => axis.IsOwn))
            .Where(axis => spec.ValuesOf(axis).Count > 0)
            .OrderBy(axis => axis.Index);

    private static string Listed(AxisValue[] values)
    {
        static string Join(AxisValue[] some) =>
            string.Join(", ", some.Select(value => value.Word ?? TypedNumber.Show(value.Number!.Value)));

        return values.Length <= ValuesShown
            ? Join(values)
            : $"{Join(values[..3])} … {Join(values[^2..])} ({values.Length:N0} values)";
    }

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
        foreach (var axis in AxesOf(spec))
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
