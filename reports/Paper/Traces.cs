using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>Curves from points' results, and the distances between them. Particles are markers, and the other models lines.</summary>
internal static class Traces
{
    /// <summary>The paper compares densities on this many cells.</summary>
    public const int ComparedCells = 50;

    /// <summary>A statistic at the last time.</summary>
    public static double Final(this PointResult point, Statistic statistic) => point[point.LastTime, statistic].Mean;

    /// <summary>The mean probability density in each of the equal headway bins.</summary>
    public static Curve HeadwayDensity(this PointResult point, string name, int? time = null) =>
        Binned(point, name, point.Headways(time ?? point.LastTime).Take(Bins.EqualHeadwayBins),
            point.Bins.HeadwayRange / Bins.EqualHeadwayBins);

    public static Curve SpeedDensity(this PointResult point, string name) =>
        Binned(point, name, point.Speeds(point.LastTime).Take(Bins.EqualSpeedBins), point.Bins.SpeedRange / Bins.EqualSpeedBins);

    public static Curve Profile(this PointResult point, string name, int time, ProfileField field = ProfileField.Density)
    {
        var cells = Enumerable.Range(0, point.Cells);
        return new(name, [.. cells.Select(cell => point.Point.Scenario.Road.CellCentre(cell, point.Cells))],
            [.. cells.Select(cell => point[time, cell, field].Mean)])
        { Style = StyleOf(point) };
    }

    /// <summary>A value against time, one curve a point. Models with the same settings share a look.</summary>
    public static Curve[] OverTime(this PaperSweep sweep, IEnumerable<PointResult> points, Func<PointResult, int, Estimate> value) =>
    [
        .. points.GroupBy(point => sweep.Label(point)).SelectMany((models, look) => models.Select(point =>
            WithBars(point, sweep.Name(point), sweep.Spec.Times, [.. sweep.Spec.Times.Select((_, time) => value(point, time))]) with
            {
                Look = look,
            })),
    ];

    /// <summary>A statistic at the last time against an axis, one curve for each setting of the others.</summary>
    public static Curve[] Against(this PaperSweep sweep, Parameter axis, Statistic statistic) =>
    [
        .. sweep.Along(axis).Select(line => WithBars(line.Points[0], line.Name,
            [.. line.Points.Select(point => point.Point[axis].Number!.Value)],
            [.. line.Points.Select(point => point[sweep.Last, statistic])])),
    ];

    /// <summary>Σ|Δ probability| over the headway bins at the last time: 0 for equal laws, and at most 2.</summary>
    public static double HeadwayDistance(PointResult one, PointResult? other) => other is null || one.Headways(one.LastTime) is []
        ? double.NaN
        : one.Headways(one.LastTime).Zip(other.Headways(other.LastTime), (x, y) => Math.Abs(x - y)).Sum();

    /// <summary>∫|Δρ| dx, with both roads averaged onto <see cref="ComparedCells"/> cells.</summary>
    public static double RoadDistance(PointResult one, PointResult? other, int time) => other is null || one.Cells == 0 || other.Cells == 0
        ? double.NaN
        : Coarse(one, time).Zip(Coarse(other, time), (x, y) => Math.Abs(x - y)).Average() * one.Point.Scenario.Road.Length;

    /// <summary>The density on <see cref="ComparedCells"/> cells.</summary>
    public static double[] Coarse(PointResult point, int time)
    {
        var coarse = new double[ComparedCells];
        for (int cell = 0; cell < point.Cells; cell++)
        {
            double from = (double)cell * ComparedCells / point.Cells, to = (cell + 1.0) * ComparedCells / point.Cells;
            for (int bin = (int)from; bin < to; bin++)
            {
                coarse[bin] += point[time, cell, ProfileField.Density].Mean * (Math.Min(to, bin + 1) - Math.Max(from, bin));
            }
        }

        return coarse;
    }

    private static Curve Binned(PointResult point, string name, IEnumerable<double> shares, double width) =>
        new(name, [.. shares.Select((_, bin) => (bin + 0.5) * width)],
            [.. shares.Select(share => share / width)])
        { Style = StyleOf(point) };

    private static Curve WithBars(PointResult point, string name, double[] x, Estimate[] y) =>
        new(name, x, [.. y.Select(value => value.Mean)])
        {
            Style = StyleOf(point),
            Error = point.IsExact ? null : [.. y.Select(value => value.IsDefined && value.Count > 1 ? value.HalfWidth : double.NaN)],
        };

    private static CurveStyle StyleOf(PointResult point) => point.IsExact ? CurveStyle.Line : CurveStyle.Markers;
}
