using System.Globalization;
using System.Text;
using OxyPlot;
using static System.FormattableString;

namespace FtlOrleans.Reports;

/// <summary>
/// Receives OxyPlot's drawing as compact SVG. OxyPlot's own exporter uses ids, which clash within a page, and style
/// attributes, which a strict Content-Security-Policy drops.
/// </summary>
internal sealed class SvgCanvas : ClippingRenderContext
{
    public static readonly OxyColor Ink = OxyColor.Parse("#222222");

    /// <summary>How much wider bold text is than plain text.</summary>
    private const double BoldWidening = 1.08;

    private readonly StringBuilder svg = new();

    /// <summary>The clip that OxyPlot asks for.</summary>
    private OxyRect? wantedClip;

    /// <summary>The clip of the nested <c>svg</c> element that is open, if one is.</summary>
    private OxyRect? openClip;

    /// <summary>The fill and stroke attributes of the <c>path</c> element that is open, if one is.</summary>
    private string? openPaint;

    /// <summary>Where the open path has got to.</summary>
    private PenPosition pen;

    /// <summary>A whole picture. Without the attributes of a <c>size</c>, one of its units is a pixel.</summary>
    public static string Document(string title, double width, double height, string elements, string? size = null) =>
        """<svg xmlns="http://www.w3.org/2000/svg" class="plot" role="img" """
        + Invariant($"""viewBox="0 0 {width} {height}" """)
        + (size ?? Invariant($"width=\"{width}\" height=\"{height}\"")) + " "
        + Invariant($"""font-family="Helvetica,Arial,sans-serif" font-size="{SvgText.FontSize}" """)
        + """fill="#222" stroke-linejoin="round">"""
        + $"""<title>{SvgText.Escape(title)}</title><rect width="100%" height="100%" fill="#fff"/>{elements}</svg>""";

    public static string Moved(string elements, double x, double y) =>
        Invariant($"""<g transform="translate({x} {y})">{elements}</g>""");

    /// <summary>Writes a centred title of up to three lines at the top, and returns the height that it takes.</summary>
    public double DrawHeading(string title, double width, double size)
    {
        const double TopMargin = 6;
        const double SideMargins = 16;
        double lineHeight = size + 4;
        var lines = SvgText.Wrap(title, (width - SideMargins) / BoldWidening, size, mostLines: 3);
        foreach (var (i, line) in lines.Index())
        {
            var anchor = new ScreenPoint(width / 2, TopMargin + i * lineHeight);
            DrawText(
                anchor, line, Ink, fontFamily: null, size, FontWeights.Bold, rotate: 0,
                HorizontalAlignment.Center, VerticalAlignment.Top, maxSize: null);
        }

        return TopMargin + lines.Count * lineHeight;
    }

