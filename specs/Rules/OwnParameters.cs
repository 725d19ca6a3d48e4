using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>Reads the names under <c>parameters</c>. Each becomes an axis, a key of cases and a column.</summary>
internal static class OwnParameters
{
    private const string Example = "{gamma: 0.01, cost: [0.005, 0.02]}";

    /// <summary>The columns that are no parameter or statistic, and the words of a live page's address.</summary>
    private static readonly string[] Reserved =
        ["point", "t", "status", "precision_met", "replicate", "case", "x", "by", "series", "half_width"];

    private static readonly string[] ColumnEndings = ["", "_se", "_mesh_error"];

    /// <summary>Each parameter with its values as they were typed, or null if there is no telling them.</summary>
    public static List<OwnParameter>? Read(Node node, Problems problems)
    {
        if (node is not MapNode map)
        {
            problems.Error(node.Place, $"parameters cannot be {node.Shown}. Write it as {Example}.");
            return null;
        }

        if (map.Entries.Count > Limits.OwnParameters)
        {
            problems.Error(node.Place,
                $"parameters has {map.Entries.Count:N0} names, past the limit of {Limits.OwnParameters}. Use fewer.");
            return null;
        }

        // One whose name is refused stays in, so that its uses are no further errors.
        List<OwnParameter> own = [];
        foreach (var (key, values) in map.Entries)
        {
            if ((Language.WhyNoName(key.Text) ?? WhyTaken(key.Text, own)) is { } cause)
            {
                problems.Error(key.Place, $"the parameter {key.Shown} {cause}");
            }

            own.Add(new(Parameter.Own(Problems.Excerpt(key.Text), own.Count), values));
        }

        return own;
    }

    /// <summary>A case with what it has under <c>parameters</c> moved up beside its other axes.</summary>
    public static Node Unnest(Node node)
    {
        static bool IsNest(MapEntry entry) =>
            entry.Value is MapNode && Vocabulary.Meaning(entry.Key.Text) == "parameters";

        if (node is not MapNode map || !map.Entries.Any(IsNest))
        {
            return node;
        }

        var entries = map.Entries.SelectMany(entry => IsNest(entry) ? ((MapNode)entry.Value).Entries : [entry]);
        return map with { Entries = [.. entries] };
    }

    /// <summary>Keys ignore case and underscores, and some readers of tables ignore case.</summary>
    private static string? WhyTaken(string name, List<OwnParameter> earlier)
    {
        int key = Vocabulary.Spec.IndexOf(name);
        if (key >= 0)
        {
            string meant = Vocabulary.Spec.Names[key];
            string what = meant == name ? "is a key of the spec" : $"is a spelling of the spec's key {meant}";
            return $"{what}. Set that at the top level, or choose another name.";
        }

        if (IsSameButForCase(CaseLabels.Key))
        {
            return "is a key of cases. Choose another name.";
        }

        if (Language.IsVariable(name))
        {
            return "is a variable of rules. Choose another name.";
        }

        var results = Vocabulary.Statistics.Names.SelectMany(result => ColumnEndings.Select(end => result + end));
        if (Reserved.Concat(results).FirstOrDefault(IsSameButForCase) is { } taken)
        {
            return $"clashes with {taken} in the results' tables or pages. Choose another name.";
        }

        string meaning = Vocabulary.Meaning(name);
        return earlier.Find(other => Vocabulary.Meaning(other.Row.Name) == meaning)?.Row.Name switch
        {
            null => null,
            var other when other == name => "is given twice. Keep one.",
            var other => $"differs from {other} only in case or underscores, which keys ignore. Choose another name.",
        };

        bool IsSameButForCase(string other) => string.Equals(name, other, StringComparison.OrdinalIgnoreCase);
    }
}

/// <summary>A parameter that a spec adds, with its values as they were typed.</summary>
internal sealed record OwnParameter(Parameter Row, Node Values);
