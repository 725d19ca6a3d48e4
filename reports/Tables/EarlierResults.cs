using System.Text.Json;

namespace FtlOrleans.Reports;

/// <summary>
/// The result files that a folder holds before an export. Those that the export does not replace are kept, since they
/// may be the only copy, and could then be taken for its own.
/// </summary>
internal sealed class EarlierResults(OutputFolder folder)
{
    private const int MostFilesNamed = 12;

    /// <summary>Well above the largest manifest, which holds a spec.</summary>
    private const int LargestManifest = 64 << 20;

    private readonly string[] listedInManifest = ReadManifest(folder.PathOf(Manifest.Name));

    /// <summary>A warning of the files that are left beside those just written, or null if there are none.</summary>
    public string? WarningBeside(IEnumerable<string> written)
    {
        string[] left =
        [
            .. ResultFiles.AllNames.Union(listedInManifest)
                .Except(written)
                .Where(name => File.Exists(folder.PathOf(name))),
        ];
        if (left.Length == 0)
        {
            return null;
        }

        string more = left.Length > MostFilesNamed ? $" and {left.Length - MostFilesNamed:N0} more" : "";
        return $"{folder.Path} still holds {string.Join(", ", left.Take(MostFilesNamed))}{more} from an earlier "
            + "export, of another sweep or in another format. They are not these results: remove them, or choose "
            + "another folder with --out.";
    }

    /// <summary>The files that a manifest of ours lists. Any other file lists none.</summary>
    private static string[] ReadManifest(string path)
    {
        try
        {
            if (new FileInfo(path) is not { Exists: true, Length: > 0 and <= LargestManifest })
            {
                return [];
            }

            using var manifest = JsonDocument.Parse(File.ReadAllBytes(path));
            var root = manifest.RootElement;
            bool isOurs = root.TryGetProperty("numerics_version", out _);
            IEnumerable<string> Listed(string key) =>
                root.TryGetProperty(key, out var files) ? files.EnumerateArray().Select(file => file.ToString()) : [];

            return isOurs ? [.. Listed("files"), .. Listed("figures")] : [];
        }
        catch (Exception problem)
            when (problem is IOException or UnauthorizedAccessException or JsonException or InvalidOperationException)
        {
            return [];
        }
    }
}
