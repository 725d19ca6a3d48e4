using FtlOrleans.Kinetics.Core;
using FtlOrleans.Reports;
using FtlOrleans.Specs;

namespace FtlOrleans.Silo;

/// <summary>The few points that are plotted for a <see cref="PlotSelection"/>, however large the sweep.</summary>
/// <param name="Indices">Their indices, ascending.</param>
/// <param name="Joined">Whether they lie on lines along the chosen axis, and not all over the sweep.</param>
/// <param name="Candidates">How many points they were picked from.</param>
internal sealed record PlottedPoints(int[] Indices, bool Joined, int Candidates)
{
    private const int MostAlongLine = 40;
    private const int MostPoints = MostAlongLine * AxisPlot.MostSeries;

    public static PlottedPoints Pick(Spec spec, PlotSelection selection)
    {
        if (selection.X is null)
        {
            return new([0], Joined: true, Candidates: 1);
        }

        if (spec.Sampling is { } sampling)
        {
            return new([.. FirstSamples(spec, sampling, selection)], Joined: false, spec.Points);
        }

        // Cases need not lie on a grid, and then no line runs along the axis.
        var lines = Lines(spec, selection);
        if (!lines.Values.Any(line => line.Count > 1))
        {
            return new([.. Subsample.Indices(spec.Points, MostPoints)], Joined: false, spec.Points);
        }

        var picked = Subsample.Evenly([.. lines.OrderBy(line => line.Key.Number)], AxisPlot.MostSeries)
            .SelectMany(line => Subsample.Evenly(line.Value, MostAlongLine));
        return new([.. picked.Order()], Joined: true, lines.Values.Sum(line => line.Count));
    }

    /// <summary>The first point of the first samples, which finish first, in a few of the held combinations.</summary>
    private static IEnumerable<int> FirstSamples(Spec spec, SampledGrid sampling, PlotSelection selection)
    {
        var all = Enumerable.Range(0, sampling.Combinations);
        var held = all.Where(index => Agrees(spec.CoordinatesAt(sampling.FirstPointOf(index)), selection.Held));
        var picked = Subsample.Evenly([.. held.DefaultIfEmpty(0)], AxisPlot.MostSeries);
        return picked.SelectMany(index =>
        {
            var layout = sampling.LayoutOf(index);
            return Enumerable.Range(0, Math.Min(layout.Samples, MostPoints / picked.Count))
                .Select(sample => sampling.FirstPointOf(index) + (sample * layout.PointsPerSample));
        });
    }

    /// <summary>The indices of the points at the held values, by their value of the series' axis.</summary>
    private static Dictionary<AxisValue, List<int>> Lines(Spec spec, PlotSelection selection)
    {
        var series = selection.Series;
        Dictionary<AxisValue, List<int>> lines = [];
        for (int index = 0; index < spec.Points; index++)
        {
            var at = spec.CoordinatesAt(index);
            if (!Agrees(at, selection.Held))
            {
                continue;
            }

            var value = series is not null && at.Uses(series) ? AxisValue.Of(series, at[series]) : default;
            if (!lines.TryGetValue(value, out var line))
            {
                line = [];
                lines.Add(value, line);
            }

            line.Add(index);
        }

        return lines;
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
