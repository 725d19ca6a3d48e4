using System.Globalization;
using System.Runtime.InteropServices;

namespace FtlOrleans.Client;

/// <summary>
/// What this process has inherited from its caller. .NET passes all of it on to a child, and a caller that reads a pipe
/// to its end would then wait for as long as the child lives.
/// </summary>
internal static class InheritedHandles
{
    private const int FirstDescriptorAfterStandardError = 3;

    // FIOCLEX, which closes a descriptor on exec. Unlike fcntl it takes no variadic argument, which P/Invoke cannot
    // pass on Apple's processors.
    private const uint CloseOnExecOnLinux = 0x5451;
    private const uint CloseOnExecOnMacOS = 0x20006601;

    // From Windows' winbase.h.
    private const int StandardInput = -10;
    private const int StandardOutput = -11;
    private const int StandardError = -12;
    private const uint InheritFlag = 1;

    /// <summary>This process keeps their use. One that cannot be marked is left as it is.</summary>
    public static void KeepFromChildren()
    {
        if (OperatingSystem.IsWindows())
        {
            // A child gets these even when it is given other ones to use.
            foreach (int stream in (int[])[StandardInput, StandardOutput, StandardError])
            {
                _ = SetHandleInformation(GetStdHandle(stream), InheritFlag, 0);
            }
        }
        else if (Directory.Exists("/dev/fd"))
        {
            uint closeOnExec = OperatingSystem.IsLinux() ? CloseOnExecOnLinux : CloseOnExecOnMacOS;
            foreach (string path in Directory.GetFileSystemEntries("/dev/fd"))
            {
                int descriptor = int.Parse(Path.GetFileName(path), CultureInfo.InvariantCulture);
                if (descriptor >= FirstDescriptorAfterStandardError)
                {
                    _ = Control(descriptor, closeOnExec);
                }
            }
        }
    }

    [DllImport("libc", EntryPoint = "ioctl")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static extern int Control(int descriptor, nuint request);

    [DllImport("kernel32.dll")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.System32)]
    private static extern nint GetStdHandle(int stream);

    [DllImport("kernel32.dll")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.System32)]
    private static extern int SetHandleInformation(nint handle, uint mask, uint flags);
}
