using System.ComponentModel;
using System.Diagnostics;

namespace FtlOrleans.Tests;

/// <summary>
/// Hosts on one switch, each a Linux network namespace, with links that can be cut. The switch has a namespace too,
/// so the machine's own network is not touched. The namespaces have no names, and vanish with their processes.
/// </summary>
internal sealed class HostNetwork : IDisposable
{
    /// <summary>Nobody has this hardware address, so what is sent to it is lost without a word.</summary>
    private const string Nobody = "02:77:00:00:ff:ff";

    private readonly Process switchHolder = HoldNamespace();
    private readonly List<Process> hostHolders = [];

    public HostNetwork(int hosts)
    {
        Configure(switchHolder, "link add name switch type bridge", "link set dev switch up");
        for (int host = 0; host < hosts; host++)
        {
            var holder = HoldNamespace();
            hostHolders.Add(holder);
            Configure(
                switchHolder,
                $"link add name port{host} type veth peer name eth0 netns {holder.Id}",
                $"link set dev port{host} master switch up");
            Configure(holder, $"address add {Address(host)}/24 dev eth0", "link set dev eth0 up", "link set dev lo up");
        }
    }

    /// <summary>Why this process cannot make such a network, or null if it can.</summary>
    public static string? WhyUnavailable()
    {
        try
        {
            new HostNetwork(hosts: 1).Dispose();
            return null;
        }
        catch (Exception error) when (error is IOException or Win32Exception)
        {
            return $"It needs Linux, iproute2 and the right to make network namespaces: {error.Message}";
        }
    }

    public static string Address(int host) => $"10.77.0.{host + 1}";

    /// <summary>What to put before a command to run it on a host.</summary>
    public string[] On(int host) => Entering(hostHolders[host]);

    /// <summary>Drops the packets that go one way between two hosts.</summary>
    public void Cut(int from, int to) =>
        Configure(hostHolders[from], $"neighbour replace {Address(to)} lladdr {Nobody} dev eth0 nud permanent");

    public void CutBothWays(int one, int other)
    {
        Cut(one, other);
        Cut(other, one);
    }

    public void HealAll() => hostHolders.ForEach(holder => Configure(holder, "neighbour flush dev eth0 nud permanent"));

    public void Dispose()
    {
        foreach (var holder in hostHolders.Append(switchHolder))
        {
            holder.StandardInput.Close();
            holder.Dispose();
        }
    }

    private static string[] Entering(Process holder) => ["nsenter", $"--net=/proc/{holder.Id}/ns/net"];

    /// <summary>Starts a process in a new namespace. It says when it is there, and ends with its input.</summary>
    private static Process HoldNamespace()
    {
        var holder = Start(["unshare", "--net", "sh", "-c", "echo ready; exec cat"]);
        if (holder.StandardOutput.ReadLine() is null)
        {
            throw new IOException(holder.StandardError.ReadToEnd().Trim());
        }

        return holder;
    }

    private static void Configure(Process holder, params string[] commands)
    {
        using var ip = Start([.. Entering(holder), "ip", "-batch", "-"]);
        Array.ForEach(commands, ip.StandardInput.WriteLine);
        ip.StandardInput.Close();
        string error = ip.StandardError.ReadToEnd();
        ip.WaitForExit();
        if (ip.ExitCode != 0)
        {
            throw new IOException(error.Trim());
        }
    }

    private static Process Start(string[] command) => Process.Start(new ProcessStartInfo(command[0], command[1..])
    {
        RedirectStandardInput = true,
        RedirectStandardOutput = true,
        RedirectStandardError = true,
    })!;
}