    /// <summary>Closes what is open, and returns all the elements that were drawn.</summary>
    public string Finish()
    {
        SwitchTo(clip: null, paint: null);
        return svg.ToString();
    }

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text) ? OxySize.Empty : new(SvgText.WidthOf(text, fontSize), fontSize * 1.15);

    public override void DrawText(
        ScreenPoint p, string text, OxyColor fill, string? fontFamily, double fontSize, double fontWeight,
        double rotate, HorizontalAlignment halign, VerticalAlignment valign, OxySize? maxSize)
    {
        SwitchTo(clip: null, paint: null);
        double baselineInEms = valign switch
        {
            VerticalAlignment.Top => 0.9,
            VerticalAlignment.Middle => 0.35,
            _ => -0.25,
        };
        svg.Append(Invariant($"<text x=\"{p.X:0.#}\" y=\"{p.Y + fontSize * baselineInEms:0.#}\""));
        if (halign != HorizontalAlignment.Left)
        {
            svg.Append(halign == HorizontalAlignment.Center ? " text-anchor=\"middle\"" : " text-anchor=\"end\"");
        }

        if (rotate != 0)
        {
            svg.Append(Invariant($" transform=\"rotate({rotate:0.#} {p.X:0.#} {p.Y:0.#})\""));
        }

        if (fontSize != SvgText.FontSize)
        {
            svg.Append(Invariant($" font-size=\"{fontSize}\""));
        }

        if (fontWeight >= FontWeights.Bold)
        {
            svg.Append(" font-weight=\"bold\"");
        }

        svg.Append('>').Append(SvgText.Escape(SvgText.Unguarded(text))).Append("</text>");
    }

    public override void DrawLine(
        IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode,
        double[] dashArray, LineJoin lineJoin) =>
        AddShape(points, Paint(OxyColors.Undefined, stroke, thickness, dashArray), closed: false);

    public override void DrawPolygon(
        IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness,
        EdgeRenderingMode edgeRenderingMode, double[] dashArray, LineJoin lineJoin) =>
        AddShape(points, Paint(fill, stroke, thickness, dashArray), closed: true);

    // Crisp edges at halves, which add up exactly, keep seams from showing between the cells of a heat map.
    public override void DrawRectangle(
        OxyRect rect, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode)
    {
        static double ToHalf(double coordinate) => Math.Round(coordinate * 2) / 2;

        var corners = CreateRectangle(rect).Select(corner => new ScreenPoint(ToHalf(corner.X), ToHalf(corner.Y)));
        string? paint = Paint(fill, stroke, thickness, dashes: null);
        AddShape([.. corners], paint?.Insert(0, "shape-rendering=\"crispEdges\" "), closed: true);
    }

    // A stroke of no length with round ends is the shortest way to write a disc.
    public override void DrawEllipse(
        OxyRect rect, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode)
    {
        string? paint = Paint(OxyColors.Undefined, stroke: fill, thickness: rect.Width, dashes: null);
        AddShape([rect.Center], paint?.Insert(0, "stroke-linecap=\"round\" "), closed: true);
    }

    protected override void SetClip(OxyRect clippingRectangle) => wantedClip = clippingRectangle;

    protected override void ResetClip() => wantedClip = null;

    /// <summary>The fill and stroke attributes of a shape, or null if it is invisible.</summary>
    private static string? Paint(OxyColor fill, OxyColor stroke, double thickness, double[]? dashes)
    {
        string paint = fill.IsVisible() ? Colour("fill", fill) : "fill=\"none\"";
        if (!stroke.IsVisible() || thickness <= 0)
        {
            return fill.IsVisible() ? paint : null;
        }

        paint += " " + Colour("stroke", stroke);
        if (thickness != 1)
        {
            paint += Invariant($" stroke-width=\"{thickness:0.#}\"");
        }

        if (dashes is not null)
        {
            var lengths = dashes.Select(dash => Invariant($"{dash * thickness:0.#}"));
            paint += $" stroke-dasharray=\"{string.Join(' ', lengths)}\"";
        }

        return paint;
    }

    private static string Colour(string attribute, OxyColor colour)
    {
        string opaque = $"{attribute}=\"#{colour.R:x2}{colour.G:x2}{colour.B:x2}\"";
        return colour.A == 255 ? opaque : opaque + Invariant($" {attribute}-opacity=\"{colour.A / 255.0:.##}\"");
    }

    /// <summary>The shortest path command that draws a line by these tenths of a unit.</summary>
    private static string LineBy(long dx, long dy) => (dx, dy) switch
    {
        (0, 0) => "",
        (_, 0) => $"h{Tenths(dx)}",
        (0, _) => $"v{Tenths(dy)}",
        _ => $"l{Tenths(dx)} {Tenths(dy)}",
    };

    private static string MoveBy(long dx, long dy) => $"m{Tenths(dx)} {Tenths(dy)}";

    private static string Tenths(long tenths) =>
        tenths == 0 ? "0" : (tenths / 10.0).ToString("#.#", CultureInfo.InvariantCulture);

    private void AddShape(IList<ScreenPoint> points, string? paint, bool closed)
    {
        if (paint is null || points.Count == 0)
        {
            return;
        }

        SwitchTo(wantedClip, paint);
        var start = PenPosition.Nearest(points[0]);
        svg.Append(MoveBy(start.X - pen.X, start.Y - pen.Y));
        pen = start;
        for (int i = 1; i < points.Count; i++)
        {
            var next = PenPosition.Nearest(points[i]);
            svg.Append(LineBy(next.X - pen.X, next.Y - pen.Y));
            pen = next;
        }

        if (closed)
        {
            svg.Append('z');
            pen = start;
        }
    }

    /// <summary>
    /// Opens the elements for a clip and a paint, unless they are open. Shapes of one paint share a path, and a nested
    /// viewport clips without an id.
    /// </summary>
    private void SwitchTo(OxyRect? clip, string? paint)
    {
        bool sameClip = Nullable.Equals(clip, openClip);
        if (sameClip && paint == openPaint)
        {
            return;
        }

        if (openPaint is not null)
        {
            svg.Append("\"/>");
        }

        if (!sameClip)
        {
            SwitchClip(clip);
        }

        if (paint is not null)
        {
            svg.Append("<path ").Append(paint).Append(" d=\"");
        }

        openPaint = paint;
        pen = default;
    }

    private void SwitchClip(OxyRect? clip)
    {
        if (openClip is not null)
        {
            svg.Append("</svg>");
        }

        if (clip is { } box)
        {
            svg.Append(Invariant($"<svg x=\"{box.Left:0.#}\" y=\"{box.Top:0.#}\" "));
            svg.Append(Invariant($"width=\"{box.Width:0.#}\" height=\"{box.Height:0.#}\" "));
            svg.Append(Invariant($"viewBox=\"{box.Left:0.#} {box.Top:0.#} {box.Width:0.#} {box.Height:0.#}\">"));
        }

        openClip = clip;
    }

    /// <summary>A point in whole tenths of a unit, so that relative moves add up without drift.</summary>
    private readonly record struct PenPosition(long X, long Y)
    {
        public static PenPosition Nearest(ScreenPoint point) =>
            new((long)Math.Round(point.X * 10), (long)Math.Round(point.Y * 10));
    }
}
