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

    /// <summary>The sweeps that it is drawn from.</summary>
    internal PaperSweep[] Sweeps { get; init; } = [];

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

    public string ToCsv() => FigureCsv.Of(panels);

    /// <summary>a to z, then aa, ab and so on.</summary>
    internal static string Letter(int index)
    {
        string before = index < 26 ? "" : Letter((index / 26) - 1);
        return before + (char)('a' + (index % 26));
    }
}
