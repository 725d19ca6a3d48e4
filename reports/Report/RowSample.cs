using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>
/// The rows that the report draws from: all of them, or in a large sweep a coarser grid. When there are too many,
/// the axis with the most values loses every other one, so that lines and maps through what is left stay whole.
/// </summary>
internal sealed class RowSample(Spec spec)
{
    private const int MostRows = 20_000;

    /// <summary>Axes of two values each cannot be thinned, so the attempts must end.</summary>
    private const int MostThinningsInARow = 10;

    private readonly Dictionary<Parameter, ThinnedAxis> thinned = [];
    private bool isFull;

    public List<PointRow> Rows { get; } = [];

    public void Add(PointRow row)
    {
        if (isFull || !Keeps(row))
        {
            return;
        }

        Rows.Add(row);
        int thinnings = 0;
        while (Rows.Count > MostRows && !isFull)
        {
            Thin();
            thinnings++;
            isFull = thinnings == MostThinningsInARow;
        }
    }

    private void Thin()
    {
        var longest = spec.SweptAxes.MaxBy(axis => Rows.Select(row => row[axis]).Distinct().Count())!;
        var before = thinned.GetValueOrDefault(longest) ?? new(RanksOf(longest), Stride: 1);
        thinned[longest] = before with { Stride = 2 * before.Stride };
        Rows.RemoveAll(row => !Keeps(row));
    }

    private Dictionary<AxisValue, int> RanksOf(Parameter axis) => spec.ValuesOf(axis)
        .OrderBy(value => value.Number)
        .Index()
        .ToDictionary(ranked => ranked.Item, ranked => ranked.Index);

    private bool Keeps(PointRow row)
    {
        foreach (var (axis, (ranks, stride)) in thinned)
        {
            if (ranks.TryGetValue(row[axis], out int rank) && rank % stride != 0 && rank != ranks.Count - 1)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>An axis that keeps the values whose rank is a multiple of the stride, and its last value.</summary>
    private sealed record ThinnedAxis(Dictionary<AxisValue, int> Ranks, int Stride);
}
