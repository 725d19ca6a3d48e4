using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Reports;

/// <summary>Makes curves of points' results. Particles are markers, and the other models lines.</summary>
internal static class PaperCurves
{
    /// <summary>A statistic at the last time.</summary>
    public static double Final(this PointResult point, Statistic statistic) => point[point.LastTime, statistic].Mean;

    /// <summary>The mean probability density in each of the equal headway bins, by default at the last time.</summary>
    public static Curve HeadwayDensity(this PointResult point, string name, int? time = null) =>
        Binned(point, name, point.Headways(time ?? point.LastTime), Bins.EqualHeadwayBins, point.Bins.HeadwayRange);

    public static Curve SpeedDensity(this PointResult point, string name) =>
        Binned(point, name, point.Speeds(point.LastTime), Bins.EqualSpeedBins, point.Bins.SpeedRange);

    public static Curve Profile(
        this PointResult point, string name, int time, ProfileField field = ProfileField.Density)
    {
        double[] means = [.. Enumerable.Range(0, point.Cells).Select(cell => point[time, cell, field].Mean)];
        return point.AlongRoad(name, means);
    }

    /// <summary>Values in equal cells along the point's road, which need not be its own cells.</summary>
    public static Curve AlongRoad(this PointResult point, string name, double[] values)
    {
        double[] centres = [.. values.Select((_, cell) => point.Point.Scenario.Road.CellCentre(cell, values.Length))];
        return new(name, centres, values) { Style = StyleOf(point) };
    }

    /// <summary>A value against time, one curve a point. Models with the same settings share a look.</summary>
    public static Curve[] OverTime(
        this PaperSweep sweep, IEnumerable<PointResult> points, Func<PointResult, int, Estimate> value)
    {
        double[] times = sweep.Spec.Times;
        List<Curve> curves = [];
        foreach (var (look, models) in points.GroupBy(point => sweep.Label(point)).Index())
        {
            foreach (var point in models)
            {
                Estimate[] values = [.. times.Select((_, time) => value(point, time))];
                curves.Add(WithBars(point, sweep.Name(point), times, values) with { Look = look });
            }
        }

        return [.. curves];
    }

    /// <summary>A statistic at the last time against an axis, one curve for each setting of the others.</summary>
    public static Curve[] Against(this PaperSweep sweep, Parameter axis, Statistic statistic)
    {
        List<Curve> curves = [];
        foreach (var (name, points) in sweep.Along(axis))
        {
            double[] xs = [.. points.Select(point => point.Point[axis].Number!.Value)];
            Estimate[] ys = [.. points.Select(point => point[sweep.LastTime, statistic])];
            curves.Add(WithBars(points[0], name, xs, ys));
        }

        return [.. curves];
    }

    /// <summary>One value against another along an axis, one curve for each setting of the others.</summary>
    public static Curve[] Parametric(
        this PaperSweep sweep, Parameter axis, Func<PointResult, double> x, Func<PointResult, double> y) =>
        sweep.Along(axis)
            .Select(line => new Curve(line.Name, [.. line.Points.Select(x)], [.. line.Points.Select(y)]))
            .ToArray();

    private static Curve Binned(PointResult point, string name, double[] probabilities, int bins, double range)
    {
        double width = range / bins;
        double[] densities = [.. probabilities.Take(bins).Select(probability => probability / width)];
        double[] centres = [.. densities.Select((_, bin) => (bin + 0.5) * width)];
        return new(name, centres, densities) { Style = StyleOf(point) };
    }

    private static Curve WithBars(PointResult point, string name, double[] xs, Estimate[] ys)
    {
        static double HalfWidth(Estimate y) => y.IsDefined && y.Count > 1 ? y.WholeError : double.NaN;

        return new(name, xs, [.. ys.Select(y => y.Mean)])
        {
            Style = StyleOf(point),
            Error = point.IsExact ? null : [.. ys.Select(HalfWidth)],
        };
    }

    private static CurveStyle StyleOf(PointResult point) => point.IsExact ? CurveStyle.Line : CurveStyle.Markers;
}
