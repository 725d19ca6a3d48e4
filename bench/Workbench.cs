using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Reports;

namespace FtlOrleans.Bench;

/// <summary>A scratch folder in which the installed tool and its baselines run as processes.</summary>
internal sealed class Workbench : IDisposable
{
    private int names;

    public static int Rounds { get; } = int.TryParse(Environment.GetEnvironmentVariable("ROUNDS"), out int rounds) ? rounds : 5;

    /// <summary>The tool under test, which <c>bench/run</c> installs.</summary>
    public static string Ftl =>
        Environment.GetEnvironmentVariable("FTL") ?? throw new InvalidOperationException("Start the benchmarks with bench/run.");

    public static string Self => Environment.ProcessPath!;

    public string Folder { get; } = Directory.CreateTempSubdirectory("ftl-bench-").FullName;

    public static string Peer(string name) => Path.Combine(AppContext.BaseDirectory, "peers", name);

    public static JsonElement Manifest(string folder) => JsonElement.Parse(File.ReadAllText(Path.Combine(folder, "manifest.json")));

    public string Fresh(string name) => Path.Combine(Folder, $"{Interlocked.Increment(ref names)}-{name}");

    public string Write(string name, string text)
    {
        string path = Fresh(name);
        File.WriteAllText(path, text);
        return path;
    }

    public Process Start(string program, string[] args, params (string Name, string Value)[] variables)
    {
        var start = new ProcessStartInfo(program,
            args)
        { WorkingDirectory = Folder, RedirectStandardOutput = true, RedirectStandardError = true };
        Array.ForEach(variables, variable => start.Environment[variable.Name] = variable.Value);
        return Process.Start(start)!;
    }

    public async Task<Finished> RunAsync(string program, string[] args, params (string Name, string Value)[] variables)
    {
        var clock = Stopwatch.StartNew();
        using var process = Start(program, args, variables);
        var (output, error, exit) =
            (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync(), process.WaitForExitAsync());
        long peak = 0;
        while (await Task.WhenAny(exit, Task.Delay(100)) != exit)
        {
            peak = Math.Max(peak, PeakBytes(process));
        }

        double seconds = clock.Elapsed.TotalSeconds;
        return process.ExitCode == 0
            ? new(seconds, peak / 1e6, await output, await error)
            : throw new InvalidOperationException($"{program} {string.Join(' ', args)} failed:\n{await output}{await error}");
    }

    /// <summary>Runs a spec with <c>ftl run</c> on an empty store, unless the arguments name a cluster.</summary>
    public async Task<Swept> SweepAsync(string spec, string[] args)
    {
        string folder = Fresh("sweep");
        var process = await RunAsync(Ftl, ["run", Write("spec.yaml", spec), "--out", folder, .. args], ("FTL_DATA", folder));
        var manifest = Manifest(folder);
        Directory.Delete(folder, recursive: true);
        return new(process, manifest.GetProperty("seconds").GetDouble(), manifest.GetProperty("collisions").GetInt64(),
            manifest.GetProperty("runs").GetProperty("computed").GetInt64());
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);

    private static long PeakBytes(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            // It has just ended.
            return 0;
        }
    }
}

internal sealed record Finished(double Seconds, double PeakMegabytes, string Output, string Error)
{
    public double Number => double.Parse(Output, CultureInfo.InvariantCulture);
}

/// <summary>A finished <c>ftl run</c>. <paramref name="Seconds"/> runs from the submission to the last stored run.</summary>
internal sealed record Swept(Finished Process, double Seconds, long Collisions, long Runs);
