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

    public Series? this[Parameter axis] => series[axis.Index];

    /// <summary>How many values an axis has. One that was not given has the one that follows from the others.</summary>
    public int Length(Parameter axis) => this[axis]?.Count ?? 1;

    /// <summary>Whether an axis takes its value from ε, since none was given.</summary>
    public bool FollowsEpsilon(Parameter axis) => axis.FromEpsilon is not null && this[axis] is null;

    /// <summary>These axes, with those that they leave out taken from others.</summary>
    public Axes Over(Axes others) => new(Parameters, axis => this[axis] ?? others[axis]);
}
