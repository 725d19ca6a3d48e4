using FtlOrleans.Reports;
using MathNet.Numerics;

namespace FtlOrleans.Fitting;

/// <summary>The plots of one fit, each with its caption. Their size does not grow with the number of rows.</summary>
internal sealed class FitPlots(TrafficFit fit, string spacingColumn, string? speedColumn)
{
    private const int MaxDots = 1000;
    private readonly TrafficSample sample = fit.Sample;
    private readonly string spacing = $"spacing ({spacingColumn})";

    public IEnumerable<(Plot Plot, string Caption)> All() =>
        speedColumn is null ? [Histogram(), Quantiles()] : [Histogram(), Quantiles(), Speeds()];

    private (Plot, string) Histogram()
    {
        // A long tail is cut off, or the bulk would shrink to a spike.
        double from = sample.Spacings[0];
        double to = Math.Min(sample.Spacings[^1], 4 * sample.Quantile(0.75));
        int bins = Math.Clamp((int)(3 * Math.Cbrt(sample.Rows)), 6, 60);
        double[] edges = Generate.LinearSpaced(bins + 1, from, Math.BitIncrement(to));
        int[] below = [.. edges.Select(sample.CountBelow)];
        var counts = below.Zip(below.Skip(1), (left, right) => right - left);
        double[] heights = [.. counts.Select(count => count / (double)sample.Rows / (edges[1] - edges[0]))];
        double[] grid = Generate.LinearSpaced(200, from, to);
        Curve DensityCurve(LawFit law, int look) =>
            new(law.Law.Name, grid, Generate.Map(grid, law.Law.Density)) { Look = look };
        Curve[] laws = [.. fit.Laws.Select(DensityCurve)];
        var density = new PlotAxis("probability density")
        {
            Max = 1.05 * Math.Clamp(laws.Max(law => law.Y.Max()), heights.Max(), 1.5 * heights.Max()),
        };
        var measured = new Curve("measured", edges, heights) { Style = CurveStyle.Histogram, Muted = true };
        int hidden = sample.Rows - (below[^1] - below[0]);
        return (new LinePlot("Spacings under the three laws", spacing, density, [measured, .. laws]),
            "The histogram of the spacings, and each fitted density."
            + (hidden == 0 ? "" : $" Rows beyond the axis, which count in the fits: {hidden:N0}."));
    }

    private (Plot, string) Quantiles()
    {
        // Even steps in the log of the odds give the tails, where the laws differ, as much room as the middle.
        double reach = Math.Log(Math.Min(sample.Rows, 1000));
        double[] shares = Generate.LinearSpacedMap(Math.Min(sample.Rows, 40), -reach, reach, SpecialFunctions.Logistic);
        double[] measured = Generate.Map(shares, sample.Quantile);
        double[] ends = [measured[0], measured[^1]];
        var laws = fit.Laws.Select((law, i) =>
            new Curve(law.Law.Name, measured, Generate.Map(shares, law.Law.Quantile))
            {
                Style = CurveStyle.Markers,
                Look = i,
            });
        var plot = new LinePlot(
            "Q–Q plot",
            new($"measured quantile of {spacingColumn}") { Log = true },
            new("quantile of the fitted law") { Log = true },
            [new("perfect fit", ends, ends) { Muted = true }, .. laws]);
        return (plot,
            "A law that fits follows the line. Points above it on the right mean that the law's tail is too heavy.");
    }

    private (Plot, string) Speeds()
    {
        int dots = Math.Min(sample.Rows, MaxDots);
        int bins = Math.Clamp(sample.Rows / 20, 1, 20);
        int Row(int part, int parts) => (int)((long)part * sample.Rows / parts);
        double[] Dots(double[] values) => [.. Enumerable.Range(0, dots).Select(dot => values[Row(dot, dots)])];
        double Mean(ArraySegment<double> values, int bin) => values[Row(bin, bins)..Row(bin + 1, bins)].Average();
        double[] Means(double[] values) => [.. Enumerable.Range(0, bins).Select(bin => Mean(values, bin))];
        List<Curve> curves =
        [
            new("rows", Dots(sample.Spacings), Dots(sample.Speeds)) { Style = CurveStyle.Dots, Muted = true },
            new("mean by spacing", Means(sample.Spacings), Means(sample.Speeds))
            {
                Style = CurveStyle.Markers,
                Look = 1,
            },
        ];
        if (fit.Speed is { IsDetermined: true } law)
        {
            double[] grid = Generate.LogSpaced(200, Math.Log10(sample.Spacings[0]), Math.Log10(sample.Spacings[^1]));
            curves.Add(new("v = V·s/(a+s)", grid, Generate.Map(grid, law.SpeedAt)) { Look = 0 });
        }

        var across = new PlotAxis(spacing) { Log = sample.Spacings[^1] > 5 * sample.Quantile(0.75) };
        return (new LinePlot("Speed against spacing", across, $"speed ({speedColumn})", curves),
            $"The dots are {dots:N0} of the {sample.Rows:N0} rows. "
            + "Each square is the mean of an equal share of the rows.");
    }
}
