using System.Globalization;
using System.Text;

namespace FtlOrleans.Reports;

/// <summary>All values of a figure. Only a heat map has a z, and only a curve with bars a half-width.</summary>
internal static class FigureCsv
{
    public static string Of(IEnumerable<Plot> panels)
    {
        var csv = new StringBuilder("panel,series,x,y,y_half_width,z\n");
        foreach (var (index, panel) in panels.Index())
        {
            var rows = panel switch
            {
                LinePlot plot => plot.Curves.SelectMany(Rows),
                HeatMap map => Rows(map),
                _ => [],
            };
            foreach (string row in rows)
            {
                csv.Append(PaperFigure.Letter(index)).Append(',').Append(row).Append('\n');
            }
        }

        return csv.ToString();
    }

    private static IEnumerable<string> Rows(Curve curve) =>
        curve.Y.Select((y, i) => Row(curve.Name, curve.X[i], y, curve.Error?[i] ?? double.NaN, z: double.NaN));

    private static IEnumerable<string> Rows(HeatMap map)
    {
        for (int i = 0; i < map.Xs.Count; i++)
        {
            for (int j = 0; j < map.Ys.Count; j++)
            {
                yield return Row(map.Value.Label, map.Xs[i], map.Ys[j], halfWidth: double.NaN, map.Values[i, j]);
            }
        }
    }

    // A name is made of the product's words and of numbers, so with its commas gone it needs no quotes.
    private static string Row(string series, double x, double y, double halfWidth, double z) =>
        string.Join(',', series.Replace(',', ';'), Field(x), Field(y), Field(halfWidth), Field(z));

    private static string Field(double value) =>
        double.IsFinite(value) ? value.ToString(CultureInfo.InvariantCulture) : "";
}
