namespace FtlOrleans.Specs;

/// <summary>
/// A map's values, looked up by the proper names of their keys however those were spelt. Unknown and repeated keys are
/// reported as it is made.
/// </summary>
internal sealed class Fields
{
    private readonly Node?[] values;
    private readonly Vocabulary keys;
    private readonly Place place;
    private readonly string owner;
    private readonly Problems problems;

    /// <summary>The owner is what errors call the map, such as "road".</summary>
    public Fields(MapNode map, Vocabulary keys, string owner, Problems problems)
    {
        this.keys = keys;
        this.owner = owner;
        this.problems = problems;
        place = map.Place;
        values = new Node?[keys.Names.Count];
        foreach (var (key, value) in map.Entries)
        {
            Add(key, value);
        }
    }

    public bool HasUnknownKey { get; private set; }

    public Node? this[string key] => values[keys.IndexOf(key)];

    public Node? this[int keyIndex] => values[keyIndex];

    /// <summary>The fields of a node that must be a map, or null after an error that shows the example.</summary>
    public static Fields? Of(Node node, Vocabulary keys, string owner, string example, Problems problems)
    {
        if (node is MapNode { Entries.Count: > 0 } map)
        {
            return new(map, keys, owner, problems);
        }

        string fault = node is MapNode or ScalarNode { IsEmpty: true } ? "is empty" : $"cannot be {node.Shown}";
        problems.Error(node.Place, $"{owner} {fault}. Write it as {example}.");
        return null;
    }

    /// <summary>
    /// The value of a key that must be there. Beside an unknown key, which is probably this one misspelt, its absence
    /// is no second error.
    /// </summary>
    public Node? Required(string key)
    {
        if (this[key] is null && !HasUnknownKey)
        {
            problems.Error(place, $"{owner} needs '{key}'.");
        }

        return this[key];
    }

    private void Add(ScalarNode key, Node value)
    {
        int index = keys.IndexOf(key.Text);
        if (index < 0)
        {
            HasUnknownKey = true;
            problems.Error(key.Place, $"unknown key {key.Shown} in {owner}. {Advice(key.Text)}");
        }
        else if (values[index] is { } first)
        {
            bool isOnAnotherLine = first.Place.HasLine && first.Place.Line != key.Place.Line;
            string where = isOnAnotherLine ? $", first on line {first.Place.Line}" : "";
            problems.Error(key.Place, $"{keys.Names[index]} is given twice{where}. Keep one.");
        }
        else
        {
            values[index] = value;
        }
    }

    /// <summary>The way out for an unknown key.</summary>
    private string Advice(string typed)
    {
        if (typed.Split([':', '='], 2) is [var key, var value] && keys.Contains(key))
        {
            string mended = $"{key.Trim()}: {value.Trim()}";
            return $"Write a colon and a space after the key: {Problems.Excerpt(mended)}";
        }

        bool isTopLevel = keys == Vocabulary.Spec;
        if (!isTopLevel && Vocabulary.Spec.Contains(typed))
        {
            return "It belongs at the top level of the spec.";
        }

        bool isOfAxis = Vocabulary.Range.Contains(typed) || Vocabulary.Shapes.Contains(typed);
        if (isTopLevel && (isOfAxis || Vocabulary.Road.Contains(typed)))
        {
            return "It belongs under another key, such as road or an axis: indent it.";
        }

        return isTopLevel && Vocabulary.Rule.Contains(typed) ? "It belongs under rule: indent it." : keys.Advice(typed);
    }
}
