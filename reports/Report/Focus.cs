using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>
/// The point that the report is told from, and the slices of the grid through it. It has the largest p,
/// and on every other axis the default value if that is swept, or else the middle one.
/// </summary>
internal sealed class Focus
{
    private readonly AxisValue[] held;

    /// <param name="axes">The swept axes.</param>
    /// <param name="rows">Rows with values; at least one.</param>
    public Focus(IReadOnlyList<Parameter> axes, List<PointRow> rows)
    {
        (Axes, Rows, held) = (axes, rows, new AxisValue[rows[0].Point.Values.Length]);
        var candidates = rows.Exists(row => row.HasEffect) ? rows.FindAll(row => row.HasEffect) : rows;
        foreach (var axis in axes)
        {
            var values = candidates.ValuesOf(axis);
            var value = held[axis.Index] = Preferred(axis, values.Count > 0 ? values : rows.ValuesOf(axis));
            candidates = values.Count > 0 ? candidates.FindAll(row => row[axis] == value) : candidates;
        }

        Row = candidates[0];
    }

    public IReadOnlyList<Parameter> Axes { get; }

    public List<PointRow> Rows { get; }

    public PointRow Row { get; }

    /// <summary>The rows that agree with the focus on every axis but these. A row agrees on an axis that its solver does not use.</summary>
    public List<PointRow> Slice(params Parameter?[] free)
    {
        var others = Others(free);
        return Rows.FindAll(row => others.TrueForAll(axis => row[axis] == held[axis.Index] || row[axis] == default));
    }

    /// <summary>What a slice holds fixed, such as <c>mu = 1, epsilon = 0.01</c>.</summary>
    public string Held(params Parameter?[] free) => Wording.Place(Row.Point with { Values = held }, Others(free));

    /// <summary>The focus, and the same point under each other solver.</summary>
    public List<PointRow> BySolver() =>
        Axes.Contains(Parameter.Solver) ? [.. Slice(Parameter.Solver).Prepend(Row).DistinctBy(row => row[Parameter.Solver])] : [Row];

    /// <summary>
    /// The few points whose profiles and distributions are shown: those of <see cref="BySolver"/>, after one to contrast with.
    /// </summary>
    public List<PointRow> Featured()
    {
        var featured = BySolver();
        foreach (var axis in Axes.Where(axis => axis != Parameter.Solver))
        {
            if (Slice(axis).Where(row => row[axis] != Row[axis]).OrderBy(row => row[axis].Number).FirstOrDefault() is { } contrast)
            {
                return [contrast, .. featured];
            }
        }

        return featured.Count == 1 && Rows.Count > 1 ? [Rows.Find(row => row != Row)!, Row] : featured;
    }

    private static AxisValue Preferred(Parameter axis, List<AxisValue> values)
    {
        var usual = new AxisValue(axis.Default);
        return values.Count == 0 ? default
            : axis == Parameter.P || axis == Parameter.Particles ? values[^1]
            : values[0].Word is not null ? values[0]
            : (axis == Parameter.Mu || axis == Parameter.Epsilon) && values.Contains(usual) ? usual
            : values[(values.Count - 1) / 2];
    }

    private List<Parameter> Others(Parameter?[] free) => [.. Axes.Where(axis => Array.IndexOf(free, axis) < 0)];
}
