using System.Diagnostics;
using System.Text.RegularExpressions;

namespace FtlOrleans.Bench;

/// <summary>A silo in a process of its own.</summary>
internal sealed record RunningSilo(Process Process, string Url) : IDisposable
{
    public static async Task<RunningSilo> StartAsync(Workbench bench, params string[] args)
    {
        var process = bench.Start(Workbench.Ftl, ["silo", "--port", "0", "--gateway-port", "0", .. args]);
        while (await process.StandardError.ReadLineAsync() is { } line)
        {
            if (Regex.Match(line, @"pages are at (\S+)") is { Success: true } match)
            {
                _ = process.StandardError.ReadToEndAsync();
                return new(process, match.Groups[1].Value);
            }
        }

        throw new InvalidOperationException("A silo did not start.");
    }

    public void Dispose()
    {
        Process.Kill();
        Process.WaitForExit();
        Process.Dispose();
    }
}
