namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// A number that every run gives at every output time. Stored results, columns, standard errors, precision on demand
/// and plots all follow from these rows, which stand in Statistic.Table.cs.
/// </summary>
public sealed partial class Statistic
{
    /// <summary>Its column in the tables, and its name in a spec's <c>replicates</c>.</summary>
    public required string Name { get; init; }

    /// <summary>One phrase, as the manual's table of statistics gives it.</summary>
    public required string Meaning { get; init; }

    /// <summary>What plots call it.</summary>
    public string Label
    {
        get => field ?? Name.Replace('_', ' ');
        init;
    }

    /// <summary>Its place in <see cref="Observation.Statistics"/>, and so in stored runs.</summary>
    public int Index { get; private set; }

    /// <summary>Whether it is undefined unless vehicles can enter and leave the road.</summary>
    public bool NeedsOpenRoad { get; init; }

    /// <summary>The parameter that a spec must set to get this column, or null if every sweep has it.</summary>
    public Parameter? ShownWith { get; init; }

    /// <summary>Whether only a sweep whose rule has <see cref="Outside.Discard"/> gets this column.</summary>
    public bool NeedsDiscard { get; init; }

    /// <summary>How it is observed where there is no road. The moments' weight is the density.</summary>
    public Func<Moments, double> InUniformTraffic { get; init; } = _ => double.NaN;

    /// <summary>How it is merged from the cells of a road.</summary>
    public Func<RoadMoments, double> OnRoad { get; init; } = _ => double.NaN;

    /// <summary>In place of those two: how it follows from totals that only some particle runs keep.</summary>
    public Func<ParticleTotals, double>? OfParticles { get; init; }

    public static Statistic? Named(string? name) => Rows.Find(statistic => statistic.Name == name);

    public override string ToString() => Name;
}
