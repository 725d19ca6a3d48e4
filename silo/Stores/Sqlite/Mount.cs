using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;

namespace FtlOrleans.Silo;

/// <summary>The file system that a folder is on.</summary>
/// <param name="Type">Such as ext4 or nfs4.</param>
/// <param name="Device">On Linux, tells two mounts of one share apart, which have separate caches.</param>
/// <param name="IsNetwork">Whether other hosts may have it mounted too.</param>
internal sealed partial record Mount(string Type, string Device, bool IsNetwork)
{
    private const string LinuxTable = "/proc/self/mountinfo";
    private const int LongestPath = 4096;

    /// <summary>Clusters have ever new file systems, so any other counts as a network's.</summary>
    private static readonly string[] LocalTypes =
    [
        "ext2", "ext3", "ext4", "xfs", "btrfs", "zfs", "f2fs", "bcachefs", "jfs", "reiserfs", "nilfs2",
        "tmpfs", "ramfs", "rootfs", "overlay", "fuse.fuse-overlayfs", "ecryptfs", "squashfs", "erofs", "iso9660",
        "vfat", "exfat", "ntfs", "ntfs3", "fuseblk", "hfsplus", "wslfs",
    ];

    /// <param name="folder">It must exist.</param>
    public static Mount Of(string folder)
    {
        string path = Path.GetFullPath(folder);
        if (File.Exists(LinuxTable) && Find(WithoutLinks(path), File.ReadLines(LinuxTable)) is { } mount)
        {
            return mount;
        }

        // On Windows a share may have no drive letter.
        bool isNetwork = path.StartsWith(@"\\", StringComparison.Ordinal)
            || new DriveInfo(path).DriveType == DriveType.Network;
        return new(isNetwork ? "share" : "disk", Device: "", isNetwork);
    }

    /// <summary>The innermost and latest mount around a path, from lines in the format of Linux's mountinfo.</summary>
    internal static Mount? Find(string path, IEnumerable<string> table)
    {
        const int DeviceField = 2;
        const int PlaceField = 4;
        Mount? found = null;
        int longestPlace = 0;
        foreach (string[] fields in table.Select(line => line.Split(' ')))
        {
            string place = Unescape(fields[PlaceField]).TrimEnd('/') + "/";
            if (place.Length >= longestPlace && (path + "/").StartsWith(place, StringComparison.Ordinal))
            {
                // Optional fields end with a dash, and the type follows.
                string type = fields[Array.IndexOf(fields, "-") + 1];
                found = new(type, fields[DeviceField], IsNetwork: !LocalTypes.Contains(type));
                longestPlace = place.Length;
            }
        }

        return found;
    }

    private static string Unescape(string place) =>
        OctalEscape().Replace(place, escape => char.ConvertFromUtf32(Convert.ToInt32(escape.Groups[1].Value, 8)));

    private static string WithoutLinks(string path)
    {
        byte[] resolved = new byte[LongestPath];
        return RealPath(Encoding.UTF8.GetBytes(path + '\0'), resolved) == 0
            ? path
            : Encoding.UTF8.GetString(resolved, 0, Array.IndexOf(resolved, (byte)0));
    }

    [GeneratedRegex(@"\\([0-7]{3})")]
    private static partial Regex OctalEscape();

    [DllImport("libc", EntryPoint = "realpath")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static extern nint RealPath(byte[] path, [Out] byte[] resolved);
}
