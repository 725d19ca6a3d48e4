namespace FtlOrleans.Specs;

/// <summary>
/// Applies each <c>--set KEY=VALUE</c> to a spec before it is checked, so that a setting is read as the file is.
/// A key with dots reaches into maps and lists, as in <c>initial.0.rho=0.4</c>.
/// </summary>
internal static class Overrides
{
    public static MapNode Apply(MapNode spec, IReadOnlyList<string> settings, Problems problems)
    {
        HashSet<string> alreadySet = [];
        foreach (string setting in settings)
        {
            var place = new Place($"--set {Problems.Excerpt(setting)}");
            if (setting.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } key, var text])
            {
                problems.Error(place, "a setting is KEY=VALUE, as in --set 'p=[0, 0.5]'.");
                continue;
            }

            string[] path = key.Split('.', Limits.Depth);
            if (!alreadySet.Add(string.Join('.', path.Select(Vocabulary.Meaning))))
            {
                problems.Warn(place,
                    $"{Problems.Excerpt(key)} is set twice, and the last one holds. To sweep it, set a list: [a, b].");
            }

            var value = YamlTree.Read(text, _ => place, problems) ?? new ScalarNode(place, "");
            spec = SetKey(spec, path, value, problems);
        }

        return spec;
    }

    /// <summary>A copy of a node with the value at the end of the path. Maps missing on the way are made.</summary>
    private static Node Set(Node? node, ReadOnlySpan<string> path, Node value, Problems problems)
    {
        if (path.IsEmpty)
        {
            return value;
        }

        return node switch
        {
            ListNode list => SetItem(list, path, value, problems),
            MapNode map => SetKey(map, path, value, problems),
            _ => SetKey(new MapNode(value.Place, []), path, value, problems),
        };
    }

    private static ListNode SetItem(ListNode list, ReadOnlySpan<string> path, Node value, Problems problems)
    {
        if (!int.TryParse(path[0], out int index) || index < 0 || index >= list.Items.Count)
        {
            problems.Error(value.Place,
                $"'{Problems.Excerpt(path[0])}' is no place in a list of {list.Items.Count}. Count its items from 0.");
            return list;
        }

        Node[] items = [.. list.Items];
        items[index] = Set(items[index], path[1..], value, problems);
        return list with { Items = items };
    }

    private static MapNode SetKey(MapNode map, ReadOnlySpan<string> path, Node value, Problems problems)
    {
        string meaning = Vocabulary.Meaning(path[0]);
        bool IsReplaced(MapEntry entry) => Vocabulary.Meaning(entry.Key.Text) == meaning;

        var oldValue = map.Entries.Where(IsReplaced).Select(entry => entry.Value).FirstOrDefault();
        var newValue = Set(oldValue, path[1..], value, problems) with { Place = value.Place };
        var newEntry = new MapEntry(new ScalarNode(value.Place, path[0]), newValue);
        return map with { Entries = [.. map.Entries.Where(entry => !IsReplaced(entry)), newEntry] };
    }
}
