using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>
/// The values that the top level of a spec, or one case, gives its parameters. An axis is a parameter with its values.
/// </summary>
internal sealed class Axes
{
    private readonly Series?[] series;

    /// <param name="parameters">The spec's parameters, each at its own index.</param>
    /// <param name="valuesOf">The values of one, or null where it has none.</param>
    public Axes(Parameter[] parameters, Func<Parameter, Series?> valuesOf)
    {
        Parameters = parameters;
        series = [.. parameters.Select(valuesOf)];
    }

    public Parameter[] Parameters { get; }

    /// <summary>What the design calls the case that these axes belong to.</summary>
    public CaseLabels Labels { get; private init; } = CaseLabels.None;

    public Series? this[Parameter axis] => series[axis.Index];

    /// <summary>How many values an axis has. One that was not given has the one that follows from the others.</summary>
    public int Length(Parameter axis) => this[axis]?.Count ?? 1;

    /// <summary>Whether an axis has a distribution.</summary>
    public bool IsUncertain(Parameter axis) => this[axis]?.Uncertain is not null;

    /// <summary>Whether an axis takes its value from ε, since none was given.</summary>
    public bool FollowsEpsilon(Parameter axis) => axis.FromEpsilon is not null && this[axis] is null;

    /// <summary>
    /// Where to report a fault of these axes: at the first of them that was typed, or else where the design puts it.
    /// </summary>
    public Place PlaceOf(Design design, params Parameter[] axes)
    {
        var typed = axes.Select(axis => this[axis]).FirstOrDefault(values => values is { IsTyped: true });
        return typed?.Place ?? design.PlaceOf(axes[0].Name);
    }

    public Axes WithLabels(CaseLabels labels) =>
        labels == Labels ? this : new(Parameters, axis => this[axis]) { Labels = labels };

    /// <summary>These axes, with those that they leave out taken from others.</summary>
    public Axes Over(Axes others) => new(Parameters, axis => this[axis] ?? others[axis]);
}
