using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>The report's plots of a few featured points: their course in time, roads and distributions.</summary>
internal sealed class PointSections(List<PointDetail> points, Spec spec)
{
    /// <summary>The points are named by the axes on which they differ. What they share is said once.</summary>
    private readonly List<Parameter> differing = [.. spec.SweptAxes.Where(axis => Differ(points, axis))];

    public IEnumerable<FigureGroup> Groups()
    {
        bool hasCourse = spec.Times.Length >= AxisPlot.FewestOnLine;
        if (hasCourse && points.Exists(point => point.Point.Scenario.Solver.Evolves(point.Point.Scenario)))
        {
            bool onRoad = points.Exists(point => point.Densities.Count > 0);
            yield return Group("Over time", "A curve that has not levelled off is not at equilibrium.",
            [
                History(onRoad ? PointRow.LocalSpeedVariance : PointRow.SpeedVariance, point => point.Variance),
                History(PointRow.Flux, point => point.Flux),
            ]);
        }

        // The space–time diagrams show the same, but for the intervals.
        var roads = points.Where(point => point.Densities.Count > 0);
        var profiles = Group("Along the road", "Vehicles drive toward larger x.", [.. roads.SelectMany(Profiles)]);
        var weight = hasCourse ? FigureWeight.Detail : FigureWeight.Supporting;
        yield return profiles with { Weight = weight, NamePrefix = "profile" };
        yield return Distributions();
    }

    private static bool Differ(List<PointDetail> points, Parameter axis) =>
        points.Select(point => point.Point[axis]).Where(value => value != default).Distinct().Count() > 1;

    /// <summary>Fitted to the means, since the interval of an almost empty cell can be wider than all speeds.</summary>
    private static PlotAxis SpeedAxis(PointDetail point)
    {
        double fastest = point.MeanSpeeds.SelectMany(curve => curve.Y).Where(double.IsFinite).DefaultIfEmpty().Max();
        return new("mean speed") { Min = 0, Max = fastest > 0 ? Math.Min(1, 1.15 * fastest) : 1 };
    }

    private FigureGroup Distributions()
    {
        var shown = points.FindAll(point => point.Speeds.Length > 0 && !double.IsNaN(point.Speeds[0]));
        bool hasLaws = spec.Rule is null;
        string note = $"At t = {Wording.Number(spec.Times[^1])}{(hasLaws ? ", against the equilibrium law" : "")}.";
        if (hasLaws && shown.Exists(point => point.Densities.Count > 0))
        {
            note += " On a road, each cell's law is weighted by its density.";
        }

        var plots = shown.SelectMany(point => DistributionPlots.Of(point, subject => Title(subject, point)));
        return Group("Distributions", note, [.. plots]) with { NamePrefix = "distribution" };
    }

    private FigureGroup Group(string heading, string note, List<Plot> plots)
    {
        string shared = Wording.Settings(points[0].Point, spec.SweptAxes.Except(differing));
        return new(heading, note + Wording.Around(" With ", shared, "."), FigureWeight.Supporting, plots);
    }

    private LinePlot History(string column, Func<PointDetail, Curve> curveOf)
    {
        var style = spec.Times.Length > AxisPlot.MostMarkersOnLine ? CurveStyle.Line : CurveStyle.LineAndMarkers;
        var curves = points.ConvertAll(point => curveOf(point) with { Name = Name(point), Style = style });
        return new($"{AxisPlot.Title(column)} over time", "t", AxisPlot.Label(column), curves);
    }

    private IEnumerable<Plot> Profiles(PointDetail point) =>
    [
        new LinePlot(Title("Density", point), "x", new("density") { Min = 0 }, point.Densities),
        new LinePlot(Title("Mean speed", point), "x", SpeedAxis(point), point.MeanSpeeds),
    ];

    private string Name(PointDetail point) =>
        Wording.Settings(point.Point, differing).Replace("solver = ", "", StringComparison.Ordinal);

    private string Title(string subject, PointDetail point) => subject + Wording.Around(": ", Name(point));
}
