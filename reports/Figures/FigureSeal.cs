using System.Security.Cryptography;
using System.Text;

namespace FtlOrleans.Reports;

/// <summary>
/// The last line of a figure's SVG file, which holds a hash of its name with each of its two texts. By it a later
/// export tells our stale figures from what the user has added, renamed or edited, even with no manifest to go by.
/// </summary>
internal static class FigureSeal
{
    private const string Opening = "\n<!-- FtlOrleans ";
    private const string Closing = " -->\n";
    private const int HashBytes = 8;

    /// <summary>Well above the largest file of a figure.</summary>
    private const int LargestFile = 16 << 20;

    public static string Sealed(string name, string svg, string csv) =>
        $"{svg}{Opening}{Hash(name, svg)} {Hash(name, csv)}{Closing}";

    /// <summary>Removes the figures that are just as an earlier export wrote them, and are not among these.</summary>
    public static void RemoveStale(OutputFolder folder, IEnumerable<string> written)
    {
        string figures = folder.PathOf(FigureFile.Folder);
        var current = written.Select(Path.GetFileName).ToHashSet();
        IgnoreRefusal(() =>
        {
            string[] all = Directory.Exists(figures) ? Directory.GetFiles(figures, "*.svg") : [];
            foreach (string svg in all.Where(path => !current.Contains(Path.GetFileName(path))))
            {
                IgnoreRefusal(() => RemoveIfOurs(svg));
            }
        });
    }

    private static void RemoveIfOurs(string svgPath)
    {
        string name = Path.GetFileNameWithoutExtension(svgPath);
        string csvPath = Path.ChangeExtension(svgPath, "csv");
        string text = Read(svgPath);
        int start = text.LastIndexOf(Opening, StringComparison.Ordinal);
        if (start < 0 || text[(start + Opening.Length)..].Split(' ') is not [var ofSvg, var ofCsv, "-->\n"])
        {
            return;
        }

        if (ofCsv == Hash(name, Read(csvPath)))
        {
            File.Delete(csvPath);
        }

        if (ofSvg == Hash(name, text[..start]))
        {
            File.Delete(svgPath);
        }
    }

    private static string Read(string path) =>
        new FileInfo(path) is { Exists: true, Length: > 0 and <= LargestFile } ? File.ReadAllText(path) : "";

    private static string Hash(string name, string text) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes($"{name}\n{text}")), 0, HashBytes);

    /// <summary>The results are whole by now. <see cref="EarlierResults"/> warns of a file that stays.</summary>
    private static void IgnoreRefusal(Action action)
    {
        try
        {
            action();
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            // It is in use, or another user's.
        }
    }
}
