using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>What a spec says, as typed values with the defaults filled in.</summary>
internal sealed record Design
{
    private const int DefaultSamples = 1024;

    public required string Name { get; init; }

    /// <summary>The top level's values. An axis that has neither a value nor a default is left out.</summary>
    public required Axes TopLevel { get; init; }

    /// <summary>Each case's own values. Empty for a spec without cases.</summary>
    public required IReadOnlyList<Axes> Cases { get; init; }

    /// <summary>
    /// What all points share: the rule, the desired headway, the road, any blocks of <c>initial</c>, the times and the
    /// seed.
    /// </summary>
    public required Scenario Shared { get; init; }

    /// <summary>The spec's own rule with its expressions, or null.</summary>
    public required WrittenRule? Rule { get; init; }

    /// <summary>The expression of the spec's own desired headway, or null.</summary>
    public required string? DesiredHeadway { get; init; }

    /// <summary>The top level's start: its headways, or under a rule whose state is the speed, its speeds.</summary>
    public required InitialHeadways? Headways { get; init; }

    public required Replicates Replicates { get; init; }

    public required bool ChecksMesh { get; init; }

    /// <summary>The value of <c>samples</c>, if there is one.</summary>
    public required int? GivenSamples { get; init; }

    /// <summary>Where a top-level key stands, or the spec as a whole if it is not there.</summary>
    public required Func<string, Place> PlaceOf { get; init; }

    /// <summary>The keys that had errors. Some values may be missing, so nothing follows from what they lack.</summary>
    public required IReadOnlySet<string> Flawed { get; init; }

    /// <summary>The flawed keys of which nothing could be read. Nothing follows from the defaults put in.</summary>
    public required IReadOnlySet<string> Unread { get; init; }

    /// <summary>Every parameter of this spec, each at its own index.</summary>
    public Parameter[] Parameters => TopLevel.Parameters;

    public bool HasInitial => Shared.Blocks.Length > 0;

    /// <summary>The axes that have a distribution, in their order.</summary>
    public UncertainInput[] UncertainInputs =>
        field ??= [.. Parameters.Select(axis => TopLevel[axis]?.Uncertain).OfType<UncertainInput>()];

    public bool IsSampled => UncertainInputs.Length > 0;

    public int Samples => GivenSamples ?? DefaultSamples;

    /// <summary>Each case's axes with the top level's filled in, or the top level's alone.</summary>
    public IEnumerable<Axes> FilledCases => Cases.Count == 0 ? [TopLevel] : Cases.Select(own => own.Over(TopLevel));

    /// <summary>What gives an axis its values: the cases' own, and the top level's where a case has none.</summary>
    public IEnumerable<Series> SeriesOf(Parameter axis) =>
        Cases.DefaultIfEmpty(TopLevel).Select(own => own[axis] ?? TopLevel[axis]).OfType<Series>().Distinct();

    /// <summary>An axis' distinct values, in the order in which they first appear.</summary>
    public IEnumerable<double> ValuesOf(Parameter axis) =>
        SeriesOf(axis).SelectMany(series => series.Values).Distinct();

    public bool Sweeps(Parameter axis) => TopLevel.IsUncertain(axis) || ValuesOf(axis).Skip(1).Any();

    /// <summary>Whether every case sets the axis, so that the top level's value is never used.</summary>
    public bool IsOverridden(Parameter axis) => Cases.Count > 0 && Cases.All(own => own[axis] is not null);

    /// <summary>Whether a parameter shows in the resolved spec and the summary.</summary>
    public bool Writes(Parameter axis) => axis.IsAlwaysWritten || ValuesOf(axis).Any(value => value != axis.Default);

    public Scenario ScenarioAt(Coordinates at)
    {
        bool hasDensity = at.Uses(Parameter.Rho) && !double.IsNaN(at[Parameter.Rho]);
        double? density = hasDensity ? at[Parameter.Rho] : null;
        double[] values = at.CopyValues();
        values[Parameter.Rho.Index] = density ?? 0;
        var scenario = Started(values, at.Uses(Parameter.Cells), density);
        if (at.Seed is { } seed)
        {
            scenario = scenario with { Seed = (ulong)seed };
        }

        return scenario.DesiredHeadway is null ? scenario : scenario.WithDefaultStarts();
    }

    /// <summary>A scenario with its start. The density is null where the point takes none from rho.</summary>
    public Scenario Started(double[] values, bool hasRoad, double? density)
    {
        var headways = density is { } given ? Headways ?? StartReader.DefaultOf(Shared, given) : default;
        Block[] blocks = [];
        if (hasRoad)
        {
            blocks = HasInitial ? Shared.Blocks : [new(Shared.Road.From, Shared.Road.To, density ?? 0, headways)];
        }

        return Shared with { Values = values, Headways = headways, Blocks = blocks };
    }
}
