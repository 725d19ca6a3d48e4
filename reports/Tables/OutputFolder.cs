using FtlOrleans.Contracts;
using FtlOrleans.Input;
using Microsoft.Win32.SafeHandles;

namespace FtlOrleans.Reports;

/// <summary>A folder that is known to take files. They appear whole or not at all: see <see cref="Stage"/>.</summary>
public sealed class OutputFolder
{
    // A temporary file is named .ftl-GUID.partial.
    private const string Prefix = ".ftl-";
    private const string Suffix = ".partial";

    // The codes of a full disk: ENOSPC, EDQUOT on Linux, and Windows' two.
    private const int NoSpace = 28;
    private const int QuotaExceeded = 122;
    private const int WindowsDiskFull = unchecked((int)0x80070070);
    private const int WindowsHandleDiskFull = unchecked((int)0x80070027);

    private OutputFolder(string path) => Path = path;

    /// <summary>The folder as the user named it, with any ~ written out.</summary>
    public string Path { get; }

    /// <summary>Creates the folder and proves it writable, before any work is done for it.</summary>
    /// <exception cref="BadInputException">It cannot be created or written.</exception>
    /// <exception cref="InfrastructureException">Its disk is full.</exception>
    public static OutputFolder Open(string path)
    {
        if (string.IsNullOrWhiteSpace(path))
        {
            throw new BadInputException("--out is empty. Name a folder for the results.");
        }

        var folder = new OutputFolder(HomeFolder.Expand(path));
        try
        {
            folder.Prepare();
            return folder;
        }
        catch (IOException problem) when (IsDiskFull(problem))
        {
            throw folder.CannotWrite("the results", problem);
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = problem is UnauthorizedAccessException ? "permission is denied" : Cause(problem);
            throw new BadInputException(
                $"{path}: results cannot be written here: {cause}. Choose another folder with --out.");
        }
    }

    /// <summary>
    /// Starts a set of files. None takes its name before the set is committed; disposing it sooner leaves no trace.
    /// </summary>
    public StagedFiles Stage() => new(this);

    public string PathOf(string name) => System.IO.Path.Combine(Path, name);

    internal string NewTemporary() => PathOf($"{Prefix}{Guid.NewGuid():N}{Suffix}");

    internal InfrastructureException CannotWrite(string what, Exception problem)
    {
        string cause = IsDiskFull(problem) ? "the disk is full" : Cause(problem);
        string message = $"{Path}: {what} could not be written: {cause}. "
            + "Make room or choose another folder with --out, and run the command again.";
        return new(message, problem);
    }

    internal InfrastructureException HeldOpen(string name, Exception problem) => new(
        $"{Path}: {name} is open in another program, such as a spreadsheet, so no file was replaced. "
        + "Close it or choose another folder with --out, and run the command again.",
        problem);

    private static bool IsDiskFull(Exception problem) =>
        problem.HResult is NoSpace or QuotaExceeded or WindowsDiskFull or WindowsHandleDiskFull;

    private static string Cause(Exception problem)
    {
        if (problem is ArgumentOutOfRangeException)
        {
            return "the file is larger than the system allows";
        }

        // The system's message ends with the temporary's path, which means nothing to the user.
        return problem.Message.Split(" : '")[0].TrimEnd('.');
    }

    /// <summary>Opens a file that nobody else has open, and removes it when the handle is closed.</summary>
    private static SafeFileHandle OpenToDelete(string path, FileMode mode) =>
        File.OpenHandle(path, mode, FileAccess.Write, FileShare.None, FileOptions.DeleteOnClose);

    private static void RemoveIfAbandoned(string path)
    {
        var id = System.IO.Path.GetFileName(path.AsSpan())[Prefix.Length..^Suffix.Length];
        try
        {
            if (Guid.TryParseExact(id, "N", out _))
            {
                // A writer that is alive holds a lock on its file, and this open fails.
                OpenToDelete(path, FileMode.Open).Dispose();
            }
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            // It is in use, or another user's.
        }
    }

    private void Prepare()
    {
        if (File.Exists(Path))
        {
            throw new IOException("it is a file");
        }

        Directory.CreateDirectory(Path);
        foreach (string temporary in Directory.EnumerateFiles(Path, $"{Prefix}*{Suffix}"))
        {
            RemoveIfAbandoned(temporary);
        }

        foreach (string name in ResultFiles.AllNames)
        {
            if (Directory.Exists(PathOf(name)))
            {
                throw new IOException($"{name} in it is a folder");
            }
        }

        if (File.Exists(PathOf(FigureFile.Folder)))
        {
            throw new IOException($"{FigureFile.Folder} in it is a file");
        }

        using var probe = OpenToDelete(NewTemporary(), FileMode.CreateNew);
        RandomAccess.Write(probe, [0], 0);
    }
}
