using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>The report's plots of a few featured points: their course in time, roads and distributions.</summary>
internal sealed class PointSections(List<PointDetail> points, Spec spec)
{
    /// <summary>The points are named by the axes on which they differ. What they share is said once.</summary>
    private readonly List<Parameter> differing = [.. spec.SweptAxes.Where(axis => Differ(points, axis))];

    public void AddTo(HtmlBuilder page)
    {
        if (spec.Times.Length > 1)
        {
            AddSection(page, "Over time", "A curve that has not levelled off is not at equilibrium.",
            [
                History(PointRow.LocalSpeedVariance, point => point.Variance),
                History(PointRow.Flux, point => point.Flux),
            ]);
        }

        var roads = points.Where(point => point.Densities.Count > 0);
        AddSection(page, "Along the road", "Vehicles drive toward larger x.", [.. roads.SelectMany(Profiles)]);
        AddDistributions(page);
    }

    private static bool Differ(List<PointDetail> points, Parameter axis) =>
        points.Select(point => point.Point[axis]).Where(value => value != default).Distinct().Count() > 1;

    /// <summary>Fitted to the means, since the interval of an almost empty cell can be wider than all speeds.</summary>
    private static PlotAxis SpeedAxis(PointDetail point)
    {
        double fastest = point.MeanSpeeds.SelectMany(curve => curve.Y).Where(double.IsFinite).DefaultIfEmpty().Max();
        return new("mean speed") { Min = 0, Max = fastest > 0 ? Math.Min(1, 1.15 * fastest) : 1 };
    }

    private void AddDistributions(HtmlBuilder page)
    {
        var shown = points.FindAll(point => point.Speeds.Length > 0 && !double.IsNaN(point.Speeds[0]));
        bool hasLaws = spec.Rule is null;
        string note = $"At t = {Wording.Number(spec.Times[^1])}{(hasLaws ? ", against the equilibrium law" : "")}.";
        if (hasLaws && shown.Exists(point => point.Densities.Count > 0))
        {
            note += " On a road, each cell's law is weighted by its density.";
        }

        var plots = shown.SelectMany(point => DistributionPlots.Of(point, subject => Title(subject, point)));
        AddSection(page, "Distributions", note, [.. plots]);
    }

    private void AddSection(HtmlBuilder page, string heading, string note, List<Plot> plots)
    {
        if (plots.Count > 0)
        {
            string shared = Wording.Settings(points[0].Point, spec.SweptAxes.Except(differing));
            page.Add($"<h2>{heading}</h2>").Remark(note + Wording.Around(" With ", shared, ".")).Figures(plots);
        }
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
