using System.Globalization;
using System.Text;
using FtlOrleans.Input;
using OxyPlot;
using static System.FormattableString;

namespace FtlOrleans.Reports;

/// <summary>
/// Receives OxyPlot's drawing as compact SVG. OxyPlot's own exporter uses ids, which clash within a page, and style attributes,
/// which a strict Content-Security-Policy drops.
/// </summary>
internal sealed class SvgCanvas : ClippingRenderContext
{
    public const double FontSize = 13;
    public static readonly OxyColor Ink = OxyColor.Parse("#222222");

    // Keeps OxyPlot from reading _{ and ^{ as a subscript or a superscript. It is never written out.
    private const string Guard = "\u0001";

    private readonly StringBuilder svg = new();
    private OxyRect? wantedClip, openClip;
    private string? openPaint;
    private (long X, long Y) pen;

    public static string Document(string title, double width, double height, string elements) => Invariant(
        $"""<svg xmlns="http://www.w3.org/2000/svg" class="plot" role="img" viewBox="0 0 {width} {height}" """)
        + Invariant($"""width="{width}" height="{height}" """)
        + Invariant($"""font-family="Helvetica,Arial,sans-serif" font-size="{FontSize}" fill="#222" stroke-linejoin="round">""")
        + $"""<title>{Escape(title)}</title><rect width="100%" height="100%" fill="#fff"/>{elements}</svg>""";

    public static string Moved(string elements, double x, double y) => Invariant($"""<g transform="translate({x} {y})">{elements}</g>""");

    /// <summary>A label as OxyPlot must be given it to show it unchanged, cut short if it is wider than <paramref name="room"/>.</summary>
    public static string Literal(string label, double room) =>
        Shorten(UserText.Printable(label), room, FontSize).Replace("{", Guard + "{", StringComparison.Ordinal);

    /// <summary>A slight overestimate for Helvetica and Arial: no font can be measured here, and the reader's may differ.</summary>
    public static double WidthOf(string text, double size = FontSize) => size * text.Sum(c => c switch
    {
        '\u0001' or (>= '\u0300' and <= '\u036f') => 0,
        ' ' or '.' or ',' or ':' or ';' or 'i' or 'j' or 'l' or 't' or 'f' or 'I' or '/' => 0.3,
        '(' or ')' or 'r' or '-' => 0.36,
        'm' or 'w' or 'M' or 'W' or '%' or '@' or '…' or >= '\u2e80' => 1,
        >= 'A' and <= 'Z' => 0.74,
        _ => 0.59,
    });

    /// <summary>Writes a centred title of up to three lines at the top, and returns the height that it takes.</summary>
    public double DrawHeading(string title, double width, double size)
    {
        double room = (width - 16) / 1.08;
        var lines = new List<string>();
        foreach (string word in UserText.Printable(title).Split(' ', StringSplitOptions.RemoveEmptyEntries).Take(200))
        {
            if (lines.Count == 3 || (lines.Count > 0 && WidthOf($"{lines[^1]} {word}", size) <= room))
            {
                lines[^1] += " " + word;
            }
            else
            {
                lines.Add(word);
            }
        }

        foreach (var (i, line) in lines.Index())
        {
            var place = new ScreenPoint(width / 2, 6 + i * (size + 4));
            DrawText(place, Shorten(line, room, size), Ink, null, size, FontWeights.Bold, 0, HorizontalAlignment.Center,
                VerticalAlignment.Top, null);
        }

        return 6 + lines.Count * (size + 4);
    }

