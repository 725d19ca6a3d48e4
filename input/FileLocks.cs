namespace FtlOrleans.Input;

/// <summary>How each system says that a file is locked.</summary>
public static class FileLocks
{
    private const int WouldBlockOnLinux = 11;
    private const int WouldBlockOnMacOS = 35;
    private const int SharingViolationOnWindows = unchecked((int)0x80070020);

    /// <summary>Whether a file could not be opened because someone else has it open.</summary>
    public static bool IsConflict(Exception error) =>
        error is IOException { HResult: WouldBlockOnLinux or WouldBlockOnMacOS or SharingViolationOnWindows };
}
