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

    private readonly Dictionary<Parameter, (Dictionary<AxisValue, int> Ranks, int Stride)> thinned = [];
    private bool exhausted;

    public List<PointRow> Rows { get; } = [];

    public void Add(PointRow row)
    {
        if (exhausted || (thinned.Count > 0 && !Keeps(row)))
        {
            return;
        }

        Rows.Add(row);
        for (int attempt = 0; Rows.Count > MostRows && !exhausted; attempt++)
        {
            Thin();

            // Axes of two values each cannot be thinned.
            exhausted = attempt > 8;
        }
    }

    private void Thin()
    {
        var axis = spec.SweptAxes.MaxBy(axis => Rows.Select(row => row[axis]).Distinct().Count())!;
        thinned[axis] = thinned.TryGetValue(axis, out var known)
            ? (known.Ranks, 2 * known.Stride)
            : (spec.ValuesOf(axis).OrderBy(value => value.Number).Index().ToDictionary(item => item.Item, item => item.Index), 2);
        Rows.RemoveAll(row => !Keeps(row));
    }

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
}
