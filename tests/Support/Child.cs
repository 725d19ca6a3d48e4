using System.Diagnostics;
using System.Text;
using System.Text.Json;

namespace FtlOrleans.Tests;

/// <summary>A process that a test started, with what it has printed so far.</summary>
internal sealed class Child : IDisposable
{
    private readonly Process process;
    private readonly StringBuilder output = new(), error = new();

    public Child(string program, IEnumerable<string> args, string folder, Dictionary<string, string> environment)
    {
        var start = new ProcessStartInfo(program, args)
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
        };
        var inherited = start.Environment.Keys.Where(name => name.StartsWith("FTL_", StringComparison.Ordinal));
        foreach (string name in inherited.ToList())
        {
            start.Environment.Remove(name);
        }

        foreach (var (name, value) in environment)
        {
            start.Environment[name] = value;
        }

        process = Process.Start(start);
        process.OutputDataReceived += (_, line) => Append(output, line.Data);
        process.ErrorDataReceived += (_, line) => Append(error, line.Data);
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public StreamWriter Input => process.StandardInput;

    public bool HasExited => process.HasExited;

    public string Output => Read(output);

    public string Error => Read(error);

    public async Task<Outcome> Ended()
    {
        Input.Close();
        await Wait.For(process.WaitForExitAsync(), () => $"the process to end. It printed:\n{Output}{Error}");
        return new(process.ExitCode, Output, Error);
    }

    /// <summary>Sends a signal such as <c>INT</c>, <c>TERM</c>, <c>STOP</c> or <c>CONT</c>.</summary>
    public void Signal(string name)
    {
        Tools.RequireUnix();
        using var kill = Process.Start("sh", ["-c", $"kill -s {name} {process.Id}"]);
        kill.WaitForExit();
    }

    public void Kill()
    {
        process.Kill(entireProcessTree: true);
        process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
    }

    private static void Append(StringBuilder text, string line)
    {
        lock (text)
        {
            text.Append(line is null ? "" : line + "\n");
        }
    }

    private static string Read(StringBuilder text)
    {
        lock (text)
        {
            return text.ToString();
        }
    }
}

internal sealed record Outcome(int Code, string Output, string Error)
{
    public JsonElement Json => JsonElement.Parse(Output);

    public Outcome Succeeded()
    {
        Assert.True(Code == 0, $"Exit code {Code}:\n{Output}{Error}");
        return this;
    }
}
