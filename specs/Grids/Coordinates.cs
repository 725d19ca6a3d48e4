using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>A point's resolved value on every axis, and which of the axes it uses.</summary>
public readonly struct Coordinates
{
    private readonly Branch branch;
    private readonly double[] values;

    internal Coordinates(Branch branch, double[] values)
    {
        this.branch = branch;
        this.values = values;
    }

    /// <summary>The seed of a sample's noise, in place of the spec's.</summary>
    internal int? Seed { get; init; }

    internal Branch Branch => branch;

    /// <summary>NaN on an axis that has no value.</summary>
    public double this[Parameter axis] => values[axis.Index];

    public bool Uses(Parameter axis) => branch.Uses(axis);

    internal double[] CopyValues() => [.. values];

    /// <summary>The same point with p = 0.</summary>
    internal Coordinates Unassisted() => With(Parameter.P, 0);

    internal Coordinates With(Parameter axis, double value)
    {
        double[] changed = CopyValues();
        changed[axis.Index] = value;
        return new(branch, changed) { Seed = Seed };
    }

    /// <summary>The same point with an input at one of its quantiles, and with whatever follows from that.</summary>
    internal Coordinates Drawn(UncertainInput input, double share)
    {
        var drawn = With(input.Axis, input.Distribution.Quantile(share));
        if (input.Axis == Parameter.Epsilon)
        {
            foreach (var axis in branch.Parameters.Where(branch.FollowsEpsilon))
            {
                drawn.values[axis.Index] = axis.FromEpsilon!(drawn[Parameter.Epsilon]);
            }
        }

        return drawn;
    }

    /// <summary>The values as the tables show them.</summary>
    internal AxisValue[] Show()
    {
        var shown = new AxisValue[values.Length];
        foreach (var axis in branch.Parameters)
        {
            shown[axis.Index] = branch.Shows(axis) ? AxisValue.Of(axis, this[axis]) : default;
        }

        return shown;
    }

    /// <summary>Whether two points of one spec have the same <see cref="PointKey"/>.</summary>
    internal bool IsSamePoint(Coordinates other)
    {
        foreach (var axis in branch.Parameters)
        {
            if (IsInKey(axis) && this[axis] != other[axis])
            {
                return false;
            }
        }

        return Seed == other.Seed;
    }

    /// <summary>A hash that is equal wherever <see cref="IsSamePoint"/> holds.</summary>
    internal int PointHash()
    {
        var hash = default(HashCode);
        hash.Add(Seed);
        foreach (var axis in branch.Parameters)
        {
            hash.Add(IsInKey(axis) ? this[axis] : 0);
        }

        return hash.ToHashCode();
    }

    /// <summary>Epsilon is left out where it acts only through the axes that follow from it.</summary>
    private bool IsInKey(Parameter axis) => Uses(axis) && (axis != Parameter.Epsilon || branch.NamesEpsilon);
}
