using System.Diagnostics;
using System.Globalization;
using FtlOrleans.Grains;

namespace FtlOrleans.Silo;

/// <summary>
/// A process that has a store's database open. All that is known of it stands in the name of an empty file, so no host
/// can see only half of it.
/// </summary>
/// <param name="Host">Its host's name.</param>
/// <param name="ProcessId">On that host.</param>
/// <param name="Boot">Differs between hosts and, on Linux, between one start of a host and the next.</param>
/// <param name="Device">Its <see cref="Mount.Device"/>.</param>
/// <param name="IsOnNetwork">Whether it reaches the folder over a network. A file server itself does not.</param>
/// <param name="Id">Random.</param>
internal sealed record StoreUser(string Host, int ProcessId, string Boot, string Device, bool IsOnNetwork, string Id)
{
    public const string FilePattern = $"{FileStart}+*";

    private const string FileStart = "in-use";
    private const string Network = "network";
    private const string LinuxBootId = "/proc/sys/kernel/random/boot_id";

    public string FileName
    {
        get
        {
            string[] parts = [FileStart, Host, $"{ProcessId}", Boot, Device, IsOnNetwork ? Network : "local", Id];
            return string.Join('+', parts.Select(Uri.EscapeDataString));
        }
    }

    public static StoreUser ThisProcess(Mount mount)
    {
        string host = Environment.MachineName;
        string boot = File.Exists(LinuxBootId) ? File.ReadAllText(LinuxBootId).Split('-')[0] : host;
        return new(host, Environment.ProcessId, boot, mount.Device.Replace(':', '.'), mount.IsNetwork, Ids.Fresh());
    }

    public static StoreUser? FromFileName(string name) =>
        Array.ConvertAll(name.Split('+'), Uri.UnescapeDataString) is
            [FileStart, var host, var process, var boot, var device, var reach, var id]
        && int.TryParse(process, CultureInfo.InvariantCulture, out int processId)
            ? new(host, processId, boot, device, reach == Network, id)
            : null;

    /// <summary>
    /// Whether the two see the same locks and the same memory, as SQLite needs. Containers on one machine do. So do
    /// two that find the folder on a disk of their own: if not, it was carried over, and the other's lock is free.
    /// </summary>
    public bool SharesFilesWith(StoreUser other) =>
        (Boot == other.Boot && Device == other.Device) || (!IsOnNetwork && !other.IsOnNetwork);

    /// <summary>Whether another, whose lock cannot be seen from here, was on this host and has surely ended.</summary>
    /// <param name="other">From another boot or mount.</param>
    /// <param name="since">When it opened the store.</param>
    public bool HasOutlived(StoreUser other, DateTime since)
    {
        var bootedAt = DateTime.UtcNow - TimeSpan.FromMilliseconds(Environment.TickCount64);

        // If it came after this host's start and has another boot, two hosts have one name.
        return Host == other.Host && (Boot == other.Boot ? !IsRunning(other.ProcessId) : since < bootedAt);
    }

    private static bool IsRunning(int processId)
    {
        try
        {
            using var process = Process.GetProcessById(processId);
            return true;
        }
        catch (ArgumentException)
        {
            return false;
        }
    }
}
