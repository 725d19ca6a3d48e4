using System.Diagnostics;

namespace FtlOrleans.Tests;

/// <summary>A process on one of a <see cref="HostNetwork"/>'s hosts, with its output in files.</summary>
internal sealed class HostProcess : IDisposable
{
    private const string IntoFiles = "exec \"$@\" </dev/null >\"$0.out\" 2>\"$0.err\"";

    private readonly Process process;
    private readonly string files;

    public HostProcess(string[] command, string folder)
    {
        files = Path.Combine(folder, Path.GetRandomFileName());
        File.WriteAllText($"{files}.out", "");
        File.WriteAllText($"{files}.err", "");
        var start = new ProcessStartInfo("sh", ["-c", IntoFiles, files, .. command]) { WorkingDirectory = folder };
        var settings = start.Environment.Keys.Where(name => name.StartsWith("FTL_", StringComparison.Ordinal));
        foreach (string name in settings.Except(["FTL_LOG"]).ToList())
        {
            start.Environment.Remove(name);
        }

        // Often enough that a fault strikes between checkpoints, and within them.
        start.Environment["FTL_CHECKPOINT_SECONDS"] = "0.25";
        process = Process.Start(start)!;
    }

    public bool HasExited => process.HasExited;

    public int ExitCode => process.ExitCode;

    public string Output => File.ReadAllText($"{files}.out");

    public string Error => File.ReadAllText($"{files}.err");

    /// <summary>Sends a signal such as <c>TERM</c>, <c>STOP</c> or <c>CONT</c>, unless it has exited.</summary>
    public void Signal(string name)
    {
        if (!HasExited)
        {
            using var kill = Process.Start("sh", ["-c", $"kill -s {name} {process.Id}"]);
            kill.WaitForExit();
        }
    }

    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
    }
}
