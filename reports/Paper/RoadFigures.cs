using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;
using static FtlOrleans.Reports.Say;

namespace FtlOrleans.Reports;

/// <summary>Figures 8 to 10: the kinetic model and the two macroscopic ones on a road.</summary>
internal static class RoadFigures
{
    private static readonly PlotAxis Position = "position x", Density = new("density rho") { Min = 0 };

    public static PaperFigure FirstTest(PaperSweep test, PaperSweep limit)
    {
        var figure = new PaperFigure(8, "The kinetic model against the first-order model",
            "The two can differ widely at epsilon = 0.01, and agree as epsilon vanishes.")
        { Sweeps = [test, limit] };
        var kinetic = InPapersOrder(test);
        foreach (var point in kinetic)
        {
            PointResult[] models = Finest(test, point) is { } exact ? [point, exact] : [point];
            figure.Add(new LinePlot(test.Label(point, Parameter.Cells), Position, Density,
            [
                .. models.SelectMany(model => test.Spec.Times.Select((time, index) =>
                    model.Profile($"{model.Point.Scenario.Solver}, t = {Number(time)}", index) with { Look = index })),
            ]));
        }

        double Distance(PaperSweep sweep, PointResult point) => Traces.RoadDistance(point, Finest(sweep, point), sweep.Last);

        figure.Measured.Add($"At t = {Number(test.Spec.Times[^1])} the L1 distance between the densities is "
            + Each(kinetic, point => Number(Distance(test, point)) + At(test.Label(point, Parameter.Cells)))
            + $". The total mass is {Range(kinetic.Select(point => point.Final(Statistic.Mass)))}.");

        var schemes = limit.Along(Parameter.Cells).Where(line => !line.Points[0].IsExact).ToList();
        Curve[] distances = [.. schemes.Select(line => new Curve(line.Name, [.. line.Points.Select(point => (double)point.Cells)],
            [.. line.Points.Select(point => Distance(limit, point))]) { Style = CurveStyle.LineAndMarkers })];
        var finest = schemes.Select(line => line.Points[^1]).ToList();
        figure.Add(new LinePlot($"Added: both schemes, {limit.Setting(Parameter.Knudsen)}, {limit.Times()}", Position, Density,
            [.. finest.Concat(finest.Select(point => Finest(limit, point)).OfType<PointResult>().Distinct())
                .Select(point => Coarse(limit, point))]));
        var cells = new PlotAxis("cells") { Log = true, Max = 1.3 * finest.Select(point => point.Cells).DefaultIfEmpty(1).Max() };
        figure.Add(new LinePlot("Added: their distance to the first-order model", cells, new("L1 distance") { Log = true }, distances));
        figure.Measured.AddRange(distances.Select(curve => $"With {limit.Setting(Parameter.Knudsen)}, the distance for {curve.Name} is "
            + Each(curve.X.Zip(curve.Y), step => $"{Number(step.Second)} on {step.First} cells") + "."));
        figure.DepartsIf(kinetic.Count > 0 && kinetic.All(point => Distance(test, point) > 0.1 * point.Final(Statistic.Mass)),
            "The kinetic model as written does not reach the first-order one. "
            + "Its vehicles move only forward and see only their own cell, so "
            + "no wave can run backward. The look-ahead scheme takes s_d from the next cell and forgets positions within a cell.");

        figure.Choices.Add($"{test.Setting(Parameter.Mu)}; {test.Times()}; and the first-order model's finer mesh. "
            + "Headways are not cut off at 20.");
        figure.Choices.Add($"The last two panels are not in the paper. Distances are taken on {Traces.ComparedCells} cells.");
        return figure;
    }

