using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>The report's plots of a few featured points: their course in time, their roads and their distributions.</summary>
internal static class PointSections
{
    public static void Add(HtmlBuilder page, List<PointDetail> points, Spec spec)
    {
        // The points are told apart by the axes on which they differ. What they share is said once.
        List<Parameter> differing = [.. spec.SweptAxes.Where(axis =>
            points.Select(point => point.Point[axis]).Where(value => value != default).Distinct().Count() > 1)];
        string shared = Wording.Around(" With ", Wording.Place(points[0].Point, spec.SweptAxes.Except(differing)), ".");
        string Name(PointDetail point) => Wording.Place(point.Point, differing).Replace("solver = ", "", StringComparison.Ordinal);
        string Title(string subject, PointDetail point) => subject + Wording.Around(": ", Name(point));
        void Section(string heading, string note, List<Plot> plots)
        {
            if (plots.Count > 0)
            {
                page.Add($"<h2>{heading}</h2>").Add($"""<p class="muted">{note}{shared}</p>""").Figures(plots.Select(plot => (plot, "")));
            }
        }

        Plot History(string column, Func<PointDetail, Curve> curve) => new LinePlot(
            $"{AxisPlot.Title(column)} over time", "t", AxisPlot.Label(column), points.ConvertAll(point =>
                curve(point) with { Name = Name(point), Style = spec.Times.Length > 25 ? CurveStyle.Line : CurveStyle.LineAndMarkers }));

        Section("Over time", "A curve that has not levelled off is not at equilibrium.", spec.Times.Length < 2 ? [] :
            [History(PointRow.LocalSpeedVariance, point => point.Variance), History(PointRow.Flux, point => point.Flux)]);

        var roads = points.Where(point => point.Densities.Count > 0);
        Section("Along the road", "Vehicles drive toward larger x.", [.. roads.SelectMany(point => new Plot[]
        {
            new LinePlot(Title("Density", point), "x", new("density") { Min = 0 }, point.Densities),
            new LinePlot(Title("Mean speed", point), "x", SpeedAxis(point), point.MeanSpeeds),
        })]);

        var distributed = points.FindAll(point => point.Headways.Length > 0 && !double.IsNaN(point.Headways[0]));
        string mixed = distributed.Exists(point => point.Densities.Count > 0)
            ? " On a road, each cell's law is weighted by its density." : "";
        Section("Distributions", $"At t = {Wording.Number(spec.Times[^1])}, against the equilibrium law.{mixed}",
            [.. distributed.SelectMany(point => DistributionPlots.Of(point, subject => Title(subject, point)))]);
    }

    /// <summary>Fitted to the means, since the interval of an almost empty cell can be wider than all speeds.</summary>
    private static PlotAxis SpeedAxis(PointDetail point)
    {
        double fastest = point.MeanSpeeds.SelectMany(curve => curve.Y).Where(double.IsFinite).DefaultIfEmpty().Max();
        return new("mean speed") { Min = 0, Max = fastest > 0 ? Math.Min(1, 1.15 * fastest) : 1 };
    }
}
