using System.Globalization;
using System.Xml.Linq;
using FtlOrleans.Reports;

namespace FtlOrleans.Tests;

[OnlyComputes]
public class PlotTests
{
    private const string Hostile = "</text><script>\"&x_{1}^{2}";

    [Fact]
    public void Labels_stay_text()
    {
        var plot = new LinePlot(Hostile, Hostile, new(Hostile + "\0\uffff"), [new(Hostile, [0, 1], [1, 2])]);
        var svg = XElement.Parse(plot.ToSvg());
        Assert.Equal(Hostile, svg.Elements().First().Value);
        Assert.Equal(4, Texts(svg).Count(text => text.Value.StartsWith(Hostile, StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData]
    [InlineData(double.NaN, double.PositiveInfinity)]
    [InlineData(0.0, 0.0)]
    [InlineData(5.0)]
    [InlineData(-3.0, double.NaN, 4.0)]
    [InlineData(1e-300, 3e-300)]
    [InlineData(5e-324, 1e-323)]
    [InlineData(-1e308, 1e308, 1e306)]
    [InlineData(1.0, 1.0000000000000002)]
    [InlineData(1.0, 1.000000001)]
    public void Awkward_values_give_a_plot_with_distinct_ticks_and_no_ids_or_styles(params double[] values)
    {
        double[] places = [.. values.Select((_, i) => (double)i)];
        double[,] grid = new double[values.Length, 1];
        Buffer.BlockCopy(values, 0, grid, 0, 8 * values.Length);
        foreach (var axis in new PlotAxis[] { new("y"), new("y") { Log = true } })
        {
            Curve[] curves =
                [.. Enum.GetValues<CurveStyle>()
                    .Select(style => new Curve("", places, values) { Style = style, Error = values })];
            var noTicks = new PlotAxis("x") { Categories = [] };
            Plot[] plots =
                [new LinePlot("t", noTicks, axis, curves), new HeatMap("t", noTicks, noTicks, axis, places, [0], grid)];
            foreach (var plot in plots)
            {
                string svg = plot.ToSvg();
                Assert.DoesNotMatch("NaN|Infinity|∞| id=|style", svg);
                var labels = Texts(XElement.Parse(svg)).Select(text => text.Value);
                string[] ticks = [.. labels.Where(text => char.IsDigit(text[^1]))];
                Assert.True(ticks.Length >= 2, svg);
                Assert.Distinct(ticks);
                Assert.Equal(svg, plot.ToSvg());
            }
        }
    }

    [Fact]
    public void A_long_legend_makes_the_plot_taller_and_its_entries_stay_apart()
    {
        Curve[] curves =
            [.. Enumerable.Range(0, 30).Select(i => new Curve($"mu = {i} " + new string('w', 2 * i), [0, 1], [i, i]))];
        var svg = XElement.Parse(new LinePlot("t", "x", "y", curves).ToSvg());
        var entries = Texts(svg).Where(text => text.Value.StartsWith("mu", StringComparison.Ordinal))
            .Select(text => (
                Left: Number(text, "x"),
                Right: Number(text, "x") + SvgText.WidthOf(text.Value),
                Y: Number(text, "y")))
            .ToList();
        Assert.Equal(30, entries.Count);
        Assert.All(entries, entry =>
            Assert.True(entry.Right <= Plot.Width && entry.Y > 300 && entry.Y < Number(svg, "height")));
        Assert.All(entries.Zip(entries.Skip(1)), pair =>
            Assert.True(pair.First.Right < pair.Second.Left || pair.First.Y + 13 < pair.Second.Y));
    }

    [Fact]
    public void The_shades_of_a_heat_map_darken_steadily()
    {
        double[] greys =
            [.. HeatMap.Shades.Colors.Select(colour => 0.2126 * colour.R + 0.7152 * colour.G + 0.0722 * colour.B)];
        Assert.All(greys.Zip(greys.Skip(1)), pair => Assert.True(pair.First > pair.Second + 5));
    }

    [Fact]
    public void A_figure_holds_its_panels_in_rows()
    {
        var panel = new LinePlot("panel", "x", "y", [new("c", [0, 1], [0, 1])]);
        var svg = XElement.Parse(new PlotGrid("all", [panel, panel, panel]).ToSvg());
        Assert.Equal(3, Texts(svg).Count(text => text.Value == "panel"));
        Assert.Equal(2 * Plot.Width, Number(svg, "width"));
        Assert.True(Number(svg, "height") > 2 * Number(XElement.Parse(panel.ToSvg()), "height"));
    }

    [Fact]
    public void A_page_escapes_everything_but_markup()
    {
        var body = new HtmlBuilder()
            .Add($"<p title='{"'\"<"}'>{Markup.Of($"<b>{"&"}</b>")}{0.5:0.00}</p>")
            .Table([[Hostile], [Hostile]]);
        string html = new HtmlPage(Hostile, body.List([Hostile]).ToMarkup()).ToHtml();
        Assert.Contains("<p title='&#39;&quot;&lt;'><b>&amp;</b>0.50</p>", html);
        Assert.DoesNotContain("<script", html);
    }

    private static IEnumerable<XElement> Texts(XElement svg) =>
        svg.Descendants().Where(element => element.Name.LocalName == "text");

    private static double Number(XElement element, string name) =>
        double.Parse(element.Attribute(name).Value, CultureInfo.InvariantCulture);
}
