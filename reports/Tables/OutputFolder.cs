using FtlOrleans.Contracts;

namespace FtlOrleans.Reports;

/// <summary>A folder that is known to take files. They appear in it whole or not at all: see <see cref="Stage"/>.</summary>
public sealed class OutputFolder
{
    private const string Prefix = ".ftl-", Suffix = ".partial";

    private OutputFolder(string path) => Path = path;

    /// <summary>The folder as the user named it.</summary>
    public string Path { get; }

    /// <summary>Creates the folder and proves it writable, so that no work is done for results that cannot be kept.</summary>
    /// <exception cref="BadInputException">It cannot be created or written.</exception>
    /// <exception cref="InfrastructureException">Its disk is full.</exception>
    public static OutputFolder Open(string path)
    {
        if (string.IsNullOrWhiteSpace(path))
        {
            throw new BadInputException("--out is empty. Name a folder for the results.");
        }

        var folder = new OutputFolder(path);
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
            throw new BadInputException($"{path}: results cannot be written here: {cause}. Choose another folder with --out.");
        }
    }

    /// <summary>Starts a set of files. None takes its name before the set is committed; disposing it sooner leaves no trace.</summary>
    public StagedFiles Stage() => new(this);

    public string PathOf(string name) => System.IO.Path.Combine(Path, name);

    internal string NewTemporary() => PathOf($"{Prefix}{Guid.NewGuid():N}{Suffix}");

    internal InfrastructureException CannotWrite(string what, Exception problem) => new(
        $"{Path}: {what} could not be written: {(IsDiskFull(problem) ? "the disk is full" : Cause(problem))}. "
        + "Make room or choose another folder with --out, and run the command again.", problem);

    /// <summary>ENOSPC, EDQUOT on Linux, and Windows' two codes for a full disk.</summary>
    private static bool IsDiskFull(Exception problem) =>
        problem.HResult is 28 or 122 or unchecked((int)0x80070070) or unchecked((int)0x80070027);

    // The system's message ends with the temporary's path, which means nothing to the user.
    private static string Cause(Exception problem) =>
        problem is ArgumentOutOfRangeException
            ? "the file is larger than the system allows" : problem.Message.Split(" : '")[0].TrimEnd('.');

    private static void RemoveIfAbandoned(string path)
    {
        var id = System.IO.Path.GetFileName(path.AsSpan())[Prefix.Length..^Suffix.Length];
        try
        {
            if (Guid.TryParseExact(id, "N", out _))
            {
                // A writer that is alive holds a lock on its file, and this open fails.
                File.OpenHandle(path, FileMode.Open, FileAccess.Write, FileShare.None, FileOptions.DeleteOnClose).Dispose();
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

        foreach (string name in (string[])[.. ResultFiles.Names(TableFormat.Csv), .. ResultFiles.Names(TableFormat.Parquet)])
        {
            if (Directory.Exists(PathOf(name)))
            {
                throw new IOException($"{name} in it is a folder");
            }
        }

        using var probe = File.OpenHandle(NewTemporary(), FileMode.CreateNew, FileAccess.Write, FileShare.None, FileOptions.DeleteOnClose);
        RandomAccess.Write(probe, [0], 0);
    }
}
