using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>Gives a spec's keys their meaning, one by one. What is wrong only in combination is for <see cref="GridCheck"/>.</summary>
internal sealed class DesignReader(MapNode spec, Problems problems)
{
    private static readonly Scenario Usual = new();
    private static readonly Replicates UsualReplicates = new(4, 4);

    private readonly Fields fields = new(spec, Vocabulary.Spec, "the spec", problems);
    private readonly SeriesReader series = new(problems);
    private readonly HashSet<string> flawed = [], unread = [];

    /// <summary>Reads the spec. A file of cases is looked for in the folder, and refused if there is none.</summary>
    public Design Read(string usualName, string? folder)
    {
        // A misspelt key is one that could not be read, not one that was left out.
        unread.UnionWith(spec.Entries.Where(entry => Vocabulary.Spec.IndexOf(entry.Key.Text) < 0)
            .Select(entry => Vocabulary.Spec.Nearest(entry.Key.Text.Split(':', '=')[0])).OfType<string>()
            .Where(key => fields[key] is null));
        var road = Read("road", node => RoadReader.ReadRoad(node, Usual.Road, problems)) ?? Usual.Road;
        var headways = Read("headway", node => RoadReader.ReadHeadways(node, problems));
        var places = Vocabulary.Spec.Names.ToDictionary(key => key, key => fields[key]?.Place ?? new(spec.Place.Source));
        Parameter[] parameters = [.. Parameter.All];
        return new()
        {
            Name = Read("name", ReadName) ?? usualName,
            TopLevel = new(parameters, ReadAxis),
            Cases = Read("cases", node => new CaseReader(fields, parameters, series, problems).Read(node, folder)) ?? [],
            Shared = Usual with
            {
                Road = road,
                Blocks = Read("initial", node => RoadReader.ReadBlocks(node, unread.Contains("road") ? null : road, headways, problems))
                    ?? [],
                Times = Read("times", ReadTimes) ?? Usual.Times,
                Seed = Read("seed", ReadSeed) ?? Usual.Seed,
            },
            Headways = headways,
            Replicates = Read("replicates", ReadReplicates) ?? UsualReplicates,
            PlaceOf = key => places[key],
            Flawed = flawed.Union(unread).ToHashSet(),
            Unread = unread,
        };
    }

    private T? Read<T>(string key, Func<Node, T?> read)
    {
        if (fields[key] is not { } node)
        {
            return default;
        }

        int errors = problems.Count;
        var value = read(node);
        if (problems.Count > errors)
        {
            flawed.Add(key);
        }

        if (value is null)
        {
            unread.Add(key);
        }

        return value;
    }

    private Series? ReadAxis(Parameter axis)
    {
        var given = Read(axis.Name, node => series.Read(node, axis));
        return given is null && axis.Default is { } usual ? new(default, [usual]) : given;
    }

    private string? ReadName(Node node)
    {
        if (node is ScalarNode { IsEmpty: false } scalar && scalar.Text.Trim() is { Length: <= Limits.NameLength } name)
        {
            // Half a surrogate pair has no UTF-8, and becomes U+FFFD.
            return string.Concat(name.EnumerateRunes());
        }

        problems.Error(node.Place, node switch
        {
            ScalarNode { IsEmpty: true } => "name is empty. Give it some text, or remove it.",
            ScalarNode => $"name is longer than the limit of {Limits.NameLength} characters.",
            _ => $"name must be text, not {node.Shown}. Put it in quotes.",
        });
        return null;
    }

    private double[]? ReadTimes(Node node) =>
        series.Read(node, new Quantity("times", ValueRange.PositiveOrZero), Limits.Times)?.Values.Order().ToArray();

    private ulong? ReadSeed(Node node)
    {
        if (node is ScalarNode scalar && TypedNumber.ParseWhole(scalar.Text) is { } seed)
        {
            return seed;
        }

        problems.Error(node.Place, $"seed must be one whole number from 0 to {ulong.MaxValue}, not {node.Shown}."
            + (node is ScalarNode ? "" : " For more runs of each point, raise replicates."));
        return null;
    }

    private Replicates? ReadReplicates(Node node)
    {
        if (node is not MapNode)
        {
            return Quantity.Count("replicates", 1, Limits.Replicates).Read(node, problems) is { } count
                ? new((int)count, (int)count) : null;
        }

        int errors = problems.Count;
        var precision = Fields.Of(node, Vocabulary.Precision, "replicates", "a count, or as {relative_error: 0.01}", problems);
        int? statistic = Vocabulary.Statistics.Read(precision?["statistic"], "statistic", problems);
        double? error = new Quantity("relative_error", new(ValueRange.Smallest, 1)).Read(precision?.Required("relative_error"), problems);

        // An interval needs two replicates.
        int? min = (int?)Quantity.Count("replicates min", 2, Limits.Replicates).Read(precision?["min"], problems);
        int? max = (int?)Quantity.Count("replicates max", 2, Limits.Replicates).Read(precision?["max"], problems);
        if (min > max)
        {
            problems.Error(node.Place, $"replicates min {min} is above its max {max}. Swap them.");
        }

        string column = statistic is { } index ? Vocabulary.Statistics.Names[index] : Statistic.SpeedVariance.Name;
        return problems.Count > errors
            ? null : new(min ?? Math.Min(4, max ?? 4), max ?? Math.Max(256, min ?? 0), new(column, error!.Value));
    }
}
