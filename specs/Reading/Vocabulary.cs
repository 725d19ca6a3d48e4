using FtlOrleans.Input;
using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>
/// The keys of one kind of map in a spec, or the words of one choice, and the other ways that people write them.
/// </summary>
internal sealed class Vocabulary(params string[] names)
{
    /// <summary>The parameter that each alias is taken as, both with their spelling folded.</summary>
    private static readonly Dictionary<string, string> NamesByAlias = Parameter.All
        .SelectMany(parameter => parameter.Aliases.Select(alias => (Alias: alias, parameter.Name)))
        .ToDictionary(pair => Spelling.Fold(pair.Alias), pair => Spelling.Fold(pair.Name));

    /// <summary>Words that are suggested for, but not taken as, a name.</summary>
    private static readonly (string Word, string Name)[] Synonyms =
    [
        .. Parameter.All.SelectMany(parameter => parameter.Synonyms.Select(word => (word, parameter.Name))),
        ("t", "times"), ("runs", "replicates"), ("repeats", "replicates"), ("blocks", "initial"), ("title", "name"),
        ("start", "from"), ("min", "from"), ("stop", "to"), ("end", "to"), ("max", "to"),
        ("by", "step"), ("num", "count"), ("n", "count"), ("from", "min"), ("to", "max"),
        ("rel_error", "relative_error"), ("tolerance", "relative_error"), ("ring", "periodic"), ("closed", "periodic"),
        ("params", "parameters"), ("gaussian", "normal"), ("norm", "normal"), ("unif", "uniform"),
    ];

    private static readonly string[] ParameterNames = [.. Parameter.All.Select(parameter => parameter.Name)];

    private static readonly Dictionary<Parameter, Vocabulary> WordsOfParameters = Parameter.All
        .Where(parameter => parameter.Words is not null)
        .ToDictionary(parameter => parameter, parameter => new Vocabulary([.. parameter.Words!]));

    private readonly string[] meanings = [.. names.Select(Spelling.Fold)];

    public static Vocabulary Spec { get; } = new(
    [
        "name", .. ParameterNames, "rule", "parameters", "desired_headway", "speed",
        "headway", "initial", "road", "times", "replicates", "seed", "cases", "mesh_check", "samples", "$schema",
    ]);

    /// <summary>The keys of a case in any spec: the parameters, each at its own index.</summary>
    public static Vocabulary Case { get; } = new(ParameterNames);

    public static Vocabulary Range { get; } = new("from", "to", "step", "count", "scale");

    /// <summary>Indexed by <see cref="DistributionShape"/>.</summary>
    public static Vocabulary Shapes { get; } = new("uniform", "log_uniform", "normal");

    public static Vocabulary Distribution { get; } = new([.. Shapes.Names, "min", "max"]);

    public static Vocabulary Road { get; } = new("from", "to", "boundary");

    public static Vocabulary Block { get; } = new("from", "to", "rho", "headway", "speed");

    public static Vocabulary Rule { get; } = new("state", "let", "next", "speed", "outside");

    public static Vocabulary Headway { get; } = new("min", "max");

    public static Vocabulary Precision { get; } = new("statistic", "relative_error", "min", "max");

    public static Vocabulary Scales { get; } = new("linear", "log");

    public static Vocabulary HeadwayLaws { get; } = new("equilibrium");

    public static Vocabulary Statistics { get; } =
        new([.. Statistic.All.Select(statistic => statistic.Name), .. Effect.All.Select(effect => effect.Column)]);

    /// <summary>Indexed by <see cref="Boundary"/>.</summary>
    public static Vocabulary Boundaries { get; } = new("periodic", "open");

    /// <summary>Indexed by <see cref="RuleState"/>.</summary>
    public static Vocabulary States { get; } = new("headway", "speed");

    /// <summary>Indexed by <see cref="Outside"/>.</summary>
    public static Vocabulary Outsides { get; } = new("fail", "discard");

    public IReadOnlyList<string> Names => names;

    /// <summary>The keys of a case in a spec with these parameters, its own among them.</summary>
    public static Vocabulary CaseOf(Parameter[] parameters) => new([.. parameters.Select(row => row.Name)]);

    /// <summary>The words that a parameter takes.</summary>
    public static Vocabulary WordsOf(Parameter parameter) => WordsOfParameters[parameter];

    /// <summary>A text that is equal for all spellings of one name.</summary>
    public static string Meaning(string typed)
    {
        string folded = Spelling.Fold(typed);
        return NamesByAlias.GetValueOrDefault(folded, folded);
    }

    /// <summary>Whether any map of a spec has this key.</summary>
    public static bool IsKey(string typed) =>
        Spec.Contains(typed) || Range.Contains(typed) || Road.Contains(typed) || Precision.Contains(typed)
        || Rule.Contains(typed) || Shapes.Contains(typed);

    /// <summary>Whether something typed is one of the names, in any of its spellings.</summary>
    public bool Contains(string typed) => IndexOf(typed) >= 0;

    /// <summary>The index of the name meant, or −1.</summary>
    public int IndexOf(string typed)
    {
        int exact = Array.IndexOf(names, typed);
        return exact >= 0 ? exact : Array.IndexOf(meanings, Meaning(typed));
    }

    /// <summary>The name that was probably meant by something that is none of them, or null.</summary>
    public string? Nearest(string typed)
    {
        var namesBySynonym = Synonyms
            .Where(synonym => names.Contains(synonym.Name))
            .DistinctBy(synonym => synonym.Word)
            .ToDictionary();
        string? nearest = Spelling.Nearest(typed, [.. names, .. namesBySynonym.Keys]);
        return nearest is null ? null : namesBySynonym.GetValueOrDefault(nearest, nearest);
    }

    /// <summary>The way out for something that is none of the names.</summary>
    public string Advice(string typed)
    {
        if (Nearest(typed) is { } meant)
        {
            return $"Did you mean {meant}?";
        }

        // $schema is there for editors, and is no advice to a person.
        string[] offered = [.. names.Where(name => !name.StartsWith('$'))];
        return $"Use {Spelling.Join(offered, "or")}.";
    }
}
