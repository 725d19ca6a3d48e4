using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>Reads <c>cases</c>: a list of maps of axes, or the name of a table with one case a row.</summary>
internal sealed class CaseReader(Fields spec, Parameter[] parameters, SeriesReader series, Problems problems)
{
    private const string Example = "{p: 0.5, mu: 1}";

    /// <summary>The cases that have no error, or null if there is none.</summary>
    public List<Axes>? Read(Node node, string? folder)
    {
        int errors = problems.Count;
        var items = node switch
        {
            ScalarNode { IsEmpty: false } file => new CaseFile(spec, parameters, problems).Read(file, folder),
            ListNode list => list.Items,
            _ => [],
        };
        if (items.Count > Limits.Cases)
        {
            problems.Error(node.Place, $"there are more cases than the limit of {Limits.Cases:N0}. Split the sweep.");
            return null;
        }

        var cases = items.Select(ReadCase).OfType<Axes>().ToList();
        if (cases.Count == 0 && problems.Count == errors)
        {
            problems.Error(node.Place,
                $"cases {(node is MapNode ? "cannot be a map" : "is empty")}. Give it a list such as [{Example}], or a CSV file of cases.");
        }

        return cases.Count > 0 ? cases : null;
    }

    private Axes? ReadCase(Node node)
    {
        int errors = problems.Count;

        // {} is the top level as it stands.
        bool isEmpty = node is MapNode { Entries.Count: 0 };
        var fields = isEmpty ? null : Fields.Of(node, Vocabulary.Case, "a case", Example, problems);
        var own = new Axes(parameters, axis => fields?[axis.Index] is { } value ? series.Read(value, axis) : null);
        return problems.Count == errors ? own : null;
    }
}
