namespace FtlOrleans.Specs;

public static class Words
{
    /// <summary>The index of the word that a key's node holds, or null where there is no node or no telling what was meant.</summary>
    public static int? Read(this Vocabulary words, Node? node, string key, Problems problems)
    {
        if (node is null)
        {
            return null;
        }

        if (node is not ScalarNode { IsEmpty: false, Text: var typed })
        {
            problems.Error(node.Place, $"{key} {(node is ScalarNode ? "is empty" : $"cannot be {node.Shown}")}. {words.Advice("")}");
            return null;
        }

        if (words.IndexOf(typed) is >= 0 and int index)
        {
            return index;
        }

        string[] parts = Problems.Excerpt(typed).Split([',', ' '], StringSplitOptions.RemoveEmptyEntries);
        string advice = parts.Length > 1 && parts.All(part => words.IndexOf(part) >= 0) && Vocabulary.Case.Names.Contains(key)
            ? $"Did you mean the list [{string.Join(", ", parts)}]?"
            : words.Advice(typed);
        problems.Error(node.Place, $"unknown {key} {node.Shown}. {advice}");

        // Reading on with the word that was probably meant finds the errors that depend on it.
        return words.Nearest(typed) is { } near ? words.IndexOf(near) : null;
    }
}
