using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace FtlOrleans.Reports;

/// <summary>Curves over shared axes, with a legend below. Colour is never all that tells two curves apart.</summary>
public sealed record LinePlot(string Title, PlotAxis X, PlotAxis Y, IReadOnlyList<Curve> Curves) : Plot(Title, X, Y)
{
    // Okabe and Ito's colours for colour-blind readers, without the yellow. The three lengths share no factor, so looks seldom repeat.
    private static readonly OxyColor[] Colours =
        [.. "#0072b2 #d55e00 #009e73 #222222 #cc79a7 #e69f00 #56b4e9".Split(' ').Select(OxyColor.Parse)];

    private static readonly double[]?[] Dashes = [null, [4, 2], [1, 1.5], [5, 1.5, 1, 1.5], [8, 2.5], [3, 1.5, 1, 1.5, 1, 1.5]];

    // At this size filled shapes look alike, so neighbours differ in kind: filled, hollow or crossed.
    private static readonly MarkerType[] Markers =
        [MarkerType.Circle, MarkerType.Square, MarkerType.Cross, MarkerType.Triangle, MarkerType.Diamond];

    internal override void Fill(PlotModel model)
    {
        var x = Scale.Covering(X, Curves.SelectMany(Across), margin: Curves.Any(HasMarkers) ? 0.04 : 0);
        var y = Scale.Covering(Y, Curves.SelectMany(Reach), margin: 0.05);
        model.Axes.Add(x.ToAxis(AxisPosition.Bottom));
        model.Axes.Add(y.ToAxis(AxisPosition.Left));
        model.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.BottomLeft,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendSymbolLength = 28,
            LegendItemSpacing = 14,
            LegendLineSpacing = 3,
            LegendMargin = 2,
            LegendPadding = 2,
        });

        var drawn = Curves.Select((curve, index) => Draw(curve, index, x, y)).ToList();
        foreach (var series in drawn.SelectMany(curve => curve.Errors).Concat(drawn.Select(curve => curve.Main)))
        {
            model.Series.Add(series);
        }

        if (!drawn.Any(curve => curve.Main.Points.Any(point => point.IsDefined())))
        {
            Panel.SayEmpty(model);
        }
    }

    private (LineSeries Main, IEnumerable<LineSeries> Errors) Draw(Curve curve, int index, Scale x, Scale y)
    {
        int look = curve.Look ?? index;
        var colour = curve.Muted ? OxyColor.Parse("#8a8a8a") : Colours[look % Colours.Length];

        // Side by side within a category, so that the error bars do not hide each other.
        double shift = X.Categories is null || IsStepped(curve)
            ? 0
            : (index - (Curves.Count - 1) / 2.0) * Math.Min(0.1, 0.6 / Curves.Count);
        var marks = Outline(curve).Select(mark => new Mark(
            x.Place(mark.X + shift), y.Place(mark.Y), y.PlaceOrFloor(mark.Y - mark.Error), y.Place(mark.Y + mark.Error))).ToList();

        var main = curve.Style == CurveStyle.Histogram ? Filled(marks, y.PlaceOrFloor(0), colour) : Stroked(curve, marks, look, colour);
        main.Title = curve.Name == "" ? null : SvgCanvas.Literal(curve.Name, Width - 130);
        return (main, curve.Band ? Bands(marks, colour) : [Bars(marks, colour)]);
    }

    private static LineSeries Stroked(Curve curve, List<Mark> marks, int look, OxyColor colour)
    {
        bool dots = curve.Style == CurveStyle.Dots;

        // A line through one point would be invisible.
        bool lone =
            marks.Any(mark => mark.IsDefined) && !marks.Zip(marks.Skip(1)).Any(pair => pair.First.IsDefined && pair.Second.IsDefined);
        var marker = HasMarkers(curve) || lone ? Markers[look % Markers.Length] : MarkerType.None;
        bool outlined = marker is MarkerType.Square or MarkerType.Cross or MarkerType.Diamond;
        var series = new LineSeries
        {
            Color = curve.Style is CurveStyle.Markers or CurveStyle.Dots ? OxyColors.Transparent : colour,
            StrokeThickness = curve.Muted ? 1.2 : 1.8,
            Dashes = Dashes[look % Dashes.Length],
            MinimumSegmentLength = 1,
            MarkerType = marker,
            MarkerSize = dots ? 1.4 : marks.Count > 40 ? 2.4 : 3.2,
            MarkerFill = outlined ? OxyColors.Transparent : colour,
            MarkerStroke = outlined ? colour : OxyColors.Undefined,
            MarkerStrokeThickness = dots ? 0.8 : 1.2,
        };
        series.Points.AddRange(marks.Select(mark => mark.IsDefined ? new DataPoint(mark.X, mark.Y) : DataPoint.Undefined));
        return series;
    }

    private static AreaSeries Filled(List<Mark> marks, double floor, OxyColor colour) =>
        Area(
            marks.Where(mark => !double.IsNaN(mark.X)).Select(mark => mark with { Low = floor, High = mark.IsDefined ? mark.Y : floor }),
            colour,
            opacity: 90);

    private IEnumerable<LineSeries> Bands(List<Mark> marks, OxyColor colour)
    {
        // Many bands on top of each other must stay lighter than their lines.
        byte opacity = (byte)Math.Clamp(120 / Curves.Count, 15, 50);
        for (int start = 0; start < marks.Count; start++)
        {
            var stretch = marks.Skip(start).TakeWhile(mark => mark.HasError).ToList();
            if (stretch.Count > 0)
            {
                yield return stretch.Count == 1 ? Bars(stretch, colour) : Area(stretch, colour, opacity);
            }

            start += stretch.Count;
        }
    }

    private static AreaSeries Area(IEnumerable<Mark> marks, OxyColor colour, byte opacity)
    {
        var area =
            new AreaSeries { Fill = OxyColor.FromAColor(opacity, colour), Color = OxyColors.Transparent, MinimumSegmentLength = 0.5 };
        foreach (var mark in marks)
        {
            area.Points.Add(new(mark.X, mark.High));
            area.Points2.Add(new(mark.X, mark.Low));
        }

        return area;
    }

    private static LineSeries Bars(List<Mark> marks, OxyColor colour)
    {
        const double Cap = 0.007;
        var bars = new LineSeries { Color = colour, StrokeThickness = 1, MinimumSegmentLength = 0 };
        foreach (var (x, _, low, high) in marks.Where(mark => mark.HasError && mark.High > mark.Low))
        {
            bars.Points.AddRange([new(x - Cap, low), new(x + Cap, low), new(x, low), new(x, high), new(x - Cap, high), new(x + Cap, high)]);
            bars.Points.Add(DataPoint.Undefined);
        }

        return bars;
    }

    private static IEnumerable<(double X, double Y, double Error)> Outline(Curve curve)
    {
        var edges = !IsStepped(curve) ? null : curve.X.Count > curve.Y.Count ? curve.X : Scale.Edges(curve.X);
        for (int i = 0; i < Math.Min(curve.X.Count, curve.Y.Count); i++)
        {
            double error = curve.Error?[i] ?? double.NaN;
            yield return ((edges ?? curve.X)[i], curve.Y[i], error);
            if (edges is not null)
            {
                yield return (edges[i + 1], curve.Y[i], error);
            }
        }
    }

    private static IEnumerable<double> Across(Curve curve) => Outline(curve).Select(mark => mark.X);

    private static IEnumerable<double> Reach(Curve curve) => Outline(curve)
        .SelectMany(mark => new[] { mark.Y, mark.Y - mark.Error, mark.Y + mark.Error })
        .Concat(curve.Style == CurveStyle.Histogram ? [0] : []);

    private static bool IsStepped(Curve curve) => curve.Style is CurveStyle.Steps or CurveStyle.Histogram;

    private static bool HasMarkers(Curve curve) => curve.Style is CurveStyle.LineAndMarkers or CurveStyle.Markers or CurveStyle.Dots;

    /// <summary>A point and its interval, as fractions of the axes.</summary>
    private readonly record struct Mark(double X, double Y, double Low, double High)
    {
        public bool IsDefined => !double.IsNaN(X + Y);

        public bool HasError => !double.IsNaN(X + Y + High);
    }
}
