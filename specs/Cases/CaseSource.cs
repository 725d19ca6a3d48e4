namespace FtlOrleans.Specs;

/// <summary>The table that <c>cases</c> names, and what the spec says about how to read it.</summary>
/// <param name="File">Its name as typed.</param>
internal sealed record CaseSource(ScalarNode File)
{
    public const string Example = "{file: design.txt, columns: [p, mu]}";

    public static Vocabulary Keys { get; } = new("file", "columns", "labels", "sheet");

    /// <summary>The names of the columns, for a table that has no header.</summary>
    public ScalarNode[]? Columns { get; private init; }

    /// <summary>Columns that are labels whatever they look like.</summary>
    public ScalarNode[] Labels { get; private init; } = [];

    public string? Sheet { get; private init; }

    /// <summary>Whether a map is meant to name a file, and is not a lone case that lacks its list.</summary>
    public static bool IsMeantBy(MapNode map) => map.Entries.Any(entry => Keys.Contains(entry.Key.Text));

    /// <summary>The source that a map gives, or null after an error.</summary>
    public static CaseSource? Read(MapNode map, Problems problems)
    {
        int errorsBefore = problems.Count;
        var fields = new Fields(map, Keys, "cases", problems);
        var file = Name(fields.Required("file"), "file");
        var columns = Names(fields["columns"], "columns");
        var labels = Names(fields["labels"], "labels") ?? [];
        var sheet = Name(fields["sheet"], "sheet");
        if (file is null || problems.Count > errorsBefore)
        {
            return null;
        }

        return new(file) { Columns = columns, Labels = labels, Sheet = sheet?.Text };

        ScalarNode? Name(Node? node, string key)
        {
            if (node is not (null or ScalarNode { IsEmpty: false }))
            {
                problems.Error(node.Place, $"{key} needs a name, not {node.Shown}. Write cases as {Example}.");
            }

            return node as ScalarNode;
        }

        ScalarNode[]? Names(Node? node, string key)
        {
            if (node is ListNode { Items.Count: 0 })
            {
                problems.Error(node.Place, $"{key} is empty. List some names, or remove it.");
            }

            return node?.AsItems().Select(item => Name(item, key)).OfType<ScalarNode>().ToArray();
        }
    }
}
