using System.Diagnostics.CodeAnalysis;
using FtlOrleans.Contracts;

namespace FtlOrleans.Input;

/// <summary>
/// Reads a <c>~</c> at the start of a path as a shell would. Shells leave it alone in <c>--out=~/res</c> and in quotes,
/// and those of Windows always do.
/// </summary>
public static class HomeFolder
{
    /// <exception cref="BadInputException">It starts with a home folder that is not known.</exception>
    [return: NotNullIfNotNull(nameof(path))]
    public static string? Expand(string? path)
    {
        if (path is not ['~', ..])
        {
            return path;
        }

        int slash = path.AsSpan().IndexOfAny('/', '\\');
        string first = slash < 0 ? path : path[..slash];
        if (first != "~" && first[1..] != Environment.UserName)
        {
            // Such as ~old.yaml, or a folder that is really called so.
            bool isPlainName = slash < 0 || Directory.Exists(first);
            return isPlainName ? path : throw NotKnown(path, first);
        }

        string home = Environment.GetFolderPath(
            Environment.SpecialFolder.UserProfile, Environment.SpecialFolderOption.DoNotVerify);
        if (home.Length == 0)
        {
            throw NotKnown(path, first);
        }

        return slash < 0 ? home : Path.Join(home, path.AsSpan(slash + 1));
    }

    private static BadInputException NotKnown(string path, string first) => new(
        $"{path}: the home folder {first} is not known here. Give the whole path, or ./{path} for a folder so named.");
}
