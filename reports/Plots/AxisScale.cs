using OxyPlot;
using OxyPlot.Axes;

namespace FtlOrleans.Reports;

/// <summary>
/// Maps the values of an axis to fractions of its length, from 0 to 1. OxyPlot sees only those fractions, because its
/// own axes fail on empty, constant and very small ranges.
/// </summary>
/// <param name="axis">The axis that is scaled.</param>
/// <param name="low">The level at its start. A level is a value, or on a logarithmic axis its logarithm.</param>
/// <param name="high">The level at its end.</param>
internal sealed class AxisScale(PlotAxis axis, double low, double high)
{
    private const int MostCategoryLabels = 16;
    private const double CategoryLabelWidth = 120;

    /// <summary>Differences in the last digits are rounding, which is not worth magnifying.</summary>
    private const double Rounding = 1e-11;

    /// <summary>How many lengths of the axis a point may lie outside it.</summary>
    private const double FurthestOutside = 100;

    /// <summary>The scale that shows all the values, within the limits that the axis sets.</summary>
    /// <param name="axis">The axis to scale.</param>
    /// <param name="values">What must fit on it.</param>
    /// <param name="margin">The room left on each side, as a share of the values' range.</param>
    /// <param name="restsOnZero">Whether values that start at 0 get no margin below it.</param>
    public static AxisScale Covering(
        PlotAxis axis, IEnumerable<double> values, double margin = 0, bool restsOnZero = false)
    {
        if (axis.Categories is { } names)
        {
            return new(axis with { Log = false }, -0.5, Math.Max(1, names.Count) - 0.5);
        }

        double min = Level(axis, axis.Min ?? double.NaN);
        double max = Level(axis, axis.Max ?? double.NaN);
        bool hasMin = !double.IsNaN(min);
        bool hasMax = !double.IsNaN(max);
        double[] levels = [.. values.Select(value => Level(axis, value)).Concat([min, max]).Where(double.IsFinite)];
        double low = hasMin ? min : levels.DefaultIfEmpty(0).Min();
        double high = hasMax ? max : levels.DefaultIfEmpty(1).Max();

        bool isConstant = high - low <= Math.Max(Rounding * Math.Abs(high), axis.Log ? Rounding : 1e-305);
        if (isConstant)
        {
            double around = axis.Log || Math.Abs(high) < 1e-300 ? 1 : 0.1 * Math.Abs(high);
            return new(axis, low - around, high + around);
        }

        double room = margin * (high - low);
        bool keepsLow = hasMin || (restsOnZero && low == 0 && !axis.Log);
        return new(axis, keepsLow ? low : low - room, hasMax ? high : high + room);
    }

    /// <summary>The edges of cells around ascending centres, halfway between neighbours.</summary>
    public static double[] Edges(IReadOnlyList<double> centres) => centres switch
    {
        [] => [],
        [0] => [-0.5, 0.5],
        [var only] => [only - Math.Abs(only) / 2, only + Math.Abs(only) / 2],
        _ =>
        [
            centres[0] - (centres[1] - centres[0]) / 2,
            .. centres.Zip(centres.Skip(1), (left, right) => (left + right) / 2),
            centres[^1] + (centres[^1] - centres[^2]) / 2,
        ],
    };

    /// <summary>Where the value lies along the axis; NaN if it cannot be shown.</summary>
    public double Fraction(double value) =>
        Math.Clamp((Level(axis, value) - low) / (high - low), -FurthestOutside, FurthestOutside);

    /// <summary>Like <see cref="Fraction"/>, but 0 for what lies below the axis or cannot be shown.</summary>
    public double FractionOrZero(double value)
    {
        double fraction = Fraction(value);
        return fraction > 0 ? fraction : 0;
    }

    public Axis ToAxis(AxisPosition position, bool grid = true)
    {
        var ticks = TickLabels();
        var drawn = new TickedAxis(ticks)
        {
            MajorTickSize = 4,
            MajorGridlineStyle = grid && axis.Categories is null ? LineStyle.Solid : LineStyle.None,
            MajorGridlineColor = OxyColor.Parse("#e8e8e8"),
        };
        Configure(drawn, position, ticks);

        double widestLabel = ticks.Values.Select(label => SvgText.WidthOf(label)).DefaultIfEmpty().Max();
        bool labelsCollide = (widestLabel + 6) * ticks.Count > Plot.Width - 130;
        if (position == AxisPosition.Bottom && labelsCollide)
        {
            drawn.Angle = ticks.Count > 10 ? -60 : -35;
        }

        return drawn;
    }

