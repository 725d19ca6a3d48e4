using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>The report's plots of one combination: its indices, and its outcomes against each input.</summary>
/// <param name="spec">The sweep.</param>
/// <param name="focus">The combination.</param>
/// <param name="settings">Its values on the other axes, in words.</param>
internal sealed class SensitivitySections(Spec spec, CombinationResult focus, string settings)
{
    private const int MostInputsPlotted = 8;
    private const int Slices = 8;
    private const int FewestInSlice = 4;

    private readonly SampledGrid sampling = spec.Sampling!;
    private readonly List<SampledOutcome> outcomes =
        SensitivityDigest.Featured(focus).FindAll(outcome => outcome.Last.Indices.Length > 0);

    private string Opening => $"At t = {Wording.Number(spec.Times[^1])}{Wording.Around(", with ", settings)}.";

    /// <summary>The distributions, as a table.</summary>
    public static void AddInputs(HtmlBuilder page, SampledGrid sampling)
    {
        var rows = sampling.Inputs.Select(input => (string[])[input.Axis.Name, $"{input}"]);
        page.Add($"<h2>The uncertain inputs</h2>")
            .Remark("They are drawn independently of each other.")
            .Table([["input", "distribution"], .. rows]);
    }

    public IEnumerable<FigureGroup> Groups()
    {
        if (outcomes.Count == 0)
        {
            yield break;
        }

        yield return Indices();
        string onDots = $"{Opening} A dot is one of the first {outcomes[0].FirstValues.Length} samples, and the other "
            + "inputs vary too. The line joins the means of equal numbers of dots. "
            + "The more it moves, the larger the first-order index.";
        foreach (var outcome in outcomes)
        {
            string heading = $"{AxisPlot.Title(outcome.Column)} against each input";
            yield return new(heading, onDots, FigureWeight.Main, [.. AgainstInputs(outcome)]);
        }

        if (spec.Times.Length >= AxisPlot.FewestOnLine)
        {
            string note = $"The range over the inputs, and what explains it.{Wording.Around(" With ", settings, ".")}";
            var plots = outcomes.SelectMany(outcome => (Plot[])[RangeOverTime(outcome), IndicesOverTime(outcome)]);
            yield return new("Over time", note, FigureWeight.Supporting, [.. plots]);
        }
    }

    private static double Scale(SampledOutcome outcome) => outcome.IsEffect ? 100 : 1;

    private static Curve Through(string name, IReadOnlyList<double> xs, IEnumerable<Estimate> indices) =>
        new(name, xs, [.. indices.Select(index => index.Mean)])
        {
            Error = [.. indices.Select(index => index.HalfWidth)],
        };

    private static PlotAxis ShareAxis(string label) => new(label) { Min = 0, Max = 1.05 };

    private static Curve SliceMeans(List<(double X, double Y)> dots)
    {
        int slices = Math.Min(Slices, dots.Count / FewestInSlice);
        var sliced = dots.OrderBy(dot => dot.X).Index()
            .GroupBy(dot => dot.Index * slices / dots.Count, dot => dot.Item);
        return new(
            "",
            [.. sliced.Select(slice => slice.Average(dot => dot.X))],
            [.. sliced.Select(slice => slice.Average(dot => dot.Y))])
        {
            Style = CurveStyle.LineAndMarkers,
            Look = 0,
        };
    }

    private List<InputIndices> Ranked(SampledOutcome outcome) => InputIndices.Ranked(spec, focus, outcome.Last);

    private FigureGroup Indices()
    {
        List<string[]> rows = [["statistic", "input", "first order", "total"]];
        foreach (var outcome in outcomes)
        {
            rows.AddRange(Ranked(outcome).Select(input => (string[])
                [outcome.Column, input.Name, SpreadWording.Index(input.FirstOrder), SpreadWording.Index(input.Total)]));
        }

        string note = $"{Opening} An input's first-order index is the share of the variance that it explains alone. "
            + "Its total index adds what it explains together with other inputs. Bars and brackets are 95% intervals.";
        return new("Which input matters", note, FigureWeight.Main, [.. outcomes.Select(IndexPlot)]) { Table = rows };
    }

    private Plot IndexPlot(SampledOutcome outcome)
    {
        var inputs = Ranked(outcome).Take(MostInputsPlotted).ToList();
        double[] places = [.. inputs.Select((_, place) => (double)place)];
        Curve Markers(string name, Func<InputIndices, Estimate> index) =>
            Through(name, places, inputs.Select(index)) with { Style = CurveStyle.Markers };

        return new LinePlot(
            $"{AxisPlot.Title(outcome.Column)}: Sobol indices",
            new("input") { Categories = inputs.ConvertAll(input => input.Name) },
            ShareAxis("share of the variance"),
            [Markers("first order", input => input.FirstOrder), Markers("total", input => input.Total)]);
    }

    private IEnumerable<Plot> AgainstInputs(SampledOutcome outcome)
    {
        var names = Ranked(outcome).ConvertAll(input => input.Name);
        return focus.Layout.Inputs
            .OrderBy(input => names.IndexOf(sampling.Inputs[input].Axis.Name))
            .Take(MostInputsPlotted)
            .Select(input => Against(outcome, input));
    }

    private LinePlot Against(SampledOutcome outcome, int input)
    {
        var (axis, distribution, _, _) = sampling.Inputs[input];
        var dots = outcome.FirstValues
            .Select((value, sample) =>
                (X: distribution.Quantile(sampling.Draws.ShareOf(input, sample, Draw.A)), Y: Scale(outcome) * value))
            .Where(dot => double.IsFinite(dot.Y))
            .ToList();
        var cloud = new Curve("", dots.ConvertAll(dot => dot.X), dots.ConvertAll(dot => dot.Y))
        {
            Style = CurveStyle.Dots,
            Muted = true,
        };
        return new(
            $"{AxisPlot.Title(outcome.Column)} against {axis.Name}",
            new(axis.Name) { Log = distribution.Shape == DistributionShape.LogUniform },
            AxisPlot.Label(outcome.Column),
            [cloud, SliceMeans(dots)]);
    }

    private CurveStyle StyleOverTime() =>
        spec.Times.Length > AxisPlot.MostMarkersOnLine ? CurveStyle.Line : CurveStyle.LineAndMarkers;

    private LinePlot RangeOverTime(SampledOutcome outcome)
    {
        Curve Line(string name, Func<OutcomeSpread, double> quantile) =>
            new(name, spec.Times, Array.ConvertAll(outcome.ByTime, spread => Scale(outcome) * quantile(spread)))
            {
                Style = StyleOverTime(),
            };

        return new($"{AxisPlot.Title(outcome.Column)} over time", "t", AxisPlot.Label(outcome.Column),
        [
            Line("median", spread => spread.Quantiles.Median),
            Line("5%", spread => spread.Quantiles.Low),
            Line("95%", spread => spread.Quantiles.High),
        ]);
    }

    private LinePlot IndicesOverTime(SampledOutcome outcome)
    {
        var byName = outcome.ByTime.SelectMany(spread => InputIndices.Of(spec, focus, spread))
            .ToLookup(input => input.Name, input => input.Total);
        var curves = Ranked(outcome).Take(AxisPlot.MostSeries).Select(input =>
            Through(input.Name, spec.Times, byName[input.Name]) with { Style = StyleOverTime(), Band = true });
        return new($"{AxisPlot.Title(outcome.Column)}: indices over time", "t", ShareAxis("total index"), [.. curves]);
    }
}
