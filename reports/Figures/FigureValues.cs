using System.Globalization;
using System.Text;

namespace FtlOrleans.Reports;

/// <summary>What a plot of the report draws, as CSV whose columns are named after its axes.</summary>
internal static class FigureValues
{
    public static string Of(Plot plot)
    {
        var rows = plot switch
        {
            LinePlot lines => RowsOf(lines),
            HeatMap map => RowsOf(map).Prepend(HeadsOf(map)),
            MapPanels panels => RowsOf(panels),
            _ => throw new ArgumentException($"{plot.GetType().Name} has no table.", nameof(plot)),
        };
        var csv = new StringBuilder();
        foreach (string[] row in rows)
        {
            csv.AppendJoin(',', row).Append('\n');
        }

        return csv.ToString();
    }

    /// <summary>A histogram's row stands at the lower end of its bin, and names the upper one.</summary>
    private static IEnumerable<string[]> RowsOf(LinePlot plot)
    {
        bool hasBins = plot.Curves.Any(curve => curve.IsStepped);
        yield return ["series", Head(plot.X), Head(plot.Y), hasBins ? "bin_end" : "half_width"];
        foreach (var curve in plot.Curves)
        {
            for (int i = 0; i < curve.Y.Count; i++)
            {
                double last = curve.IsStepped ? curve.X[i + 1] : curve.Error?[i] ?? double.NaN;
                yield return [Quoted(curve.Name), Position(plot.X, curve.X[i]), Number(curve.Y[i]), Number(last)];
            }
        }
    }

    private static IEnumerable<string[]> RowsOf(MapPanels plot) => plot.Panels
        .SelectMany(panel => RowsOf(panel).Select(row => (string[])[Quoted(panel.Title), .. row]))
        .Prepend(["series", .. HeadsOf(plot.Panels[0])]);

    private static IEnumerable<string[]> RowsOf(HeatMap map) =>
        from i in Enumerable.Range(0, map.Xs.Count)
        from j in Enumerable.Range(0, map.Ys.Count)
        select new[] { Position(map.X, map.Xs[i]), Position(map.Y, map.Ys[j]), Number(map.Values[i, j]) };

    private static string[] HeadsOf(HeatMap map) => [Head(map.X), Head(map.Y), Head(map.Value)];

    /// <summary>Such as <c>flux_change_percent</c>. Any other remark in brackets is left out.</summary>
    private static string Head(PlotAxis axis) =>
        axis.Label.Replace("(%)", "percent", StringComparison.Ordinal).Split(" (")[0].Replace(' ', '_');

    private static string Position(PlotAxis axis, double value) => axis.Categories?[(int)value] ?? Number(value);

    /// <summary>A name is made of keys and numbers, and starts with a letter. It holds no quote.</summary>
    private static string Quoted(string name) => name.Contains(',') ? $"\"{name}\"" : name;

    private static string Number(double value) =>
        double.IsFinite(value) ? value.ToString(CultureInfo.InvariantCulture) : "";
}
