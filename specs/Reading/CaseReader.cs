namespace FtlOrleans.Specs;

/// <summary>Reads <c>cases</c>: a list of maps of axes, or the name of a table with one case a row.</summary>
internal sealed class CaseReader(Fields spec, SeriesReader series, Problems problems)
{
    private const string Example = "{p: 0.5, mu: 1}";

    /// <summary>The cases that have no error, or null if there is none.</summary>
    public List<Series?[]>? Read(Node node, string? folder)
    {
        int errors = problems.Count;
        var items = node switch
        {
            ScalarNode { IsEmpty: false } file => new CaseFile(spec, problems).Read(file, folder),
            ListNode list => list.Items,
            _ => [],
        };
        if (items.Count > Limits.Cases)
        {
            problems.Error(node.Place, $"there are more cases than the limit of {Limits.Cases:N0}. Split the sweep.");
            return null;
        }

        var cases = items.Select(ReadCase).OfType<Series?[]>().ToList();
        if (cases.Count == 0 && problems.Count == errors)
        {
            problems.Error(node.Place,
                $"cases {(node is MapNode ? "cannot be a map" : "is empty")}. Give it a list such as [{Example}], or a CSV file of cases.");
        }

        return cases.Count > 0 ? cases : null;
    }

    private Series?[]? ReadCase(Node node)
    {
        int errors = problems.Count;
        var own = new Series?[Axes.Count];

        // {} is the top level as it stands.
        if (node is not MapNode { Entries.Count: 0 } && Fields.Of(node, Vocabulary.Case, "a case", Example, problems) is { } fields)
        {
            foreach (var axis in Axes.All)
            {
                own[(int)axis] = fields[(int)axis] is { } value ? series.Read(value, axis) : null;
            }
        }

        return problems.Count == errors ? own : null;
    }
}
