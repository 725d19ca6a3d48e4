using OxyPlot;
using OxyPlot.Series;

namespace FtlOrleans.Reports;

/// <summary>Turns one curve of a <see cref="LinePlot"/> into OxyPlot's series: the curve, and its errors.</summary>
internal sealed class CurvePainter
{
    private const double LegendEntryWidth = Plot.Width - 130;
    private const byte HistogramOpacity = 90;

    /// <summary>Half the width of the cap on an error bar, as a fraction of the axis.</summary>
    private const double HalfCap = 0.007;

    /// <summary>A curve with more markers than this gets smaller ones.</summary>
    private const int MostLargeMarkers = 40;

    private static readonly OxyColor Grey = OxyColor.Parse("#8a8a8a");

    // Okabe and Ito's colours for colour-blind readers, without the yellow. The numbers of colours, dashes and markers
    // share no factor, so looks seldom repeat.
    private static readonly OxyColor[] Colours =
        [.. "#0072b2 #d55e00 #009e73 #222222 #cc79a7 #e69f00 #56b4e9".Split(' ').Select(OxyColor.Parse)];

    private static readonly double[]?[] Dashes =
        [null, [4, 2], [1, 1.5], [5, 1.5, 1, 1.5], [8, 2.5], [3, 1.5, 1, 1.5, 1, 1.5]];

    // At this size filled shapes look alike, so neighbours differ in kind: filled, hollow or crossed.
    private static readonly MarkerType[] Markers =
        [MarkerType.Circle, MarkerType.Square, MarkerType.Cross, MarkerType.Triangle, MarkerType.Diamond];

    private readonly Curve curve;
    private readonly int look;
    private readonly OxyColor colour;
    private readonly List<Mark> marks;

    /// <summary>Where y = 0 lies, as a fraction of the axis.</summary>
    private readonly double floor;

    /// <param name="curve">What to paint.</param>
    /// <param name="index">Its position among the plot's curves.</param>
    /// <param name="shift">What to add to each X.</param>
    /// <param name="xScale">The horizontal scale.</param>
    /// <param name="yScale">The vertical scale.</param>
    public CurvePainter(Curve curve, int index, double shift, AxisScale xScale, AxisScale yScale)
    {
        this.curve = curve;
        look = curve.Look ?? index;
        colour = curve.Muted ? Grey : Colours[look % Colours.Length];
        floor = yScale.FractionOrZero(0);
        marks = curve.Vertices()
            .Select(vertex => new Mark(
                X: xScale.Fraction(vertex.X + shift),
                Y: yScale.Fraction(vertex.Y),
                Low: yScale.FractionOrZero(vertex.Y - vertex.Error),
                High: yScale.Fraction(vertex.Y + vertex.Error)))
            .ToList();
    }

    public LineSeries MainSeries()
    {
        var series = curve.Style == CurveStyle.Histogram ? Histogram() : Line();
        series.Title = curve.Name == "" ? null : SvgText.Literal(curve.Name, LegendEntryWidth);
        return series;
    }

    public IEnumerable<LineSeries> ErrorSeries(int curvesInPlot) => curve.Band ? Bands(curvesInPlot) : [Bars(marks)];

    private LineSeries Line()
    {
        var marker = curve.HasMarkers || HasOnlyLonePoints() ? Markers[look % Markers.Length] : MarkerType.None;
        bool isHollow = marker is MarkerType.Square or MarkerType.Cross or MarkerType.Diamond;
        bool isDots = curve.Style == CurveStyle.Dots;
        double markerSize = marks.Count > MostLargeMarkers ? 2.4 : 3.2;
        var series = new LineSeries
        {
            Color = curve.Style is CurveStyle.Markers or CurveStyle.Dots ? OxyColors.Transparent : colour,
            StrokeThickness = curve.Muted ? 1.2 : 1.8,
            Dashes = Dashes[look % Dashes.Length],
            MinimumSegmentLength = 1,
            MarkerType = marker,
            MarkerSize = isDots ? 1.4 : markerSize,
            MarkerFill = isHollow ? OxyColors.Transparent : colour,
            MarkerStroke = isHollow ? colour : OxyColors.Undefined,
            MarkerStrokeThickness = isDots ? 0.8 : 1.2,
        };
        series.Points.AddRange(marks.Select(mark => mark.IsDefined ? new(mark.X, mark.Y) : DataPoint.Undefined));
        return series;
    }

    /// <summary>Whether no two points are neighbours, so that a line through them would be invisible.</summary>
    private bool HasOnlyLonePoints() =>
        marks.Any(mark => mark.IsDefined)
        && !marks.Zip(marks.Skip(1)).Any(pair => pair.First.IsDefined && pair.Second.IsDefined);

    private AreaSeries Histogram()
    {
        var columns = marks
            .Where(mark => !double.IsNaN(mark.X))
            .Select(mark => mark with { Low = floor, High = mark.IsDefined ? mark.Y : floor });
        return Area(columns, HistogramOpacity);
    }

    /// <summary>A band over each unbroken stretch of points with errors, or a bar for a stretch of one.</summary>
    private IEnumerable<LineSeries> Bands(int curvesInPlot)
    {
        // Many bands on top of each other must stay lighter than their lines.
        byte opacity = (byte)Math.Clamp(120 / curvesInPlot, 15, 50);
        int start = 0;
        while (start < marks.Count)
        {
            var stretch = marks.Skip(start).TakeWhile(mark => mark.HasError).ToList();
            if (stretch.Count > 0)
            {
                yield return stretch.Count == 1 ? Bars(stretch) : Area(stretch, opacity);
            }

            start += stretch.Count + 1;
        }
    }

    private AreaSeries Area(IEnumerable<Mark> stretch, byte opacity)
    {
        var area = new AreaSeries
        {
            Fill = OxyColor.FromAColor(opacity, colour),
            Color = OxyColors.Transparent,
            MinimumSegmentLength = 0.5,
        };
        foreach (var mark in stretch)
        {
            area.Points.Add(new(mark.X, mark.High));
            area.Points2.Add(new(mark.X, mark.Low));
        }

        return area;
    }

    private LineSeries Bars(List<Mark> stretch)
    {
        var bars = new LineSeries { Color = colour, StrokeThickness = 1, MinimumSegmentLength = 0 };
        foreach (var (x, _, low, high) in stretch.Where(mark => mark.HasError && mark.High > mark.Low))
        {
            // The lower cap, the stem and the upper cap are one stroke, and an undefined point lifts the pen.
            bars.Points.AddRange([new(x - HalfCap, low), new(x + HalfCap, low)]);
            bars.Points.AddRange([new(x, low), new(x, high)]);
            bars.Points.AddRange([new(x - HalfCap, high), new(x + HalfCap, high)]);
            bars.Points.Add(DataPoint.Undefined);
        }

        return bars;
    }

    /// <summary>A point and its interval, as fractions of the axes. What cannot be shown is NaN.</summary>
    private readonly record struct Mark(double X, double Y, double Low, double High)
    {
        public bool IsDefined => !double.IsNaN(X) && !double.IsNaN(Y);

        public bool HasError => IsDefined && !double.IsNaN(High);
    }
}
