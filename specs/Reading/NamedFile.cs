using FtlOrleans.Input;

namespace FtlOrleans.Specs;

/// <summary>Finds a file that a spec names.</summary>
internal static class NamedFile
{
    /// <summary>The path of the file, for a spec in this folder.</summary>
    public static string Locate(ScalarNode file, string folder)
    {
        string name = HomeFolder.Expand(file.Text.Trim());

        // A --set has no line, and its path is meant from where the command was typed.
        string asTyped = Path.Combine(file.Place.HasLine ? folder : "", name);

        // A spec may come from Windows.
        string withSlashes = Path.Combine(folder, name.Replace('\\', '/'));
        return !File.Exists(asTyped) && File.Exists(withSlashes) ? withSlashes : asTyped;
    }
}
