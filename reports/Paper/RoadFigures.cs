using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using static FtlOrleans.Reports.Phrases;

namespace FtlOrleans.Reports;

/// <summary>Figures 8 to 10: the kinetic model and the two macroscopic ones on a road.</summary>
internal static class RoadFigures
{
    /// <summary>Two models differ if their densities are further apart in L1 than this share of the mass.</summary>
    private const double ToleratedDistance = 0.1;

    /// <summary>A gain in flux above this is more than the paper's "very little influence".</summary>
    private const double MarkedFluxGain = 0.15;

    private static readonly PlotAxis Position = new("position x");
    private static readonly PlotAxis Density = new("density rho") { Min = 0 };

    public static PaperFigure FirstTest(PaperSweep test, PaperSweep limit)
    {
        var figure = new PaperFigure(8, "The kinetic model against the first-order model",
            "The two can differ widely at epsilon = 0.01, and agree as epsilon vanishes.")
        { Sweeps = [test, limit] };
        var kinetic = InPapersOrder(test);
        foreach (var point in kinetic)
        {
            PointResult[] models = FirstOrder(test, point) is { } exact ? [point, exact] : [point];
            Curve[] profiles = [.. models.SelectMany(model => AtEveryTime(test, model))];
            figure.Add(new LinePlot(test.Label(point, Parameter.Cells), Position, Density, profiles));
        }

        string distances = Each(kinetic, point =>
            Number(DistanceToFirstOrder(test, point)) + At(test.Label(point, Parameter.Cells)));
        figure.Measured.Add($"At t = {Number(test.Spec.Times[^1])} the L1 distance between the densities is "
            + $"{distances}. The total mass is {Range(kinetic.Select(point => point.Final(Statistic.Mass)))}.");
        CompareSchemes(figure, limit);

        bool IsFar(PointResult point) =>
            DistanceToFirstOrder(test, point) > ToleratedDistance * point.Final(Statistic.Mass);

        figure.DepartsIf(kinetic.Count > 0 && kinetic.All(IsFar),
            "The kinetic model as written does not reach the first-order one. "
            + "Its vehicles move only forward and see only their own cell, so no wave can run backward. "
            + "The look-ahead scheme takes s_d from the next cell and forgets positions within a cell.");
        figure.Choices.Add($"{test.Values(Parameter.Mu)}; {test.Times()}; and the first-order model's finer mesh. "
            + "Headways are not cut off at 20.");
        figure.Choices.Add(
            $"The last two panels are not in the paper. Distances are taken on {L1Distance.ComparedCells} cells.");
        return figure;
    }

    public static PaperFigure Penetration(PaperSweep macroscopic, PaperSweep kinetic)
    {
        var figure = new PaperFigure(9, "The first-order model at several penetration rates",
            "The penetration rate has very little influence on the flow along a road.")
        { Sweeps = [macroscopic, kinetic] };
        CompareRates(figure, macroscopic, titlePrefix: "");
        CompareRates(figure, kinetic, titlePrefix: "Added: ");
        figure.DepartsIf(kinetic.Points.Any(point => point[kinetic.LastTime, Effect.FluxChange].Mean > MarkedFluxGain),
            $"In the kinetic model with {kinetic.Values(Parameter.Epsilon)}, assistance raises the flux markedly, "
            + "since only the control pulls the mean headway toward s_d. "
            + "The first-order model grants that mean to uncontrolled traffic too.");
        figure.Choices.Add($"{macroscopic.Values(Parameter.P)}; {macroscopic.Values(Parameter.Cells)}. "
            + "The last panel is not in the paper.");
        return figure;
    }

    public static PaperFigure SecondTest(PaperSweep test)
    {
        var figure = new PaperFigure(10, "The kinetic model against the second-order model",
            "The second-order model is only a rough likeness of the kinetic one, whatever epsilon is.")
        { Sweeps = [test] };
        bool printedIsWorse = false;
        foreach (var point in InPapersOrder(test))
        {
            PointResult[] models = [.. test.Beside(point, Solvers.SecondOrder, Parameter.Knudsen).OrderBy(IsAsPrinted)];
            CompareWithSecondOrder(figure, test, point, models);
            if (models is [var scaled, var printed] && IsAsPrinted(printed))
            {
                double toScaled = L1Distance.OfDensities(point, scaled, test.LastTime);
                printedIsWorse |= L1Distance.OfDensities(point, printed, test.LastTime) > toScaled;
            }
        }

        figure.DepartsIf(printedIsWorse,
            "The paper prints the source term in unscaled time, where it all but vanishes. "
            + "Divided by the Knudsen number, as the kinetic equation is, it brings the two models closer.");
        string boundary = test.Spec.PointAt(0).Scenario.Road.Boundary == Boundary.Open ? "an open" : "a periodic";
        figure.Choices.Add($"{test.Values(Parameter.P)}; {test.Values(Parameter.Mu)}; and {boundary} road.");
        figure.Choices.Add(
            "A second-order upwind scheme that stays positive through a vacuum, where the paper uses WENO.");
        return figure;
    }

    private static IEnumerable<Curve> AtEveryTime(PaperSweep test, PointResult model) =>
        test.Spec.Times.Select((time, index) =>
            model.Profile($"{model.Point.Scenario.Solver}, t = {Number(time)}", index) with { Look = index });

