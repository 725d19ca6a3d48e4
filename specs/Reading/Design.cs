using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>What a spec says, as typed values with the defaults filled in.</summary>
internal sealed record Design
{
    public required string Name { get; init; }

    /// <summary>The top level's values by <see cref="Axis"/>; null where there is neither a value nor a default.</summary>
    public required Series?[] Axes { get; init; }

    /// <summary>Each case's own values by <see cref="Axis"/>. Empty for a spec without cases.</summary>
    public required IReadOnlyList<Series?[]> Cases { get; init; }

    /// <summary>What all points share: the road, the blocks of <c>initial</c> if any, the times and the seed.</summary>
    public required Scenario Shared { get; init; }

    public required InitialHeadways? Headways { get; init; }

    public required Replicates Replicates { get; init; }

    /// <summary>Where a top-level key stands, or the spec as a whole if it is not there.</summary>
    public required Func<string, Place> PlaceOf { get; init; }

    /// <summary>The keys that had errors. Some of their values may be missing, so nothing follows from what they lack.</summary>
    public required IReadOnlySet<string> Flawed { get; init; }

    /// <summary>The flawed keys of which nothing could be read. Defaults stand in, so nothing follows from their values either.</summary>
    public required IReadOnlySet<string> Unread { get; init; }

    /// <summary>Each case's axes with the top level's filled in, or the top level's alone.</summary>
    public IEnumerable<Series?[]> Layers =>
        Cases.DefaultIfEmpty(Axes).Select(own => own.Select((series, axis) => series ?? Axes[axis]).ToArray());

    /// <summary>The series that give an axis its values: the cases' own, and the top level's where some case has none.</summary>
    public IEnumerable<Series> SeriesOf(Axis axis)
    {
        var top = Axes[(int)axis];
        foreach (var own in Cases.DefaultIfEmpty(Axes))
        {
            if ((own[(int)axis] ?? top) is { } series)
            {
                top = series == top ? null : top;
                yield return series;
            }
        }
    }

    /// <summary>Whether every case sets the axis, so that the top level's value is never used.</summary>
    public bool IsOverridden(Axis axis) => Cases.Count > 0 && Cases.All(own => own[(int)axis] is not null);

    public bool Sweeps(Axis axis) => SeriesOf(axis).SelectMany(series => series.Values).Distinct().Skip(1).Any();

    public Scenario ScenarioAt(in Coordinates at)
    {
        double density = at.Uses(Axis.Rho) && !double.IsNaN(at[Axis.Rho]) ? at[Axis.Rho] : 0;
        var headways = density > 0 ? Headways ?? InitialHeadways.Around(density) : default;
        return Shared with
        {
            Solver = at.Solver.Name,
            P = at[Axis.P],
            Mu = at[Axis.Mu],
            A = at[Axis.A],
            Nu = at[Axis.Nu],
            Sigma2 = at[Axis.Sigma2],
            Knudsen = at[Axis.Knudsen],
            Density = density,
            Headways = headways,
            Blocks = !at.Uses(Axis.Cells) ? []
                : Shared.Blocks is [] ? [new(Shared.Road.From, Shared.Road.To, density, headways)] : Shared.Blocks,
            Particles = (int)at[Axis.Particles],
            Cells = (int)at[Axis.Cells],
            Scheme = (Scheme)at[Axis.Scheme],
            Closure = (Closure)at[Axis.Closure],
        };
    }
}
