namespace FtlOrleans.Specs;

/// <summary>Applies <c>--set KEY=VALUE</c> to a spec before it is checked, so that a setting is read as the file is.</summary>
internal static class Overrides
{
    public static MapNode Apply(MapNode spec, IReadOnlyList<string> settings, Problems problems)
    {
        HashSet<string> seen = [];
        foreach (string setting in settings)
        {
            var place = new Place($"--set {Problems.Excerpt(setting)}");
            if (setting.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } key, var text])
            {
                problems.Error(place, "a setting is KEY=VALUE, as in --set 'p=[0, 0.5]'.");
                continue;
            }

            string[] path = key.Split('.', Limits.Depth);
            if (!seen.Add(string.Join('.', path.Select(Vocabulary.Meaning))))
            {
                problems.Warn(place, $"{Problems.Excerpt(key)} is set twice, and the last one holds. To sweep it, set a list: [a, b].");
            }

            var value = YamlTree.Read(text, _ => place, problems) ?? new ScalarNode(place, "");
            spec = (MapNode)Set(spec, path, value, problems);
        }

        return spec;
    }

    private static Node Set(Node? node, ReadOnlySpan<string> path, Node value, Problems problems)
    {
        if (path.IsEmpty)
        {
            return value;
        }

        if (node is ListNode list)
        {
            Node[] items = [.. list.Items];
            if (int.TryParse(path[0], out int index) && index >= 0 && index < items.Length)
            {
                items[index] = Set(items[index], path[1..], value, problems);
            }
            else
            {
                problems.Error(value.Place,
                    $"'{Problems.Excerpt(path[0])}' is no place in a list of {items.Length}. Count its items from 0.");
            }

            return list with { Items = items };
        }

        var map = node as MapNode ?? new(value.Place, []);
        string meaning = Vocabulary.Meaning(path[0]);
        var replaced = map.Entries.ToLookup(entry => Vocabulary.Meaning(entry.Key.Text) == meaning);
        var inner = Set(replaced[true].FirstOrDefault().Value, path[1..], value, problems) with { Place = value.Place };
        return map with { Entries = [.. replaced[false], new(new(value.Place, path[0]), inner)] };
    }
}