    /// <summary>Adds each scheme on its finest mesh, and how it nears the first-order model as cells shrink.</summary>
    private static void CompareSchemes(PaperFigure figure, PaperSweep limit)
    {
        string knudsen = limit.Values(Parameter.Knudsen);
        var schemes = limit.Along(Parameter.Cells).Where(line => !line.Points[0].IsExact).ToList();
        var finest = schemes.ConvertAll(scheme => scheme.Points[^1]);
        var firstOrder = finest.Select(point => FirstOrder(limit, point)).OfType<PointResult>().Distinct();
        Curve[] profiles =
        [
            .. finest.Select(point =>
                point.AlongRoad(limit.Name(point), L1Distance.CoarseDensity(point, limit.LastTime))),
            .. firstOrder.Select(point => point.Profile(limit.Name(point, Parameter.Cells), limit.LastTime)),
        ];
        figure.Add(new LinePlot($"Added: both schemes, {knudsen}, {limit.Times()}", Position, Density, profiles));

        List<Curve> curves = [];
        foreach (var (name, points) in schemes)
        {
            double[] cells = [.. points.Select(point => (double)point.Cells)];
            double[] distances = [.. points.Select(point => DistanceToFirstOrder(limit, point))];
            curves.Add(new(name, cells, distances) { Style = CurveStyle.LineAndMarkers });
            string steps = Each(distances.Zip(cells), step => $"{Number(step.First)} on {step.Second} cells");
            figure.Measured.Add($"With {knudsen}, the distance for {name} is {steps}.");
        }

        int mostCells = finest.Select(point => point.Cells).DefaultIfEmpty(1).Max();
        var xAxis = new PlotAxis("cells") { Log = true, Max = 1.3 * mostCells };
        var yAxis = new PlotAxis("L1 distance") { Log = true };
        figure.Add(new LinePlot("Added: their distance to the first-order model", xAxis, yAxis, curves));
    }

    private static void CompareRates(PaperFigure figure, PaperSweep sweep, string titlePrefix)
    {
        static string Rate(PointResult point) => Wording.Settings(point.Point, [Parameter.P]);

        int last = sweep.LastTime;
        foreach (var (name, points) in sweep.Along(Parameter.P))
        {
            string title = $"{titlePrefix}{name}, t = {Number(sweep.Spec.Times[last])}";
            var profiles = points.Select(point => point.Profile(Rate(point), last) with { Style = CurveStyle.Line });
            figure.Add(new LinePlot(title, Position, Density, [.. profiles]));

            double distance = L1Distance.OfDensities(points[0], points[^1], last);
            var assisted = points.Where(point => point.Point.Scenario.P > 0);
            string changes = Each(assisted, point => Percent(point[last, Effect.FluxChange]) + At(Rate(point)));
            figure.Measured.Add($"For {name}, the densities at the least and the greatest p are {Number(distance)} "
                + $"apart in L1. The flux changes by {changes}.");
        }
    }

    private static void CompareWithSecondOrder(
        PaperFigure figure, PaperSweep test, PointResult kinetic, PointResult[] models)
    {
        static string Name(PointResult point) =>
            point.Point.Scenario.Solver + (IsAsPrinted(point) ? ", source as printed" : "");

        PointResult[] all = [kinetic, .. models];
        Curve[] Profiles(ProfileField field) =>
            [.. all.Select(model => model.Profile(Name(model), test.LastTime, field))];

        string at = At(test.Label(kinetic, Parameter.Knudsen));
        figure.Add(new LinePlot($"Density{at}", Position, Density, Profiles(ProfileField.Density)));
        figure.Add(new LinePlot($"Mean headway{at}", Position, "mean headway h", Profiles(ProfileField.MeanHeadway)));

        string distances = Each(models, model =>
            $"{Number(L1Distance.OfDensities(kinetic, model, test.LastTime))} ({Name(model)})");
        string headways = Each(all, model => $"{Number(model.Final(Statistic.MeanHeadway))} ({Name(model)})");
        figure.Measured.Add(
            $"The L1 distance from the kinetic density{at} is {distances}. The mean headway is {headways}.");
    }

    /// <summary>With a Knudsen number of 2, the second-order model's source is the one that the paper prints.</summary>
    private static bool IsAsPrinted(PointResult point) => point.Point.Scenario.Knudsen == 2;

    /// <summary>The simulated roads by rising p, and then by falling ε.</summary>
    private static List<PointResult> InPapersOrder(PaperSweep test) => test.Simulated
        .Where(point => point.Cells > 0)
        .OrderBy(point => point.Point.Scenario.P)
        .ThenBy(point => point.Point.Scenario.Nu)
        .ToList();

    /// <summary>The first-order model with this point's settings, on the finest mesh that the sweep holds.</summary>
    private static PointResult? FirstOrder(PaperSweep sweep, PointResult point) =>
        sweep.Beside(point, Solvers.FirstOrder, Parameter.Cells).MaxBy(exact => exact.Cells);

    private static double DistanceToFirstOrder(PaperSweep sweep, PointResult point) =>
        L1Distance.OfDensities(point, FirstOrder(sweep, point), sweep.LastTime);
}
