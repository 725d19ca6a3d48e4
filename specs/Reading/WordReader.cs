namespace FtlOrleans.Specs;

/// <summary>Reads a key that takes one of a few words, such as <c>boundary: open</c>.</summary>
internal static class WordReader
{
    private static readonly Vocabulary Yes = new("true", "yes", "on");
    private static readonly Vocabulary No = new("false", "no", "off");

    /// <summary>True or false, or null after an error.</summary>
    public static bool? ReadFlag(Node node, string key, Problems problems)
    {
        if (node is ScalarNode word && (Yes.Contains(word.Text) || No.Contains(word.Text)))
        {
            return Yes.Contains(word.Text);
        }

        string fault = node is ScalarNode { IsEmpty: true } ? "is empty" : $"cannot be {node.Shown}";
        problems.Error(node.Place, $"{key} {fault}. Use true or false.");
        return null;
    }

    /// <summary>The index of a node's word, or null where there is no node or no telling what was meant.</summary>
    public static int? ReadWord(this Vocabulary words, Node? node, string key, Problems problems)
    {
        if (node is null)
        {
            return null;
        }

        if (node is not ScalarNode { IsEmpty: false } word)
        {
            string fault = node is ScalarNode ? "is empty" : $"cannot be {node.Shown}";
            problems.Error(node.Place, $"{key} {fault}. {words.Advice("")}");
            return null;
        }

        int index = words.IndexOf(word.Text);
        if (index >= 0)
        {
            return index;
        }

        problems.Error(node.Place, $"unknown {key} {node.Shown}. {Advice(words, word.Text, key)}");

        // Reading on with the word that was probably meant finds the errors that depend on it.
        return words.Nearest(word.Text) is { } meant ? words.IndexOf(meant) : null;
    }

    private static string Advice(Vocabulary words, string typed, string key)
    {
        string[] parts = Problems.Excerpt(typed).Split([',', ' '], StringSplitOptions.RemoveEmptyEntries);
        bool takesList = Vocabulary.Case.Names.Contains(key);
        if (takesList && parts.Length > 1 && parts.All(words.Contains))
        {
            return $"Did you mean the list [{string.Join(", ", parts)}]?";
        }

        return words.Advice(typed);
    }
}
