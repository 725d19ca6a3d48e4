using FtlOrleans.Kinetics.Core;
using FtlOrleans.Reports;
using FtlOrleans.Specs;

namespace FtlOrleans.Silo;

/// <summary>The few points that stand for a <see cref="View"/>, however large the sweep.</summary>
/// <param name="Points">Their indices, ascending.</param>
/// <param name="Joined">Whether they lie on lines along the view's axis. Otherwise they are spread over the whole sweep.</param>
/// <param name="Of">How many points they were picked from.</param>
internal sealed record Slice(int[] Points, bool Joined, int Of)
{
    public const int MostAlongLine = 40, MostPoints = MostAlongLine * AxisPlot.MostSeries;

    public static Slice Through(Spec spec, View view)
    {
        if (view.X is not { } x)
        {
            return new([0], true, 1);
        }

        Dictionary<AxisValue, List<int>> lines = [];
        for (int index = 0; index < spec.Points; index++)
        {
            var at = spec.CoordinatesAt(index);
            if (Agrees(at, view.Held))
            {
                var line = view.Series is { } by && at.Uses(by) ? AxisValue.Of(by, at[by]) : default;
                (lines.GetValueOrDefault(line) ?? (lines[line] = [])).Add(index);
            }
        }

        // Cases need not lie on a grid, and then no line runs along the axis.
        if (!lines.Values.Any(line => line.Count > 1))
        {
            return new([.. Picking.Evenly([.. Enumerable.Range(0, spec.Points)], MostPoints)], false, spec.Points);
        }

        var picked = Picking.Evenly([.. lines.OrderBy(line => line.Key.Number)], AxisPlot.MostSeries)
            .SelectMany(line => Picking.Evenly(line.Value, MostAlongLine));
        return new([.. picked.Order()], true, lines.Values.Sum(line => line.Count));
    }

    /// <summary>A point agrees on an axis that its solver does not use.</summary>
    private static bool Agrees(in Coordinates at, (Parameter Axis, AxisValue Value)[] held)
    {
        foreach (var (axis, value) in held)
        {
            if (at.Uses(axis) && AxisValue.Of(axis, at[axis]) != value)
            {
                return false;
            }
        }

        return true;
    }
}
