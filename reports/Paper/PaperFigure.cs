using System.Globalization;
using System.Text;

namespace FtlOrleans.Reports;

/// <summary>One figure of the paper, recomputed, with what the page says under it.</summary>
/// <param name="Number">Its number in the paper.</param>
/// <param name="Title">What it shows.</param>
/// <param name="Claim">What the paper concludes from it.</param>
public sealed record PaperFigure(int Number, string Title, string Claim)
{
    private readonly List<Plot> panels = [];

    public string FileName => $"figure-{Number:00}";

    public IReadOnlyList<Plot> Panels => panels;

    /// <summary>Sentences whose every number comes from the runs.</summary>
    public List<string> Measured { get; } = [];

    /// <summary>Where the runs contradict the claim. Each is added only if its test on the results says so.</summary>
    public List<string> Departures { get; } = [];

    /// <summary>The settings that the paper leaves open.</summary>
    public List<string> Choices { get; } = [];

    public required PaperSweep[] Sweeps { get; init; }

    /// <summary>Adds the next panel, and letters it.</summary>
    public void Add(Plot plot) => panels.Add(plot with { Title = $"({Letter(panels.Count)}) {plot.Title}" });

    public void DepartsIf(bool measured, string how)
    {
        if (measured)
        {
            Departures.Add(how);
        }
    }

    public string ToSvg() => new PlotGrid($"Figure {Number}. {Title}", panels).ToSvg();

    /// <summary>Every plotted value. Only a heat map has a z, and only a simulated curve with bars a half-width.</summary>
    public string ToCsv()
    {
        var csv = new StringBuilder("panel,series,x,y,y_half_width,z\n");
        foreach (var (index, panel) in panels.Index())
        {
            // A name is made of the product's words and of numbers, so with its commas gone it needs no quotes.
            void Row(string series, params double[] numbers) => csv
                .AppendJoin(',', [Letter(index), series.Replace(',', ';'), .. numbers.Select(Field)]).Append('\n');

            foreach (var curve in (panel as LinePlot)?.Curves ?? [])
            {
                for (int i = 0; i < curve.Y.Count; i++)
                {
                    Row(curve.Name, curve.X[i], curve.Y[i], curve.Error?[i] ?? double.NaN, double.NaN);
                }
            }

            for (int i = 0; panel is HeatMap map && i < map.Xs.Count; i++)
            {
                for (int j = 0; j < map.Ys.Count; j++)
                {
                    Row(map.Value.Label, map.Xs[i], map.Ys[j], double.NaN, map.Values[i, j]);
                }
            }
        }

        return csv.ToString();
    }

    private static string Field(double value) => double.IsFinite(value) ? value.ToString(CultureInfo.InvariantCulture) : "";

    private static string Letter(int index) => (index < 26 ? "" : Letter((index / 26) - 1)) + (char)('a' + (index % 26));
}
