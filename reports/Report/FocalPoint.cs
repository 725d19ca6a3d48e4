using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>
/// The one point that the report describes in words, and through which its plots cut the grid. It has the largest p,
/// the most particles and cells, and a typical value on every other axis. In a sweep of p = 0, 1 and rho = 0.2, 0.3,
/// 0.4 it is p = 1, rho = 0.3.
/// </summary>
internal sealed class FocalPoint
{
    /// <summary>Its value on each swept axis, even on one that its own solver does not use.</summary>
    private readonly AxisValue[] held;

    /// <param name="axes">The swept axes.</param>
    /// <param name="rows">Rows with values; at least one.</param>
    public FocalPoint(IReadOnlyList<Parameter> axes, List<PointRow> rows)
    {
        Axes = axes;
        Rows = rows;
        held = new AxisValue[rows[0].Point.Values.Length];
        var candidates = rows.Exists(row => row.HasEffect) ? rows.FindAll(row => row.HasEffect) : rows;
        foreach (var axis in axes)
        {
            var values = candidates.ValuesOf(axis);
            bool candidatesUseAxis = values.Count > 0;
            held[axis.Index] = Preferred(axis, candidatesUseAxis ? values : rows.ValuesOf(axis));
            if (candidatesUseAxis)
            {
                candidates = candidates.FindAll(row => row[axis] == held[axis.Index]);
            }
        }

        Row = candidates[0];
    }

    public IReadOnlyList<Parameter> Axes { get; }

    /// <summary>All the rows that it was chosen from.</summary>
    public List<PointRow> Rows { get; }

    public PointRow Row { get; }

    /// <summary>
    /// The rows that agree with this point on every axis but the free ones. A row agrees on an axis that its solver
    /// does not use.
    /// </summary>
    public List<PointRow> RowsAlong(params Parameter?[] free)
    {
        var others = AxesBut(free);
        return Rows.FindAll(row => others.TrueForAll(axis => row[axis] == held[axis.Index] || row[axis] == default));
    }

    /// <summary>What <see cref="RowsAlong"/> holds fixed, such as <c>mu = 1, epsilon = 0.01</c>.</summary>
    public string HeldSettings(params Parameter?[] free) =>
        Wording.Settings(Row.Point with { Values = held }, AxesBut(free));

    /// <summary>This point, and the same one under each other solver.</summary>
    public List<PointRow> BySolver() => Axes.Contains(Parameter.Solver)
        ? [.. RowsAlong(Parameter.Solver).Prepend(Row).DistinctBy(row => row[Parameter.Solver])]
        : [Row];

    /// <summary>
    /// The few points whose profiles and distributions are shown: one to contrast with, then <see cref="BySolver"/>.
    /// </summary>
    public List<PointRow> Featured()
    {
        var featured = BySolver();
        foreach (var axis in Axes.Where(axis => axis != Parameter.Solver))
        {
            var others = RowsAlong(axis).Where(row => row[axis] != Row[axis]);
            if (others.OrderBy(row => row[axis].Number).FirstOrDefault() is { } contrast)
            {
                return [contrast, .. featured];
            }
        }

        // No line of the grid runs through this point, so any other must do.
        return featured.Count == 1 && Rows.Count > 1 ? [Rows.First(row => row != Row), Row] : featured;
    }

    /// <summary>A road at or near this point, after the same road with no assistance if the sweep has that.</summary>
    public List<PointRow> RoadWithBaseline(Spec spec)
    {
        if ((BySolver().Find(row => row.IsOnRoad) ?? Rows.FindLast(row => row.IsOnRoad)) is not { } road)
        {
            return [];
        }

        int? index = road.Point.Scenario.P > 0 ? spec.BaselineOf(road.Point.Index) : null;
        return Rows.Find(row => row.Point.Index == index) is { } baseline ? [baseline, road] : [road];
    }

    private static AxisValue Preferred(Parameter axis, List<AxisValue> values)
    {
        if (values.Count == 0)
        {
            return default;
        }

        if (axis == Parameter.P || axis == Parameter.Particles || axis == Parameter.Cells)
        {
            return values[^1];
        }

        if (values[0].Word is not null)
        {
            return values[0];
        }

        var usual = new AxisValue(axis.Default);
        bool prefersUsual = axis == Parameter.Mu || axis == Parameter.Epsilon;
        return prefersUsual && values.Contains(usual) ? usual : values[(values.Count - 1) / 2];
    }

    private List<Parameter> AxesBut(Parameter?[] free) => [.. Axes.Where(axis => Array.IndexOf(free, axis) < 0)];
}
