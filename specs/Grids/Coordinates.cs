using System.Runtime.CompilerServices;
using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>A point's resolved value on every axis, with the sets of axes (see <see cref="Axes.Bit"/>) that it uses and shows.</summary>
public struct Coordinates(int used, int shown)
{
    private Numbers numbers;

    public readonly Solver Solver => Solvers.All[(int)this[Axis.Solver]];

    public double this[Axis axis]
    {
        readonly get => numbers[(int)axis];
        set => numbers[(int)axis] = value;
    }

    /// <summary>The axes that go into the point's <see cref="PointKey"/>. Epsilon acts only through others.</summary>
    private readonly int Identity => used & ~Axis.Epsilon.Bit();

    public readonly bool Uses(Axis axis) => (used & axis.Bit()) != 0;

    public readonly AxisValue[] Show()
    {
        var values = new AxisValue[Axes.Count];
        foreach (var axis in Axes.All)
        {
            values[(int)axis] = (shown & axis.Bit()) != 0 ? axis.Show(this[axis]) : default;
        }

        return values;
    }

    /// <summary>Whether two points of one spec have the same <see cref="PointKey"/>.</summary>
    public readonly bool IsSamePoint(in Coordinates other)
    {
        foreach (var axis in Axes.All)
        {
            if ((Identity & axis.Bit()) != 0 && this[axis] != other[axis])
            {
                return false;
            }
        }

        return true;
    }

    public readonly int PointHash()
    {
        var hash = default(HashCode);
        foreach (var axis in Axes.All)
        {
            hash.Add((Identity & axis.Bit()) != 0 ? this[axis] : 0);
        }

        return hash.ToHashCode();
    }

    [InlineArray(Axes.Count)]
    private struct Numbers
    {
        private double first;
    }
}
