using System.Diagnostics;
using System.Globalization;
using System.Text.Json;

namespace FtlOrleans.Bench;

/// <summary>A scratch folder in which the installed tool and its baselines run as processes.</summary>
internal sealed class Workbench : IDisposable
{
    private int pathCount;

    public static int Rounds { get; } = Setting("ROUNDS", usual: 5);

    /// <summary>The tool under test, which <c>bench/run</c> installs.</summary>
    public static string Ftl => Environment.GetEnvironmentVariable("FTL")
        ?? throw new InvalidOperationException("Start the benchmarks with bench/run.");

    public static string Self => Environment.ProcessPath!;

    public string Folder { get; } = Directory.CreateTempSubdirectory("ftl-bench-").FullName;

    public static int Setting(string variable, int usual) =>
        int.TryParse(Environment.GetEnvironmentVariable(variable), out int value) ? value : usual;

    public static string Peer(string name) => Path.Combine(AppContext.BaseDirectory, "peers", name);

    public static JsonElement Manifest(string folder) =>
        JsonElement.Parse(File.ReadAllText(Path.Combine(folder, "manifest.json")));

    /// <summary>A path in the folder that has not been used yet.</summary>
    public string Fresh(string name) => Path.Combine(Folder, $"{Interlocked.Increment(ref pathCount)}-{name}");

    public string Write(string name, string text)
    {
        string path = Fresh(name);
        File.WriteAllText(path, text);
        return path;
    }

    public Process Start(string program, string[] args, params (string Name, string Value)[] variables)
    {
        var start = new ProcessStartInfo(program, args)
        {
            WorkingDirectory = Folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in variables)
        {
            start.Environment[name] = value;
        }

        return Process.Start(start)!;
    }

    public async Task<FinishedProcess> RunAsync(
        string program, string[] args, params (string Name, string Value)[] variables)
    {
        var clock = Stopwatch.StartNew();
        using var process = Start(program, args, variables);
        var output = process.StandardOutput.ReadToEndAsync();
        var error = process.StandardError.ReadToEndAsync();
        var exit = process.WaitForExitAsync();
        long peak = 0;
        while (await Task.WhenAny(exit, Task.Delay(100)) != exit)
        {
            peak = Math.Max(peak, PeakBytes(process));
        }

        double seconds = clock.Elapsed.TotalSeconds;
        if (process.ExitCode != 0)
        {
            throw new InvalidOperationException(
                $"{program} {string.Join(' ', args)} failed:\n{await output}{await error}");
        }

        return new(seconds, peak / 1e6, await output, await error);
    }

    /// <summary>Runs a spec with <c>ftl run</c> on an empty store, unless the arguments name a cluster.</summary>
    public async Task<FinishedSweep> SweepAsync(string spec, string[] args)
    {
        string folder = Fresh("sweep");
        string file = Write("spec.yaml", spec);
        var process = await RunAsync(Ftl, ["run", file, "--out", folder, .. args], ("FTL_DATA", folder));
        var manifest = Manifest(folder);
        Directory.Delete(folder, recursive: true);
        return new(
            process,
            manifest.GetProperty("seconds").GetDouble(),
            manifest.GetProperty("collisions").GetInt64(),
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

/// <summary>What a process that succeeded took and printed.</summary>
internal sealed record FinishedProcess(double Seconds, double PeakMegabytes, string Output, string Error)
{
    public double Number => double.Parse(Output, CultureInfo.InvariantCulture);
}

/// <summary>
/// A finished <c>ftl run</c>. <paramref name="Seconds"/> runs from the submission to the last stored run.
/// </summary>
internal sealed record FinishedSweep(FinishedProcess Process, double Seconds, long Collisions, long Runs);
