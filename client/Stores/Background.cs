using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using FtlOrleans.Contracts;
using FtlOrleans.Silo;
using FtlOrleans.Specs;

namespace FtlOrleans.Client;

/// <summary>What <c>--detach</c> leaves behind on an embedded store: another <c>ftl run</c>, which ends when its sweep does.</summary>
internal static class Background
{
    public const string Flag = "--in-background";

    /// <summary>Starts the process, and returns the sweep's id once it has been submitted.</summary>
    public static async Task<string> StartAsync(Spec spec, SiloSettings settings, CancellationToken cancellation)
    {
        string program = Environment.ProcessPath!;
        string[] self = Path.GetFileNameWithoutExtension(program) == "dotnet" ? [typeof(Background).Assembly.Location] : [];
        string workers = settings.Engine.Workers.ToString(CultureInfo.InvariantCulture);
        using var child =
            Process.Start(new ProcessStartInfo(program, [.. self, "run", "-", Flag, "--data", settings.Data, "--workers", workers])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                StandardInputEncoding = new UTF8Encoding(false),
                CreateNoWindow = true,
            })!;
        await child.StandardInput.WriteAsync(spec.ToJson());
        child.StandardInput.Close();
        return await child.StandardOutput.ReadLineAsync(cancellation)
            ?? throw new InfrastructureException((await child.StandardError.ReadToEndAsync(cancellation)).Trim());
    }

    /// <summary>The other side: submits the sweep, prints its id and sees it through.</summary>
    public static async Task<int> RunAsync(Spec spec, SiloSettings settings, CancellationToken cancellation)
    {
        // In a session of its own, neither Ctrl-C in the terminal nor closing it reaches this process.
        _ = OperatingSystem.IsWindows() ? 0 : NewSession();
        await using var session = await Session.OpenAsync(settings, quiet: true, cancellation);
        string id = (await session.Sweeps.SubmitAsync(spec, cancellation)).Id;
        Terminal.Line(id);
        await session.FollowAsync([id], resume: true, cancellation);
        return ExitCode.Done;
    }

    [DllImport("libc", EntryPoint = "setsid"), DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static extern int NewSession();
}
