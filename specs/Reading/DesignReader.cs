using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>
/// Gives a spec's keys their meaning, one by one. What is wrong only in combination is for <see cref="GridCheck"/>.
/// </summary>
internal sealed class DesignReader(MapNode spec, Problems problems)
{
    private static readonly Scenario Defaults = new();
    private static readonly Quantity Time = new("times", ValueRange.PositiveOrZero);
    private static readonly Quantity Samples = Quantity.Count("samples", 2, Limits.Samples);

    private readonly Fields fields = new(spec, Vocabulary.Spec, "the spec", problems);
    private readonly SeriesReader series = new(problems);

    /// <summary>The keys that had errors.</summary>
    private readonly HashSet<string> flawed = [];

    /// <summary>The keys that were given, but of which nothing could be read.</summary>
    private readonly HashSet<string> unread = [];

    /// <summary>Reads the spec. The files that it names are looked for in the folder, or refused with none.</summary>
    public Design Read(string defaultName, string? folder)
    {
        MarkMisspeltKeysUnread();
        var own = ReadKey("parameters", node => OwnParameters.Read(node, problems)) ?? [];
        Parameter[] ownRows = [.. own.Select(parameter => parameter.Row)];
        Parameter[] parameters = [.. Parameter.All, .. ownRows];
        var rule = ReadFormulas("rule", node => ReadRule(node, ownRows, folder));
        var desired = ReadFormulas("desired_headway", node => DesiredHeadwayReader.Read(node, ownRows, problems));
        var model = Defaults with { Rule = rule?.Rule, DesiredHeadway = desired?.Formula };

        var start = new StartReader(model, isRuleUnread: unread.Contains("rule"), problems);
        var caseReader = new CaseReader(fields, parameters, series, problems);
        var roadReader = new RoadReader(start, problems);

        var road = ReadKey("road", node => roadReader.ReadRoad(node, Defaults.Road)) ?? Defaults.Road;
        var knownRoad = unread.Contains("road") ? null : road;
        var headways = start.Read(fields);
        string name = ReadKey("name", ReadName) ?? defaultName;
        var topLevel = new Axes(parameters, axis => axis.IsOwn ? ReadOwnAxis(axis, own) : ReadAxis(axis));
        var cases = ReadKey("cases", node => caseReader.Read(node, folder)) ?? [];
        var blocks = ReadKey("initial", node => roadReader.ReadBlocks(node, knownRoad, headways)) ?? [];
        double[] times = ReadKey("times", ReadTimes) ?? Defaults.Times;
        ulong seed = ReadKey("seed", ReadSeed) ?? Defaults.Seed;
        var replicates = ReadKey("replicates", node => ReplicatesReader.Read(node, problems));
        bool checksMesh = ReadKey("mesh_check", node => WordReader.ReadFlag(node, "mesh_check", problems)) ?? false;
        int? samples = (int?)ReadKey("samples", node => Samples.Read(node, problems));

        var places = Vocabulary.Spec.Names.ToDictionary(key => key, PlaceOf);
        return new Design
        {
            Name = name,
            TopLevel = topLevel,
            Cases = cases,
            Shared = model with { Road = road, Blocks = blocks, Times = times, Seed = seed },
            Rule = rule,
            DesiredHeadway = desired?.Text,
            Headways = headways,
            Replicates = replicates ?? ReplicatesReader.Default,
            ChecksMesh = checksMesh,
            GivenSamples = samples,
            PlaceOf = key => places[key],
            Flawed = flawed.Union(unread).ToHashSet(),
            Unread = unread,
        };
    }

    /// <summary>A misspelt key counts as one that could not be read, not as one that was left out.</summary>
    private void MarkMisspeltKeysUnread()
    {
        foreach (var entry in spec.Entries.Where(entry => !Vocabulary.Spec.Contains(entry.Key.Text)))
        {
            // Where the space after the colon is missing, the value is part of the key.
            string typed = entry.Key.Text.Split(':', '=')[0];
            if (Vocabulary.Spec.Nearest(typed) is { } meant && fields[meant] is null)
            {
                unread.Add(meant);
            }
        }
    }

    private Place PlaceOf(string key) => fields[key]?.Place ?? new Place(spec.Place.Source);

    /// <summary>Reads a top-level key if it is there, and notes whether it is flawed or unread.</summary>
    private T? ReadKey<T>(string key, Func<Node, T?> read)
    {
        if (fields[key] is not { } node)
        {
            return default;
        }

        int errorsBefore = problems.Count;
        var value = read(node);
        if (problems.Count > errorsBefore)
        {
            flawed.Add(key);
        }

        if (value is null)
        {
            unread.Add(key);
        }

        return value;
    }

    /// <summary>Reads a key with expressions, unless the names that they may use could not be read.</summary>
    private T? ReadFormulas<T>(string key, Func<Node, T?> read) =>
        ReadKey(key, node => unread.Contains("parameters") ? default : read(node));

    private WrittenRule? ReadRule(Node node, Parameter[] own, string? folder) =>
        new RuleFile(folder, problems).Open(node) is { } map ? new RuleReader(own, problems).Read(map) : null;

    private Series? ReadOwnAxis(Parameter axis, List<OwnParameter> own)
    {
        var values = series.ReadTopLevel(own.Single(parameter => parameter.Row == axis).Values, axis);
        if (values is null)
        {
            unread.Add("parameters");
        }

        return values;
    }

    private Series? ReadAxis(Parameter axis)
    {
        var given = ReadKey(axis.Name, node => series.ReadTopLevel(node, axis));
        if (given is null && axis.Default is { } defaultValue)
        {
            return new Series(default(Place), [defaultValue]);
        }

        return given;
    }

    private string? ReadName(Node node)
    {
        if (node is not ScalarNode scalar)
        {
            problems.Error(node.Place, $"name must be text, not {node.Shown}. Put it in quotes.");
            return null;
        }

        if (scalar.IsEmpty)
        {
            problems.Error(node.Place, "name is empty. Give it some text, or remove it.");
            return null;
        }

        string name = scalar.Text.Trim();
        if (name.Length > Limits.NameLength)
        {
            problems.Error(node.Place, $"name is longer than the limit of {Limits.NameLength} characters.");
            return null;
        }

        // Half a surrogate pair has no UTF-8, and becomes U+FFFD.
        return string.Concat(name.EnumerateRunes());
    }

    private double[]? ReadTimes(Node node) => series.Read(node, Time, Limits.Times)?.Values.Order().ToArray();

    private ulong? ReadSeed(Node node)
    {
        if (node is ScalarNode scalar && TypedNumber.ParseWhole(scalar.Text) is { } seed)
        {
            return seed;
        }

        string hint = node is ScalarNode ? "" : " For more runs of each point, raise replicates.";
        problems.Error(node.Place,
            $"seed must be one whole number from 0 to {ulong.MaxValue}, not {node.Shown}.{hint}");
        return null;
    }
}
