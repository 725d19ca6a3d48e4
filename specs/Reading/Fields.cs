namespace FtlOrleans.Specs;

/// <summary>A map's values by the keys meant. Unknown and repeated keys are reported as it is made.</summary>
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
        (values, this.keys, place, this.owner, this.problems) = (new Node?[keys.Names.Count], keys, map.Place, owner, problems);
        foreach (var (key, value) in map.Entries)
        {
            int index = keys.IndexOf(key.Text);
            if (index < 0)
            {
                HasUnknown = true;
                problems.Error(key.Place, $"unknown key {key.Shown} in {owner}. {Advice(key.Text)}");
            }
            else if (values[index] is { Place: var first })
            {
                string where = first.Line > 0 && first.Line != key.Place.Line ? $", first on line {first.Line}" : "";
                problems.Error(key.Place, $"{keys.Names[index]} is given twice{where}. Keep one.");
            }
            else
            {
                values[index] = value;
            }
        }
    }

    public bool HasUnknown { get; }

    public Node? this[string key] => values[keys.IndexOf(key)];

    public Node? this[int key] => values[key];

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
    /// The value of a key that must be there. Beside an unknown key, which is probably this one, its absence is no second error.
    /// </summary>
    public Node? Required(string key)
    {
        if (this[key] is null && !HasUnknown)
        {
            problems.Error(place, $"{owner} needs '{key}'.");
        }

        return this[key];
    }

    private string Advice(string typed) =>
        typed.Split([':', '='], 2) is [var key, var value] && keys.IndexOf(key) >= 0
            ? $"Write a colon and a space after the key: {Problems.Excerpt($"{key.Trim()}: {value.Trim()}")}"
        : keys != Vocabulary.Spec && Vocabulary.Spec.IndexOf(typed) >= 0 ? "It belongs at the top level of the spec."
        : keys == Vocabulary.Spec && Vocabulary.Road.IndexOf(typed) + Vocabulary.Range.IndexOf(typed) > -2
            ? "It belongs under another key, such as road or an axis: indent it."
        : keys.Advice(typed);
}
