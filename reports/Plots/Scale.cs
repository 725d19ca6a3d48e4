using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;

namespace FtlOrleans.Reports;

/// <summary>
/// Maps the values of an axis to [0, 1] and chooses its ticks. OxyPlot sees only those fractions, because its own axes
/// fail on empty, constant and very small ranges.
/// </summary>
public sealed class Scale(PlotAxis axis, double low, double high)
{
    private const double LabelRoom = 120;

    /// <summary>The scale that shows all the values, with a <paramref name="margin"/> of that share of their range on each side.</summary>
    public static Scale Covering(PlotAxis axis, IEnumerable<double> values, double margin)
    {
        if (axis.Categories is { } names)
        {
            return new(axis with { Log = false }, -0.5, Math.Max(1, names.Count) - 0.5);
        }

        double min = Level(axis, axis.Min ?? double.NaN), max = Level(axis, axis.Max ?? double.NaN);
        double[] levels = [.. values.Select(value => Level(axis, value)).Append(min).Append(max).Where(double.IsFinite)];
        var (low, high) = levels.Length == 0 ? (0, 1) : (double.IsNaN(min) ? levels.Min() : min, double.IsNaN(max) ? levels.Max() : max);

        // Differences in the last digits are rounding, which is not worth magnifying.
        bool constant = high - low <= Math.Max(1e-11 * Math.Abs(high), axis.Log ? 1e-11 : 1e-305);
        double room = !constant ? margin * (high - low) : axis.Log || Math.Abs(high) < 1e-300 ? 1 : 0.1 * Math.Abs(high);
        bool keepLow = !constant && (!double.IsNaN(min) || (low == 0 && !axis.Log && margin > 0.04));
        return new(axis, keepLow ? low : low - room, constant || double.IsNaN(max) ? high + room : high);
    }

    /// <summary>The edges of cells around ascending centres, halfway between neighbours.</summary>
    public static double[] Edges(IReadOnlyList<double> centres) => centres switch
    {
        [] => [],
        [var only] => only == 0 ? [-0.5, 0.5] : [only - Math.Abs(only) / 2, only + Math.Abs(only) / 2],
        _ =>
        [
            centres[0] - (centres[1] - centres[0]) / 2,
            .. centres.Zip(centres.Skip(1), (left, right) => (left + right) / 2),
            centres[^1] + (centres[^1] - centres[^2]) / 2,
        ],
    };

    /// <summary>Where the value lies along the axis; NaN if it cannot be shown.</summary>
    public double Place(double value) => Math.Clamp((Level(axis, value) - low) / (high - low), -100, 100);

    /// <summary>Like <see cref="Place"/>, but what cannot be shown lies at the axis's start.</summary>
    public double PlaceOrFloor(double value) => Place(value) is var place && place > 0 ? place : 0;

    public Axis ToAxis(AxisPosition position, bool grid = true)
    {
        var ticks = Ticks();
        var drawn = Label(new TickedAxis(ticks), position, ticks);
        drawn.MajorGridlineStyle = grid && axis.Categories is null ? LineStyle.Solid : LineStyle.None;
        drawn.MajorGridlineColor = OxyColor.Parse("#e8e8e8");
        double widest = ticks.Values.Select(label => SvgCanvas.WidthOf(label)).DefaultIfEmpty().Max();
        if (position == AxisPosition.Bottom && (widest + 6) * ticks.Count > Plot.Width - 130)
        {
            drawn.Angle = ticks.Count > 10 ? -60 : -35;
        }

        return drawn;
    }

    public Axis ToColourBar(OxyPalette shades)
    {
        var ticks = Ticks();
        return Label(new TickedColourBar(ticks) { Palette = shades, AxisDistance = 4 }, AxisPosition.Right, ticks);
    }

    private Axis Label(Axis drawn, AxisPosition position, Dictionary<double, string> ticks)
    {
        (drawn.Position, drawn.Minimum, drawn.Maximum) = (position, 0, 1);
        drawn.Title = SvgCanvas.Literal(axis.Label, position == AxisPosition.Bottom ? Plot.Width - 100 : 290);
        drawn.ClipTitle = false;
        drawn.LabelFormatter = place => ticks.GetValueOrDefault(place, "");
        drawn.MajorTickSize = drawn is TickedColourBar ? 14 : 4; // OxyPlot makes a colour bar as wide as its ticks.
        drawn.AxisTitleDistance = 6;
        drawn.TicklineColor = OxyColor.Parse("#777777");
        return drawn;
    }

    private Dictionary<double, string> Ticks()
    {
        var ticks = axis.Categories is { } names
            ? names.Select((name, i) => (Value: (double)i, Text: SvgCanvas.Literal(name, LabelRoom)))
                .Where((_, i) => i % ((names.Count + 15) / 16) == 0)
            : Labelled(axis.Log ? Powers() : Multiples(low, high));
        return ticks.Select(tick => (Place: Place(tick.Value), tick.Text))
            .Where(tick => tick.Place is > -1e-6 and < 1 + 1e-6)
            .DistinctBy(tick => tick.Place)
            .ToDictionary(tick => Math.Clamp(tick.Place, 0, 1), tick => tick.Text);
    }

    private double[] Powers()
    {
        if (high - low < 0.8)
        {
            return Multiples(double.Exp10(low), double.Exp10(high));
        }

        int stride = (int)Math.Ceiling((high - low) / 6), first = (int)Math.Floor(low);
        double[] leading = high - low <= 2.3 ? [1, 2, 5] : [1];
        return [.. Enumerable.Range(first, (int)Math.Ceiling(high) - first + 1).Where(power => power % stride == 0)
            .SelectMany(power => leading.Select(digit => digit * double.Exp10(power)))];
    }

    private static double[] Multiples(double from, double to)
    {
        double rough = (to - from) / 6.5, unit = double.Exp10(Math.Floor(Math.Log10(rough)));
        double step = unit * (rough / unit) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 };
        return [.. Enumerable.Range(0, 9).Select(i => (Math.Floor(from / step) + i) * step).Where(value => value <= to + step / 1000)];
    }

    private static IEnumerable<(double Value, string Text)> Labelled(double[] values)
    {
        bool plain = values.Max(Math.Abs) is >= 1e-3 and < 1e6 && values.All(value => value == 0 || Math.Abs(value) > 0.9e-4);
        string format = plain ? "0.#############" : "0.############e0";
        return values.Select(value => (value, value == 0 ? "0" : value.ToString(format, CultureInfo.InvariantCulture).Replace('-', '−')));
    }

    private static double Level(PlotAxis axis, double value) =>
        (axis.Log ? Math.Log10(value) : value) is var level && Math.Abs(level) < (axis.Log ? 305 : 1e307) ? level : double.NaN;

    private sealed class TickedAxis(Dictionary<double, string> ticks) : LinearAxis
    {
        public override void GetTickValues(
            out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues) =>
            (majorLabelValues, majorTickValues, minorTickValues) = ([.. ticks.Keys], [.. ticks.Keys], []);
    }

    private sealed class TickedColourBar(Dictionary<double, string> ticks) : LinearColorAxis
    {
        public override void GetTickValues(
            out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues) =>
            (majorLabelValues, majorTickValues, minorTickValues) = ([.. ticks.Keys], [.. ticks.Keys], []);
    }
}
