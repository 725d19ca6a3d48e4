using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Reports;

/// <summary>How far apart two points' results are. A distance is NaN where either lacks what is compared.</summary>
internal static class L1Distance
{
    /// <summary>The paper compares densities on this many cells.</summary>
    public const int ComparedCells = 50;

    /// <summary>Σ|Δ probability| over the headway bins at the last time: 0 for equal laws, and at most 2.</summary>
    public static double OfHeadways(PointResult one, PointResult? other)
    {
        double[] headways = one.Headways(one.LastTime);
        if (other is null || headways.Length == 0)
        {
            return double.NaN;
        }

        return headways.Zip(other.Headways(other.LastTime), Difference).Sum();
    }

    /// <summary>∫|Δρ| dx, with both roads averaged onto <see cref="ComparedCells"/> cells.</summary>
    public static double OfDensities(PointResult one, PointResult? other, int time)
    {
        if (other is null || one.Cells == 0 || other.Cells == 0)
        {
            return double.NaN;
        }

        var differences = CoarseDensity(one, time).Zip(CoarseDensity(other, time), Difference);
        return differences.Average() * one.Point.Scenario.Road.Length;
    }

    /// <summary>The density on <see cref="ComparedCells"/> cells.</summary>
    public static double[] CoarseDensity(PointResult point, int time)
    {
        var coarse = new double[ComparedCells];
        for (int cell = 0; cell < point.Cells; cell++)
        {
            // The ends of the cell, in units of coarse cells.
            double from = (double)cell * ComparedCells / point.Cells;
            double to = (cell + 1.0) * ComparedCells / point.Cells;
            for (int coarseCell = (int)from; coarseCell < to; coarseCell++)
            {
                double overlap = Math.Min(to, coarseCell + 1) - Math.Max(from, coarseCell);
                coarse[coarseCell] += point[time, cell, ProfileField.Density].Mean * overlap;
            }
        }

        return coarse;
    }

    private static double Difference(double one, double other) => Math.Abs(one - other);
}
