using System.Text.RegularExpressions;

namespace FtlOrleans.Tests;

/// <summary>Runs the manual's shell blocks as a user would paste them.</summary>
internal static partial class Recipe
{
    /// <summary>The blocks under a heading of a page in docs/.</summary>
    public static string[] Blocks(string page, string heading)
    {
        string section = File.ReadAllText(Path.Combine(Scratch.Repository, "docs", page))
            .Split("\n## ")
            .Single(text => text.StartsWith(heading + "\n", StringComparison.Ordinal));
        return [.. ShellBlock().Matches(section).Select(block => block.Groups[1].Value)];
    }

    /// <summary>Starts a shell whose home is the test's folder, and that stops at the first error.</summary>
    public static Child Paste(this Scratch scratch, params string[] blocks)
    {
        scratch.Environment["HOME"] = scratch.Folder;
        scratch.Environment["NO_PROXY"] = scratch.Environment["no_proxy"] = "127.0.0.1";
        string ftl = $$"""ftl() { dotnet '{{Scratch.FtlAssembly}}' "$@"; }""";
        return scratch.StartProgram("sh", "-ec", string.Join('\n', [ftl, .. blocks]));
    }

    [GeneratedRegex("```sh\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex ShellBlock();
}