    public static PaperFigure Penetration(PaperSweep macroscopic, PaperSweep kinetic)
    {
        var figure = new PaperFigure(9, "The first-order model at several penetration rates",
            "The penetration rate has very little influence on the flow along a road.")
        { Sweeps = [macroscopic, kinetic] };
        foreach (var sweep in figure.Sweeps)
        {
            foreach (var (name, points) in sweep.Along(Parameter.P))
            {
                string title = $"{(sweep == kinetic ? "Added: " : "")}{name}, t = {Number(sweep.Spec.Times[^1])}";
                figure.Add(new LinePlot(title, Position, Density, [.. points.Select(point =>
                    point.Profile(Wording.Settings(point.Point, [Parameter.P]), sweep.Last) with { Style = CurveStyle.Line })]));
                figure.Measured.Add($"For {name}, "
                    + $"the densities at the least and the greatest p are {Number(Traces.RoadDistance(points[0], points[^1], sweep.Last))} "
                    + "apart in L1. The flux changes by " + Each(points.Where(point => point.Point.Scenario.P > 0),
                        point => Percent(point[sweep.Last, Effect.FluxChange]) + At(Wording.Settings(point.Point, [Parameter.P]))) + ".");
            }
        }

        figure.DepartsIf(kinetic.Points.Any(point => point[kinetic.Last, Effect.FluxChange].Mean > 0.15),
            $"In the kinetic model with {kinetic.Setting(Parameter.Epsilon)}, assistance raises the flux markedly, "
            + "since only the control pulls the "
            + "mean headway toward s_d. The first-order model grants that mean to uncontrolled traffic too.");
        figure.Choices.Add($"{macroscopic.Setting(Parameter.P)}; {macroscopic.Setting(Parameter.Cells)}. The last panel is not in the paper.");
        return figure;
    }

    public static PaperFigure SecondTest(PaperSweep test)
    {
        var figure = new PaperFigure(10, "The kinetic model against the second-order model",
            "The second-order model is only a rough likeness of the kinetic one, whatever epsilon is.")
        { Sweeps = [test] };
        static bool AsPrinted(PointResult point) => point.Point.Scenario.Knudsen == 2;
        static string Name(PointResult point) => point.Point.Scenario.Solver + (AsPrinted(point) ? ", source as printed" : "");

        (ProfileField, string, PlotAxis)[] fields =
            [(ProfileField.Density, "Density", Density), (ProfileField.MeanHeadway, "Mean headway", "mean headway h")];
        List<bool> printedIsWorse = [];
        foreach (var point in InPapersOrder(test))
        {
            PointResult[] models = [.. test.Beside(point, Solvers.SecondOrder, Parameter.Knudsen).OrderBy(AsPrinted)];
            string label = test.Label(point, Parameter.Knudsen);
            foreach (var (field, name, axis) in fields)
            {
                figure.Add(new LinePlot(name + At(label), Position, axis,
                    [.. models.Prepend(point).Select(model => model.Profile(Name(model), test.Last, field))]));
            }

            double Distance(PointResult model) => Traces.RoadDistance(point, model, test.Last);
            figure.Measured.Add($"The L1 distance from the kinetic density{At(label)} is "
                + Each(models, model => $"{Number(Distance(model))} ({Name(model)})") + ". The mean headway is "
                + Each(models.Prepend(point), model => $"{Number(model.Final(Statistic.MeanHeadway))} ({Name(model)})") + ".");
            printedIsWorse.Add(models is [var scaled, var printed] && AsPrinted(printed) && Distance(printed) > Distance(scaled));
        }

        figure.DepartsIf(printedIsWorse.Contains(true), "The paper prints the source term in unscaled time, where it all but vanishes. "
            + "Divided by the Knudsen number, as the kinetic equation is, it brings the two models closer.");
        string boundary = test.Spec.PointAt(0).Scenario.Road.Boundary == Boundary.Open ? "an open" : "a periodic";
        figure.Choices.Add($"{test.Setting(Parameter.P)}; {test.Setting(Parameter.Mu)}; and {boundary} road.");
        figure.Choices.Add("A second-order upwind scheme that stays positive through a vacuum, where the paper uses WENO.");
        return figure;
    }

    /// <summary>The simulated roads by rising p, and then by falling ε.</summary>
    private static List<PointResult> InPapersOrder(PaperSweep test) =>
        [.. test.Simulated.Where(point => point.Cells > 0).OrderBy(point => point.Point.Scenario.P)
            .ThenBy(point => point.Point.Scenario.Nu)];

    private static PointResult? Finest(PaperSweep sweep, PointResult point) =>
        sweep.Beside(point, Solvers.FirstOrder, Parameter.Cells).MaxBy(exact => exact.Cells);

    /// <summary>The last profile, with particles averaged onto the cells of the comparison.</summary>
    private static Curve Coarse(PaperSweep sweep, PointResult point) => point.IsExact
        ? point.Profile(sweep.Name(point, Parameter.Cells), sweep.Last)
        : point.Profile(sweep.Name(point), sweep.Last) with
        {
            X = [.. Enumerable.Range(0, Traces.ComparedCells)
                .Select(cell => point.Point.Scenario.Road.CellCentre(cell, Traces.ComparedCells))],
            Y = Traces.Coarse(point, sweep.Last),
        };
}
