namespace FtlOrleans.Input;

/// <summary>What a typed name stands for.</summary>
public static class Spelling
{
    private const int LongestName = 64;

    /// <summary>The name without what never matters: case, spaces, hyphens and underscores.</summary>
    public static string Fold(string name) =>
        name.AsSpan().ContainsAnyExceptInRange('a', 'z')
            ? string.Concat(name.Where(Matters)).ToLowerInvariant()
            : name;

    /// <summary>
    /// The name that a slip of the fingers or an abbreviation most likely meant, or null when none is near.
    /// </summary>
    public static string? Nearest(string typed, IEnumerable<string> names)
    {
        string folded = Fold(typed);
        if (folded.Length is 0 or > LongestName)
        {
            return null;
        }

        return names
            .Select(name => (Name: name, Distance: Distance(folded, Fold(name))))
            .Where(candidate => double.IsFinite(candidate.Distance))
            .OrderBy(candidate => candidate.Distance)
            .FirstOrDefault().Name;
    }

    /// <summary>The names as a phrase: "a, b or c".</summary>
    public static string Join(IReadOnlyList<string> names, string conjunction) =>
        names.Count == 1 ? names[0] : $"{string.Join(", ", names.SkipLast(1))} {conjunction} {names[^1]}";

    private static bool Matters(char c) =>
        !(char.IsWhiteSpace(c) || c is '_' or '-' or (>= '\u200b' and <= '\u2015') or '\u2212' or '\ufeff');

    private static double Distance(string typed, string name)
    {
        int edits = EditCount(typed, name);
        int longer = Math.Max(typed.Length, name.Length);
        int shorter = Math.Min(typed.Length, name.Length);
        bool isSlip = edits < longer && edits <= Math.Max(1, (longer + 1) / 3);
        bool isPart = shorter >= 3
            && (name.Contains(typed, StringComparison.Ordinal) || typed.Contains(name, StringComparison.Ordinal));
        if (!isSlip && !isPart)
        {
            return double.PositiveInfinity;
        }

        // Among equally many edits, the same first letter and then the longer name win.
        return edits - (name.StartsWith(typed[0]) ? 0.5 : 0) + (0.1 / longer);
    }

    /// <summary>
    /// The fewest insertions, deletions, replacements and swaps of neighbours that turn one text into the other.
    /// </summary>
    private static int EditCount(string from, string to)
    {
        int[,] edits = new int[from.Length + 1, to.Length + 1];
        for (int i = 0; i <= from.Length; i++)
        {
            for (int j = 0; j <= to.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    edits[i, j] = i + j;
                    continue;
                }

                int byInsertOrDelete = Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1;
                int byReplace = edits[i - 1, j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1);
                edits[i, j] = Math.Min(byInsertOrDelete, byReplace);
                if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1])
                {
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
                }
            }
        }

        return edits[from.Length, to.Length];
    }
}
