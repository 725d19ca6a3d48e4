namespace FtlOrleans.Specs;

/// <summary>
/// Applies each <c>--set KEY=VALUE</c> to a spec before it is checked, so that a setting is read as the file is.
/// A key with dots reaches into maps and lists, as in <c>initial.0.rho=0.4</c>.
/// </summary>
internal static class Overrides
{
    public static MapNode Apply(MapNode spec, IReadOnlyList<string> settings, RuleFile ruleFile, Problems problems)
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
            if (IsOwnParameter(path[0], spec))
            {
                path = ["parameters", .. path];
            }
            else if (path.Length > 1 && RuleFile.IsRule(path[0]))
            {
                spec = ruleFile.WriteInto(spec);
            }

            if (!alreadySet.Add(string.Join('.', path.Select((_, level) => MeaningAt(path, level)))))
            {
                problems.Warn(place,
                    $"{Problems.Excerpt(key)} is set twice, and the last one holds. To sweep it, set a list: [a, b].");
            }

            var value = YamlTree.Read(new Document(text, _ => place), problems) ?? new ScalarNode(place, "");
            spec = SetKey(spec, path, level: 0, value, problems);
        }

        return spec;
    }

    /// <summary>Whether a key is one of those under <c>parameters</c>, which can be set as any other axis is.</summary>
    private static bool IsOwnParameter(string key, MapNode spec)
    {
        static IEnumerable<Node> ValuesOf(Node node, string name) => node is MapNode map
            ? map.Entries.Where(entry => Vocabulary.Meaning(entry.Key.Text) == Vocabulary.Meaning(name))
                .Select(entry => entry.Value)
            : [];

        return !Vocabulary.Spec.Contains(key) && ValuesOf(spec, "parameters").Any(own => ValuesOf(own, key).Any());
    }

    private static string MeaningAt(string[] path, int level) => Meaning(path[level], path, level);

    /// <summary>A text that is equal for all spellings of a key at a level of a path. A let has only one.</summary>
    private static string Meaning(string key, string[] path, int level)
    {
        bool isLet = level == 2 && RuleFile.IsRule(path[0]) && Vocabulary.Meaning(path[1]) == "let";
        return isLet ? key : Vocabulary.Meaning(key);
    }

    /// <summary>A copy of a node with the value at the end of the path. Maps missing on the way are made.</summary>
    private static Node Set(Node? node, string[] path, int level, Node value, Problems problems)
    {
        if (level == path.Length)
        {
            return value;
        }

        return node switch
        {
            ListNode list => SetItem(list, path, level, value, problems),
            MapNode map => SetKey(map, path, level, value, problems),
            _ => SetKey(new MapNode(value.Place, []), path, level, value, problems),
        };
    }

    private static ListNode SetItem(ListNode list, string[] path, int level, Node value, Problems problems)
    {
        if (!int.TryParse(path[level], out int index) || index < 0 || index >= list.Items.Count)
        {
            problems.Error(value.Place,
                $"'{Problems.Excerpt(path[level])}' is no place in a list of {list.Items.Count}. "
                + "Count its items from 0.");
            return list;
        }

        Node[] items = [.. list.Items];
        items[index] = Set(items[index], path, level + 1, value, problems);
        return list with { Items = items };
    }

    private static MapNode SetKey(MapNode map, string[] path, int level, Node value, Problems problems)
    {
        string meaning = MeaningAt(path, level);
        bool IsReplaced(MapEntry entry) => Meaning(entry.Key.Text, path, level) == meaning;

        // A key keeps its spelling and its position, which matter under let and parameters.
        List<MapEntry> entries = [.. map.Entries];
        int position = entries.FindIndex(IsReplaced);
        MapEntry? old = position >= 0 ? entries[position] : null;
        var key = new ScalarNode(value.Place, old?.Key.Text ?? path[level]);
        var newValue = Set(old?.Value, path, level + 1, value, problems) with { Place = value.Place };
        entries.RemoveAll(IsReplaced);
        entries.Insert(position >= 0 ? position : entries.Count, new(key, newValue));
        return map with { Entries = entries };
    }
}
