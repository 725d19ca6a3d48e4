using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>Reads <c>cases</c>: a list of maps of axes, or the name of a table with one case a row.</summary>
internal sealed class CaseReader(Fields topLevel, Parameter[] parameters, SeriesReader series, Problems problems)
{
    private const string Example = "{p: 0.5, mu: 1}";

    private readonly Vocabulary keys = Vocabulary.CaseOf(parameters);

    /// <summary>The cases that have no error, or null if there is none.</summary>
    public List<Axes>? Read(Node node, string? folder)
    {
        int errorsBefore = problems.Count;
        var items = node switch
        {
            ScalarNode { IsEmpty: false } file => ReadFile(new CaseSource(file), folder),
            MapNode map when CaseSource.IsMeantBy(map) => ReadFile(CaseSource.Read(map, problems), folder),
            ListNode list => list.Items,
            _ => [],
        };
        if (items.Count > Limits.Cases)
        {
            problems.Error(node.Place, $"there are more cases than the limit of {Limits.Cases:N0}. Split the sweep.");
            return null;
        }

        var cases = items.Select(ReadLabelledCase).OfType<Axes>().ToList();
        if (cases.Count > 0)
        {
            return cases;
        }

        if (problems.Count == errorsBefore)
        {
            string fault = node is MapNode map && !CaseSource.IsMeantBy(map) ? "cannot be a map" : "is empty";
            problems.Error(node.Place, $"cases {fault}. Give it a list such as [{Example}], or a CSV file of cases.");
        }

        return null;
    }

    private List<Node> ReadFile(CaseSource? source, string? folder) =>
        source is null ? [] : new CaseFile(topLevel, parameters, problems).Read(source, folder);

    private Axes? ReadLabelledCase(Node node)
    {
        var (labels, rest) = CaseLabels.TakeFrom(node, problems);
        return ReadCase(rest)?.WithLabels(labels);
    }

    private Axes? ReadCase(Node node)
    {
        // The case {} is the top level as it stands.
        if (node is MapNode { Entries.Count: 0 })
        {
            return new Axes(parameters, _ => null);
        }

        int errorsBefore = problems.Count;
        if (Fields.Of(OwnParameters.Unnest(node), keys, "a case", Example, problems) is not { } fields)
        {
            return null;
        }

        var axes = new Axes(parameters, axis => fields[axis.Index] is { } value ? series.Read(value, axis) : null);
        return problems.Count == errorsBefore ? axes : null;
    }
}
