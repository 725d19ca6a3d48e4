using System.Text;
using FtlOrleans.Contracts;

namespace FtlOrleans.Reports;

/// <summary>
/// Files written under temporary names beside their targets. Whatever the disk refuses is an
/// <see cref="InfrastructureException"/>.
/// </summary>
public sealed class StagedFiles(OutputFolder folder) : IDisposable
{
    private readonly List<StagedFile> files = [];

    public IEnumerable<string> Names => files.Select(file => file.Name);

    /// <summary>An unbuffered stream for a file of the folder. Closing it is harmless and not needed.</summary>
    public Stream Create(string name)
    {
        var file = new StagedFile(folder, name);
        files.Add(file);
        return file;
    }

    /// <summary>Stages a whole file, as UTF-8.</summary>
    public void Write(string name, string text) => Create(name).Write(Encoding.UTF8.GetBytes(text));

    /// <summary>
    /// Flushes every file to the disk, and only then gives each its name. A manifest vouches for the files beside it,
    /// so the old one goes first and the new one comes last. If any file cannot take its name, the old ones come back.
    /// </summary>
    public void Commit(CancellationToken cancellation = default)
    {
        foreach (var file in files)
        {
            cancellation.ThrowIfCancellationRequested();
            file.FlushToDisk();
        }

        files.ForEach(file => file.CheckTargetIsFree());
        var manifest = files.Find(file => file.Name == Manifest.Name);
        List<StagedFile> manifestLast = [.. files.OrderBy(file => file == manifest)];
        try
        {
            manifest?.SetTargetAside();
            manifestLast.ForEach(file => file.Publish());
        }
        catch (InfrastructureException)
        {
            manifestLast.ForEach(file => file.Withdraw());
            throw;
        }
    }

    public void Dispose()
    {
        foreach (var file in files)
        {
            file.Release();
        }
    }
}