    public string Finish()
    {
        Enter(clip: null, paint: null);
        return svg.ToString();
    }

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text) ? OxySize.Empty : new(WidthOf(text, fontSize), fontSize * 1.15);

    public override void DrawText(
        ScreenPoint p, string text, OxyColor fill, string? fontFamily, double fontSize, double fontWeight, double rotate,
        HorizontalAlignment halign, VerticalAlignment valign, OxySize? maxSize)
    {
        Enter(clip: null, paint: null);
        string anchor = halign == HorizontalAlignment.Center ? "middle" : "end";
        double baseline = fontSize * valign switch { VerticalAlignment.Top => 0.9, VerticalAlignment.Middle => 0.35, _ => -0.25 };
        svg.Append(Invariant($"<text x=\"{p.X:0.#}\" y=\"{p.Y + baseline:0.#}\""))
            .Append(halign == HorizontalAlignment.Left ? "" : $" text-anchor=\"{anchor}\"")
            .Append(rotate == 0 ? "" : Invariant($" transform=\"rotate({rotate:0.#} {p.X:0.#} {p.Y:0.#})\""))
            .Append(fontSize == FontSize ? "" : Invariant($" font-size=\"{fontSize}\""))
            .Append(fontWeight >= FontWeights.Bold ? " font-weight=\"bold\">" : ">")
            .Append(Escape(text.Replace(Guard, "", StringComparison.Ordinal)))
            .Append("</text>");
    }

    public override void DrawLine(
        IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[] dashArray,
        LineJoin lineJoin) =>
        Trace(points, Paint(OxyColors.Undefined, stroke, thickness, dashArray), closed: false);

    public override void DrawPolygon(
        IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode,
        double[] dashArray, LineJoin lineJoin) =>
        Trace(points, Paint(fill, stroke, thickness, dashArray), closed: true);

    // Crisp edges at halves, which add up exactly, keep seams from showing between the cells of a heat map.
    public override void DrawRectangle(OxyRect rect, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode)
    {
        ScreenPoint[] corners = [.. CreateRectangle(rect).Select(p => new ScreenPoint(Math.Round(p.X * 2) / 2, Math.Round(p.Y * 2) / 2))];
        Trace(corners, Paint(fill, stroke, thickness, null)?.Insert(0, "shape-rendering=\"crispEdges\" "), closed: true);
    }

    // A stroke of no length with round ends is the shortest way to write a disc.
    public override void DrawEllipse(OxyRect rect, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode) =>
        Trace([rect.Center], Paint(OxyColors.Undefined, fill, rect.Width, null)?.Insert(0, "stroke-linecap=\"round\" "), closed: true);

    protected override void SetClip(OxyRect clippingRectangle) => wantedClip = clippingRectangle;

    protected override void ResetClip() => wantedClip = null;

    private void Trace(IList<ScreenPoint> points, string? paint, bool closed)
    {
        if (paint is null || points.Count == 0)
        {
            return;
        }

        Enter(wantedClip, paint);
        (long X, long Y) start = default;
        foreach (var (i, point) in points.Index())
        {
            (long X, long Y) next = ((long)Math.Round(point.X * 10), (long)Math.Round(point.Y * 10));
            string dx = Tenths(next.X - pen.X), dy = Tenths(next.Y - pen.Y);
            svg.Append(i == 0 ? $"m{dx} {dy}" : next == pen ? "" : next.Y == pen.Y ? $"h{dx}" : next.X == pen.X ? $"v{dy}" : $"l{dx} {dy}");
            (start, pen) = (i == 0 ? next : start, next);
        }

        if (closed)
        {
            svg.Append('z');
            pen = start;
        }
    }

    /// <summary>Shapes of one paint share a path, and a nested viewport clips without an id.</summary>
    private void Enter(OxyRect? clip, string? paint)
    {
        bool sameClip = Nullable.Equals(clip, openClip);
        if (sameClip && paint == openPaint)
        {
            return;
        }

        svg.Append(openPaint is null ? "" : "\"/>").Append(sameClip || openClip is null ? "" : "</svg>");
        if (!sameClip && clip is { } box)
        {
            svg.Append(Invariant($"<svg x=\"{box.Left:0.#}\" y=\"{box.Top:0.#}\" width=\"{box.Width:0.#}\" height=\"{box.Height:0.#}\" "))
                .Append(Invariant($"viewBox=\"{box.Left:0.#} {box.Top:0.#} {box.Width:0.#} {box.Height:0.#}\">"));
        }

        svg.Append(paint is null ? "" : $"<path {paint} d=\"");
        (openClip, openPaint, pen) = (clip, paint, default);
    }

    private static string? Paint(OxyColor fill, OxyColor stroke, double thickness, double[]? dashes)
    {
        string inside = fill.IsVisible() ? Colour("fill", fill) : "fill=\"none\"";
        if (!stroke.IsVisible() || thickness <= 0)
        {
            return fill.IsVisible() ? inside : null;
        }

        var lengths = dashes?.Select(dash => Invariant($"{dash * thickness:0.#}"));
        return $"{inside} {Colour("stroke", stroke)}"
            + (thickness == 1 ? "" : Invariant($" stroke-width=\"{thickness:0.#}\""))
            + (lengths is null ? "" : $" stroke-dasharray=\"{string.Join(' ', lengths)}\"");
    }

    private static string Colour(string role, OxyColor colour) =>
        $"{role}=\"#{colour.R:x2}{colour.G:x2}{colour.B:x2}\""
            + (colour.A == 255 ? "" : Invariant($" {role}-opacity=\"{colour.A / 255.0:.##}\""));

    private static string Tenths(long tenths) => tenths == 0 ? "0" : (tenths / 10.0).ToString("#.#", CultureInfo.InvariantCulture);

    private static string Shorten(string text, double room, double size)
    {
        double used = size;
        return WidthOf(text, size) <= room
            ? text
            : string.Concat(text.EnumerateRunes().TakeWhile(rune => (used += WidthOf(rune.ToString(), size)) <= room)) + "…";
    }

    private static string Escape(string text) => Markup.Text(UserText.Printable(text)).Html;
}