    /// <summary>A bottom axis along a part of the frame, with as many of its ticks as have room there.</summary>
    public Axis ToPartOfBottom(double start, double end)
    {
        var all = TickLabels();
        double widestLabel = all.Values.Select(label => SvgText.WidthOf(label)).DefaultIfEmpty().Max();
        int stride = (int)Math.Ceiling((widestLabel + 10) * all.Count / ((Plot.Width - 130) * (end - start)));
        var ticks = all.Where((_, index) => index % stride == 0).ToDictionary();
        var drawn = new TickedAxis(ticks) { MajorTickSize = 4, StartPosition = start, EndPosition = end };
        Configure(drawn, AxisPosition.Bottom, ticks);
        return drawn;
    }

    public Axis ToColourBar(OxyPalette shades)
    {
        var ticks = TickLabels();

        // OxyPlot makes a colour bar as wide as its ticks.
        var bar = new TickedColourBar(ticks) { Palette = shades, AxisDistance = 4, MajorTickSize = 14 };
        Configure(bar, AxisPosition.Right, ticks);
        return bar;
    }

    /// <summary>NaN for a value so extreme that a margin around it would overflow.</summary>
    private static double Level(PlotAxis axis, double value)
    {
        double level = axis.Log ? Math.Log10(value) : value;
        double limit = axis.Log ? 305 : 1e307;
        return Math.Abs(level) < limit ? level : double.NaN;
    }

    private void Configure(Axis drawn, AxisPosition position, Dictionary<double, string> ticks)
    {
        double titleRoom = position == AxisPosition.Bottom ? Plot.Width - 100 : 290;
        drawn.Position = position;
        drawn.Minimum = 0;
        drawn.Maximum = 1;
        drawn.Title = SvgText.Literal(axis.Label, titleRoom);
        drawn.ClipTitle = false;
        drawn.LabelFormatter = fraction => ticks.GetValueOrDefault(fraction, "");
        drawn.AxisTitleDistance = 9;
        drawn.TicklineColor = OxyColor.Parse("#777777");
    }

    /// <summary>The label of each tick, by its fraction of the axis.</summary>
    private Dictionary<double, string> TickLabels() => Ticks()
        .Select(tick => (Fraction: Fraction(tick.Value), tick.Text))
        .Where(tick => tick.Fraction is > -1e-6 and < 1 + 1e-6)
        .DistinctBy(tick => tick.Fraction)
        .ToDictionary(tick => Math.Clamp(tick.Fraction, 0, 1), tick => tick.Text);

    private IEnumerable<(double Value, string Text)> Ticks()
    {
        if (axis.Categories is not { } names)
        {
            return RoundTicks.Labelled(axis.Log ? RoundTicks.Logarithmic(low, high) : RoundTicks.Linear(low, high));
        }

        int stride = (names.Count + MostCategoryLabels - 1) / MostCategoryLabels;
        return names.Index()
            .Where(name => name.Index % stride == 0)
            .Select(name => ((double)name.Index, SvgText.Literal(name.Item, CategoryLabelWidth)));
    }

    /// <summary>An axis that has the given ticks instead of choosing its own.</summary>
    private sealed class TickedAxis(Dictionary<double, string> ticks) : LinearAxis
    {
        public override void GetTickValues(
            out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues)
        {
            majorLabelValues = [.. ticks.Keys];
            majorTickValues = [.. ticks.Keys];
            minorTickValues = [];
        }
    }

    /// <summary>A colour bar that has the given ticks instead of choosing its own.</summary>
    private sealed class TickedColourBar(Dictionary<double, string> ticks) : LinearColorAxis
    {
        public override void GetTickValues(
            out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues)
        {
            majorLabelValues = [.. ticks.Keys];
            majorTickValues = [.. ticks.Keys];
            minorTickValues = [];
        }
    }
}
