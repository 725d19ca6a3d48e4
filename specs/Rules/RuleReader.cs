using FtlOrleans.Input;
using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>Reads the map under <c>rule</c>.</summary>
internal sealed class RuleReader(IReadOnlyList<Parameter> own, Problems problems)
{
    public const string Example = "{state: speed, next: 0.5 * (v + v_lead)}";

    private const string DefaultSpeed = "s / (a + s)";

    private static readonly Operation[] OfAnInteraction =
        [Operation.Leader, Operation.Theta, Operation.Eta, Operation.Uniform];

    private readonly List<Let> lets = [];

    /// <summary>The rule, or null after an error.</summary>
    public WrittenRule? Read(Node node)
    {
        int errorsBefore = problems.Count;
        if (Fields.Of(node, Vocabulary.Rule, "rule", Example, problems) is not { } fields)
        {
            return null;
        }

        var state = (RuleState)(Vocabulary.States.ReadWord(fields["state"], "state", problems) ?? 0);
        var outside = (Outside)(Vocabulary.Outsides.ReadWord(fields["outside"], "outside", problems) ?? 0);
        if (LetEntries(fields["let"]) is not { } entries)
        {
            return null;
        }

        var scope = new Scope(state, own, problems) { Lets = entries.Select(entry => entry.Key.Text).ToHashSet() };
        foreach (var entry in entries)
        {
            ReadLet(entry, scope);
        }

        var next = fields.Required("next") is { } given ? scope.Read(given, "next") : null;
        var speed = ReadSpeed(fields["speed"], state, scope);
        if (next is null || problems.Count > errorsBefore)
        {
            return null;
        }

        WarnOfUnusedLets([.. next.Lets, .. speed?.Lets ?? Enumerable.Empty<string>()]);
        if (speed is not null && scope.IsSame(speed, DefaultSpeed))
        {
            speed = null;
        }

        var nextFormula = scope.Build(next, fields["next"]!.Place, "next");
        var speedFormula = speed is null ? null : BuildSpeed(speed, fields["speed"]!.Place, scope);
        if (problems.Count > errorsBefore)
        {
            return null;
        }

        var texts = lets.ConvertAll(let => KeyValuePair.Create(let.Name.Text, let.Value!.Text));
        return new(new Rule(state, nextFormula!, speedFormula, outside), texts, next.Text, speed?.Text);
    }

    /// <summary>The lets as they were typed, or null after an error.</summary>
    private IReadOnlyList<MapEntry>? LetEntries(Node? node)
    {
        switch (node)
        {
            case null:
                return [];
            case MapNode { Entries.Count: <= Limits.Lets } map:
                return map.Entries;
            case MapNode map:
                problems.Error(node.Place,
                    $"let has {map.Entries.Count:N0} names, past the limit of {Limits.Lets}. Use fewer.");
                return null;
            default:
                problems.Error(node.Place, $"let cannot be {node.Shown}. Write it as {{gap: s_lead - s}}.");
                return null;
        }
    }

    private void ReadLet(MapEntry entry, Scope scope)
    {
        var (name, node) = entry;
        var value = scope.Read(node, $"let {Problems.Excerpt(name.Text)}");
        if ((Language.WhyNoName(name.Text) ?? WhyTaken(name.Text, scope)) is { } cause)
        {
            problems.Error(name.Place, $"the let {name.Shown} {cause}");
        }

        scope.Define(name.Text, value);
        lets.Add(new(name, value));
    }

    private string? WhyTaken(string name, Scope scope)
    {
        if (lets.Exists(let => let.Name.Text == name))
        {
            return "is given twice. Keep one, or rename it.";
        }

        if (!scope.Has(name))
        {
            return null;
        }

        return $"would hide the {(Language.IsVariable(name) ? "variable" : "parameter")} of that name. Choose another.";
    }

    private BoundExpression? ReadSpeed(Node? node, RuleState state, Scope scope)
    {
        if (node is null)
        {
            return null;
        }

        if (state == RuleState.Speed)
        {
            problems.Error(node.Place,
                "a rule's speed gives the speed of a headway, but this rule's state is the speed. Remove it. "
                + "The speeds at the start go under speed at the top level.");
            return null;
        }

        return scope.Read(node, "speed");
    }

    private Formula? BuildSpeed(BoundExpression speed, Place place, Scope scope)
    {
        var formula = scope.Build(speed, place, "speed");
        string[] barred =
        [
            .. Language.Variables(RuleState.Headway)
                .Where(variable => OfAnInteraction.Contains(variable.Value) && formula?.Uses(variable.Value) == true)
                .Select(variable => variable.Key),
        ];
        if (barred.Length > 0)
        {
            problems.Error(place,
                $"the rule's speed depends on {Spelling.Join(barred, "and")}, which only an interaction has. "
                + "Use s, rho, s_d and parameters.");
        }

        return formula;
    }

    /// <summary>Goes from the last let to the first, since a let is used only by those after it.</summary>
    private void WarnOfUnusedLets(HashSet<string> used)
    {
        foreach (var (name, value) in Enumerable.Reverse(lets))
        {
            if (used.Contains(name.Text))
            {
                used.UnionWith(value!.Lets);
            }
            else
            {
                problems.Warn(name.Place, $"the let {name.Text} is unused: the rule does not depend on it.");
            }
        }
    }

    /// <summary>A let, whose value is null if it could not be read.</summary>
    private sealed record Let(ScalarNode Name, BoundExpression? Value);
}
