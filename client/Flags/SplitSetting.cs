using System.CommandLine;

namespace FtlOrleans.Client;

/// <summary>Finds a <c>--set</c> that the shell split at its spaces, as it does <c>--set mu=[0.1, 1]</c>.</summary>
internal static class SplitSetting
{
    private const string Flag = "--set";

    /// <summary>The cause and the way out, or null if no setting was split.</summary>
    public static string? Explain(ParseResult parsed, string[] args)
    {
        if (parsed.UnmatchedTokens.Count == 0)
        {
            return null;
        }

        string[] words = [.. args.SelectMany(WithValueApart)];
        foreach (var (index, _) in words.Index().Where(word => word.Item == Flag))
        {
            string[] parts = PartsOf(words[(index + 1)..], parsed.UnmatchedTokens);
            if (parts.Length < 2)
            {
                continue;
            }

            return Array.TrueForAll(parts, part => part.IndexOf('=') > 0)
                ? $"{Flag} takes one KEY=VALUE. Give each its own: {Flag} {string.Join($" {Flag} ", parts)}"
                : $"The shell split the value of {Flag} at a space. Put it in quotes: "
                    + $"{Flag} \"{string.Join(' ', parts)}\"";
        }

        return null;
    }

    private static string[] WithValueApart(string arg) =>
        arg.StartsWith($"{Flag}=", StringComparison.Ordinal) ? arg.Split('=', 2) : [arg];

    /// <summary>The first word, with those after it that close its brackets or that the parser left over.</summary>
    private static string[] PartsOf(string[] words, IReadOnlyList<string> unmatched)
    {
        bool opensBracket = words is [var first, ..] && HasOpenBracket(first);
        bool Belongs(int index) =>
            opensBracket ? HasOpenBracket(string.Concat(words[..index])) : unmatched.Contains(words[index]);

        int count = Math.Min(1, words.Length);
        while (count < words.Length && !TypingMistakes.LooksLikeFlag(words[count]) && Belongs(count))
        {
            count++;
        }

        return words[..count];
    }

    private static bool HasOpenBracket(string text) => text.Count("[{".Contains) > text.Count("]}".Contains);
}
