using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Sockets;

namespace FtlOrleans.Bench;

/// <summary>An empty <c>redis-server</c> on a free loopback port, persisting as a cluster's should.</summary>
internal sealed class LocalRedis : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("ftl-redis-");
    private readonly Process process;

    public LocalRedis()
    {
        string port = FreePort().ToString(CultureInfo.InvariantCulture);
        Connection = $"127.0.0.1:{port}";
        string[] args =
            ["--bind", "127.0.0.1", "--port", port, "--dir", folder.FullName, "--appendonly", "yes", "--save", ""];
        process = Process.Start(new ProcessStartInfo("redis-server", args) { RedirectStandardOutput = true })!;
        WaitUntilReady();
        _ = process.StandardOutput.ReadToEndAsync();
    }

    /// <summary>What to give <c>--cluster</c>.</summary>
    public string Connection { get; }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
        folder.Delete(recursive: true);
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private void WaitUntilReady()
    {
        while (process.StandardOutput.ReadLine() is { } line)
        {
            if (line.Contains("Ready to accept"))
            {
                return;
            }
        }

        throw new IOException("redis-server has ended.");
    }
}
