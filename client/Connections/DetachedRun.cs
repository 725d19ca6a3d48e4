using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using FtlOrleans.Contracts;
using FtlOrleans.Silo;
using FtlOrleans.Specs;

namespace FtlOrleans.Client;

/// <summary>What <c>--detach</c> leaves on an embedded store: another <c>ftl run</c>, ending with its sweep.</summary>
internal static class DetachedRun
{
    /// <summary>The hidden flag that tells that process what it is.</summary>
    public const string Flag = "--in-background";

    /// <summary>Starts the process, and returns the sweep's id once it has been submitted.</summary>
    public static async Task<string> StartAsync(Spec spec, SiloSettings settings, CancellationToken cancellation)
    {
        InheritedHandles.KeepFromChildren();
        using var child = Process.Start(StartInfo(settings))!;
        await child.StandardInput.WriteAsync(spec.ToJson());
        child.StandardInput.Close();
        if (await child.StandardOutput.ReadLineAsync(cancellation) is { } id)
        {
            return id;
        }

        string error = await child.StandardError.ReadToEndAsync(cancellation);
        throw new InfrastructureException(error.Trim());
    }

    /// <summary>The other side: submits the sweep, prints its id and computes it to the end.</summary>
    public static async Task<int> RunAsync(Spec spec, SiloSettings settings, CancellationToken cancellation)
    {
        if (!OperatingSystem.IsWindows())
        {
            // In a Unix session of its own, neither Ctrl-C in the terminal nor closing it reaches this process.
            _ = LeaveTerminal();
        }

        await using var store = await StoreClient.OpenAsync(settings, quiet: true, cancellation);
        string id = await store.SubmitDetachedAsync(spec, cancellation);
        Terminal.Line(id);
        await store.FollowAsync([id], resume: true, cancellation);
        return ExitCode.Done;
    }

    private static ProcessStartInfo StartInfo(SiloSettings settings)
    {
        string program = Environment.ProcessPath!;
        bool runsThroughDotnet = Path.GetFileNameWithoutExtension(program) == "dotnet";
        string[] assembly = runsThroughDotnet ? [typeof(DetachedRun).Assembly.Location] : [];
        string workers = settings.Engine.Workers.ToString(CultureInfo.InvariantCulture);
        string data = Path.GetFullPath(settings.Data);
        string[] arguments = [.. assembly, "run", "-", Flag, "--data", data, "--workers", workers];
        return new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardInputEncoding = Terminal.Utf8,
            StandardErrorEncoding = Terminal.Utf8,
            CreateNoWindow = true,
        };
    }

    [DllImport("libc", EntryPoint = "setsid")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static extern int LeaveTerminal();
}
