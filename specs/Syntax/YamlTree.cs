using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace FtlOrleans.Specs;

/// <summary>
/// Reads YAML, and so JSON, into nodes that know their lines. An alias shares its anchor's node and copies nothing.
/// </summary>
internal sealed class YamlTree
{
    private const string MergeKey = "<<";

    private readonly Document document;
    private readonly Problems problems;
    private readonly Parser parser;
    private readonly Dictionary<AnchorName, (Node Node, long Size)> anchors = [];

    /// <summary>How many nodes there would be so far with every alias written out.</summary>
    private long expandedNodes;

    /// <summary>How many of those the aliases stand for.</summary>
    private long aliasedNodes;

    private YamlTree(Document document, Problems problems)
    {
        this.document = document;
        this.problems = problems;
        parser = new Parser(new StringReader(document.Text));
    }

    /// <summary>The text's one document, or null if it has none.</summary>
    public static Node? Read(Document document, Problems problems, OpenBracket? unclosed = null)
    {
        var tree = new YamlTree(document, problems);
        try
        {
            return tree.ReadDocument();
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException)
        {
            // YamlDotNet lets the last two out on some broken input, such as an unclosed bracket before a key.
            var (line, cause) = SyntaxError.Explain(error, unclosed);
            throw problems.Fatal(document.PlaceOfLine(line ?? tree.parser.Current?.End.Line ?? 1), cause);
        }
    }

    /// <summary>Whether a value is what a merge key takes: a map, or a list of maps.</summary>
    private static bool IsMergeable(Node value) => value.AsItems().All(item => item is MapNode);

    /// <summary>Adds the merged entries whose keys are new. A map's own keys win, and then the first merged.</summary>
    private static void AddMerged(List<MapEntry> entries, List<MapEntry> merged)
    {
        var taken = entries.Select(entry => Vocabulary.Meaning(entry.Key.Text)).ToHashSet();
        foreach (var entry in merged)
        {
            if (taken.Add(Vocabulary.Meaning(entry.Key.Text)))
            {
                entries.Add(entry);
            }
        }
    }

    private Node? ReadDocument()
    {
        Node? root = null;
        parser.Consume<StreamStart>();
        while (parser.TryConsume<DocumentStart>(out var start))
        {
            var node = ReadNode(depth: 1);
            parser.Consume<DocumentEnd>();
            if (node is ScalarNode { IsEmpty: true })
            {
                continue;
            }

            if (root is not null)
            {
                throw problems.Fatal(PlaceOf(start), "a second document starts here. Keep one spec in a file.");
            }

            root = node;
        }

        return root;
    }

    private Node ReadNode(int depth)
    {
        if (parser.TryConsume<AnchorAlias>(out var alias))
        {
            return Resolve(alias);
        }

        var start = parser.Consume<NodeEvent>();
        var place = PlaceOf(start);
        if (depth > Limits.Depth)
        {
            throw problems.Fatal(place, $"lists and maps are nested deeper than the limit of {Limits.Depth} levels.");
        }

        long nodesBefore = expandedNodes;
        expandedNodes++;
        Node node = start switch
        {
            Scalar scalar => ReadScalar(place, scalar),
            SequenceStart list => ReadList(place, depth, inBrackets: list.Style == SequenceStyle.Flow),
            _ => ReadMap(place, depth, inBraces: start is MappingStart { Style: MappingStyle.Flow }),
        };
        if (!start.Anchor.IsEmpty)
        {
            anchors[start.Anchor] = (node, expandedNodes - nodesBefore);
        }

        return node;
    }

    private Node Resolve(AnchorAlias alias)
    {
        if (!anchors.TryGetValue(alias.Value, out var anchor))
        {
            string name = Problems.Excerpt(alias.Value.Value);
            throw problems.Fatal(PlaceOf(alias),
                $"the alias *{name} has no finished anchor &{name} before it. If it is text, put it in quotes.");
        }

        expandedNodes += anchor.Size;
        aliasedNodes += anchor.Size;
        if (aliasedNodes > Limits.AliasedNodes)
        {
            throw problems.Fatal(PlaceOf(alias),
                $"aliases expand past the limit of {Limits.AliasedNodes:N0} keys and values.");
        }

        return anchor.Node;
    }

    private ScalarNode ReadScalar(Place place, Scalar scalar) =>
        new(place, scalar.Value, Quoted: scalar.Style != ScalarStyle.Plain)
        {
            DigitsBeforeComma = DecimalCommas.DigitsBefore(document.Text, (int)scalar.Start.Index, scalar.Value),
            Document = document,
            Start = (int)scalar.Start.Index,
        };

    private ListNode ReadList(Place place, int depth, bool inBrackets)
    {
        List<Node> items = [];
        while (!parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(ReadNode(depth + 1));
            if (items.Count > Limits.Cases && items[0] is MapNode)
            {
                throw problems.Fatal(place,
                    $"this list is longer than the limit of {Limits.Cases:N0} cases. Split the sweep.");
            }
        }

        return new(place, inBrackets ? DecimalCommas.Rejoin(items) : items);
    }

    private MapNode ReadMap(Place place, int depth, bool inBraces)
    {
        List<(Node Key, Node Value)> pairs = [];
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            pairs.Add((ReadNode(depth + 1), ReadNode(depth + 1)));
        }

        List<MapEntry> entries = [];
        List<MapEntry> merged = [];
        foreach (var (keyNode, value) in inBraces ? SplitCalls.Rejoin(pairs) : pairs)
        {
            if (keyNode is not ScalarNode key)
            {
                problems.Error(keyNode.Place, $"a key must be a name, not {keyNode.Shown}.");
            }
            else if (key.Text == MergeKey && IsMergeable(value))
            {
                merged.AddRange(value.AsItems().Cast<MapNode>().SelectMany(map => map.Entries));
            }
            else if (!DecimalCommas.TryRejoin(entries, key, value))
            {
                // A list or map is blamed on its key's line, where the user will look.
                entries.Add(new(key, value.Place == key.Place ? value : value with { Place = key.Place }));
            }
        }

        if (merged.Count > 0)
        {
            AddMerged(entries, merged);
        }

        return new(place, entries);
    }

    private Place PlaceOf(ParsingEvent parsed) => document.PlaceOfLine(parsed.Start.Line);
}
