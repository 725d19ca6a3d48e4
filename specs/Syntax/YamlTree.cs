using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace FtlOrleans.Specs;

/// <summary>Reads YAML, and so JSON, into nodes that know their lines. An alias shares its anchor's node and copies nothing.</summary>
internal sealed class YamlTree
{
    private readonly string text;
    private readonly Func<long, Place> placeOf;
    private readonly Problems problems;
    private readonly Parser parser;
    private readonly Dictionary<AnchorName, (Node Node, long Size)> anchors = [];
    private long size, aliased;

    private YamlTree(string text, Func<long, Place> placeOf, Problems problems) =>
        (this.text, this.placeOf, this.problems, parser) = (text, placeOf, problems, new(new StringReader(text)));

    /// <summary>The text's one document, or null if it has none.</summary>
    public static Node? Read(string text, Func<long, Place> placeOf, Problems problems, (char Bracket, int Line)? unclosed = null)
    {
        var tree = new YamlTree(text, placeOf, problems);
        try
        {
            return tree.ReadDocument();
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException)
        {
            // The scanner lets the last two out on some broken input, such as an unclosed bracket before a key.
            var (line, cause) = SyntaxError.Explain(error, unclosed);
            throw problems.Fatal(placeOf(line ?? tree.parser.Current?.End.Line ?? 1), cause);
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
            if (node is not ScalarNode { IsEmpty: true })
            {
                root = root is null ? node
                    : throw problems.Fatal(placeOf(start.Start.Line), "a second document starts here. Keep one spec in a file.");
            }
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
        var place = placeOf(start.Start.Line);
        if (depth > Limits.Depth)
        {
            throw problems.Fatal(place, $"lists and maps are nested deeper than the limit of {Limits.Depth} levels.");
        }

        long before = size++;
        Node node = start switch
        {
            Scalar scalar => new ScalarNode(place, scalar.Value, scalar.Style != ScalarStyle.Plain) { BeforeComma = BeforeComma(scalar) },
            SequenceStart list => ReadList(place, depth, list.Style == SequenceStyle.Flow),
            _ => ReadMap(place, depth),
        };
        if (!start.Anchor.IsEmpty)
        {
            anchors[start.Anchor] = (node, size - before);
        }

        return node;
    }

    private Node Resolve(AnchorAlias alias)
    {
        var place = placeOf(alias.Start.Line);
        if (!anchors.TryGetValue(alias.Value, out var anchor))
        {
            string name = Problems.Excerpt(alias.Value.Value);
            throw problems.Fatal(place, $"the alias *{name} has no finished anchor &{name} before it. If it is text, put it in quotes.");
        }

        size += anchor.Size;
        aliased += anchor.Size;
        return aliased <= Limits.AliasedNodes ? anchor.Node
            : throw problems.Fatal(place, $"aliases expand past the limit of {Limits.AliasedNodes:N0} keys and values.");
    }

    private ListNode ReadList(Place place, int depth, bool inBrackets)
    {
        List<Node> items = [];
        while (!parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(ReadNode(depth + 1));
            if (items.Count > Limits.Cases && items[0] is MapNode)
            {
                throw problems.Fatal(place, $"this list is longer than the limit of {Limits.Cases:N0} cases. Split the sweep.");
            }
        }

        return new(place, inBrackets ? DecimalCommas.Rejoin(items) : items);
    }

    private MapNode ReadMap(Place place, int depth)
    {
        List<Entry> entries = [], merged = [];
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            Node key = ReadNode(depth + 1), value = ReadNode(depth + 1);
            if (key is not ScalarNode name)
            {
                problems.Error(key.Place, $"a key must be a name, not {key.Shown}.");
            }
            else if (name.Text == "<<" && ((value as ListNode)?.Items ?? [value]) is var maps && maps.All(map => map is MapNode))
            {
                merged.AddRange(maps.SelectMany(map => ((MapNode)map).Entries));
            }
            else if (!DecimalCommas.Rejoin(entries, name, value))
            {
                // A list or map is blamed on its key's line, where the user will look.
                entries.Add(new(name, value.Place == name.Place ? value : value with { Place = name.Place }));
            }
        }

        if (merged.Count > 0)
        {
            var own = entries.Select(entry => Vocabulary.Meaning(entry.Key.Text)).ToHashSet();
            entries.AddRange(merged.Where(entry => own.Add(Vocabulary.Meaning(entry.Key.Text))));
        }

        return new(place, entries);
    }

    private string? BeforeComma(Scalar scalar)
    {
        int comma = (int)scalar.Start.Index - 1;
        if (comma < 1 || comma >= text.Length || text[comma] != ',' || scalar.Value is not [>= '0' and <= '9', ..]
            || scalar.Value.Contains('.'))
        {
            return null;
        }

        int before = text.AsSpan(0, comma).LastIndexOfAnyExceptInRange('0', '9');
        return before >= 0 && before + 1 < comma && text[before] != '.' ? text[(before + 1)..comma] : null;
    }
}
