using System.Runtime.InteropServices;

namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// Gathers cells' observations into the road's. They may come in any order: moments are kept by cell and summed along
/// the road, and the rest are counts, whose sums are exact.
/// </summary>
public sealed class RoadSurvey
{
    private const int MomentFields = 5;

    private readonly RoadPlan plan;

    // For each output time: vehicles entered and left, the two histograms, then the cells' moments.
    private readonly double[] values;
    private readonly int speedsAt, cellsAt, stride;

    /// <summary>An empty survey, or one as <see cref="Save"/> left it.</summary>
    public RoadSurvey(RoadPlan plan, ReadOnlySpan<double> saved = default)
    {
        this.plan = plan;
        speedsAt = 2 + Bins.HeadwayCount;
        cellsAt = speedsAt + plan.Bins.SpeedCount;
        stride = cellsAt + (plan.Scenario.Cells * MomentFields);
        values = new double[stride * plan.OutputSteps.Length];
        saved.CopyTo(values);
    }

    public void Add(CellObservation seen)
    {
        var row = values.AsSpan(seen.Output * stride, stride);
        Accumulate(row, [seen.Entered, seen.Left]);
        Accumulate(row[2..], seen.Census.Headways);
        Accumulate(row[speedsAt..], seen.Census.Speeds);
        var moments = seen.Census.Moments;
        MemoryMarshal.Cast<double, Moments>(row[cellsAt..])[seen.Cell] = moments with { Weight = plan.DensityOf(moments.Weight) };
    }

    public Observation At(int output)
    {
        var row = values.AsSpan(output * stride, stride);
        return Observation.OnRoad(plan.Scenario.Road, MemoryMarshal.Cast<double, Moments>(row[cellsAt..]),
            (row[0] * plan.VehicleMass, row[1] * plan.VehicleMass), [.. row[2..speedsAt]], [.. row[speedsAt..cellsAt]]);
    }

    public RunResult Result(long collisions) => new(plan.Bins, [.. Enumerable.Range(0, plan.OutputSteps.Length).Select(At)], collisions);

    public double[] Save() => [.. values];

    private static void Accumulate(Span<double> sums, ReadOnlySpan<double> counts)
    {
        for (int i = 0; i < counts.Length; i++)
        {
            sums[i] += counts[i];
        }
    }
}
