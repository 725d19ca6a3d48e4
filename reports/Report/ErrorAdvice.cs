using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>Says whether the mesh or the noise is a point's larger error, and what it costs to halve that.</summary>
public static class ErrorAdvice
{
    private const int MostPointsSampled = 500;
    private const double InverseGoldenRatio = 0.6180339887498949;

    /// <summary>Noise falls with the square root of the replicates.</summary>
    private const int ReplicatesToHalveNoise = 4;

    /// <summary>A few sentences on the row's least certain number, or nothing if its mesh's error is unknown.</summary>
    public static string For(Spec spec, PointRow row)
    {
        string[] columns = row.HasEffect
            ? [.. Effect.All.Select(effect => effect.Column)]
            : [PointRow.LocalSpeedVariance, PointRow.Flux];

        // Effects are shares already. Levels are compared by their relative errors.
        double Doubt(string column) => row[column].WholeError / (row.HasEffect ? 1 : Math.Abs(row[column].Mean));

        string? worst = columns.Where(column => row[column].Mesh is not null && Doubt(column) > 1e-9).MaxBy(Doubt);
        if (worst is null || row.Replicates < spec.ReplicatesOf(row.Point.Scenario).Min)
        {
            return "";
        }

        string Show(double error) => new RoundedError(error, percent: row.HasEffect).Error;

        double noise = row[worst].HalfWidth;
        double mesh = row[worst].Mesh!.Value.Bound;
        string subject = worst + Wording.Around(" at ", Wording.Settings(row.Point, spec.SweptAxes));
        if (noise == 0)
        {
            return $"All the error of {subject} is the mesh's. {AdviseCells(spec, row)}";
        }

        if (mesh > noise)
        {
            return $"The mesh gives the larger error in {subject}: ±{Show(mesh)}, against ±{Show(noise)} of noise. "
                + $"More replicates will not help much. {AdviseCells(spec, row)}";
        }

        string ofMesh = mesh > 0 ? $"against ±{Show(mesh)} from the mesh" : "and the meshes differ by no more";
        return $"Noise is the larger error in {subject}: ±{Show(noise)}, {ofMesh}. "
            + $"More cells will not help much. {AdviseReplicates(spec, row)}";
    }

    private static string AdviseCells(Spec spec, PointRow row)
    {
        var scenario = row.Point.Scenario;
        if (!scenario.Solver.HasMeshLimit(scenario))
        {
            return "No number of cells removes it from this model.";
        }

        int finer = 2 * scenario.Cells;
        double most = scenario.HasParticles ? Limits.CellsWithParticles : Parameter.Cells.Range!.Max;
        if (finer > Math.Min(most, Limits.CellsByTimes / spec.Times.Length))
        {
            return "Twice the cells would pass the limit on cells.";
        }

        // The coarser meshes of the finer sweep are stored already.
        double SecondsAt(int index)
        {
            var point = spec.PointAt(index).Scenario;
            bool isRefined = point.HasRoad && point.Cells == scenario.Cells;
            return isRefined ? Seconds(point.With(Parameter.Cells, finer)) * ReplicatesLike(spec, row, point) : 0;
        }

        return $"To cut it by up to half, use {finer:N0} cells{DescribeTime(spec, SecondsAt)}.";
    }

    private static string AdviseReplicates(Spec spec, PointRow row)
    {
        double SecondsAt(int index) => spec.ComputedFor(index)
            .Where(scenario => scenario.HasParticles)
            .Sum(scenario => Seconds(scenario) * row.Replicates * (ReplicatesToHalveNoise - 1));

        long replicates = (long)ReplicatesToHalveNoise * row.Replicates;
        return replicates > Limits.Replicates
            ? "To cut it, use more particles."
            : $"To halve it, use {replicates:N0} replicates{DescribeTime(spec, SecondsAt)}.";
    }

    /// <summary>With a precision, a point is taken to need as many replicates as the row.</summary>
    private static int ReplicatesLike(Spec spec, PointRow row, Scenario point) =>
        Math.Clamp(row.Replicates, spec.ReplicatesOf(point).Min, spec.ReplicatesOf(point).Max);

    private static double Seconds(Scenario scenario) => scenario.Solver.Estimate(scenario).Seconds;

    /// <summary>The time of the new runs on one core, so that a report is the same wherever it is written.</summary>
    private static string DescribeTime(Spec spec, Func<int, double> secondsAt)
    {
        // A golden-ratio stride, since an even one could keep hitting the same value of a fast axis.
        var sample = spec.Points <= MostPointsSampled
            ? Enumerable.Range(0, spec.Points)
            : Enumerable.Range(0, MostPointsSampled).Select(i => (int)(i * InverseGoldenRatio % 1 * spec.Points));
        double seconds = sample.Average(secondsAt) * spec.Points;
        return $": about {StatusWords.Duration(Math.Ceiling(seconds))} on one core";
    }
}
