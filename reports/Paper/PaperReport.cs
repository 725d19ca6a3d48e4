using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Reports;

/// <summary>The paper's ten figures from finished sweeps: an SVG and a CSV of each, and a page on them.</summary>
public sealed class PaperReport
{
    public const string PageName = "index.html";

    private readonly Dictionary<string, PaperSweep> sweeps;

    private PaperReport(Dictionary<string, PaperSweep> sweeps)
    {
        this.sweeps = sweeps;
        PaperSweep Sweep(string name) => sweeps[$"{name}.yaml"];

        var lawsByDensity = Sweep("laws-by-density");
        var lawsByPenetration = Sweep("laws-by-penetration");
        Figures =
        [
            LawFigures.SpeedAndHeadway(Sweep("speed-headway")),
            LawFigures.Headways(lawsByDensity, lawsByPenetration, Sweep("laws-simulated"), Sweep("closures")),
            LawFigures.Speeds(lawsByDensity, lawsByPenetration, Sweep("closures")),
            EffectFigures.SpeedVariance(Sweep("by-penetration"), Sweep("by-density"), Sweep("closures")),
            EffectFigures.Reduction(Sweep("by-penetration"), Sweep("drift")),
            RelaxationFigure.Of(Sweep("relaxation")),
            EffectFigures.FundamentalDiagram(Sweep("by-density"), Sweep("closures")),
            RoadFigures.FirstTest(Sweep("first-test"), Sweep("look-ahead")),
            RoadFigures.Penetration(Sweep("first-order"), Sweep("road-flux")),
            RoadFigures.SecondTest(Sweep("second-test")),
        ];
    }

    public IReadOnlyList<PaperFigure> Figures { get; }

    /// <summary>A sentence for each spec with points that failed or are not finished.</summary>
    public IEnumerable<string> Gaps => sweeps.Values.Select(sweep => sweep.Gaps).OfType<string>();

    /// <summary>Reads the results of <see cref="PaperSpecs.Load"/>'s specs, given in the same order.</summary>
    public static async Task<PaperReport> ReadAsync(
        IEnumerable<PaperSpec> specs, IEnumerable<SweepData> results, CancellationToken cancellation)
    {
        Dictionary<string, PaperSweep> sweeps = [];
        foreach (var (spec, data) in specs.Zip(results))
        {
            sweeps[spec.File] = await PaperSweep.ReadAsync(spec.File, data, cancellation);
        }

        return new(sweeps);
    }

    /// <summary>Writes every file, or on an error none.</summary>
    public void Write(OutputFolder folder, bool quick, CancellationToken cancellation)
    {
        using var files = folder.Stage();
        var page = Opening(quick);
        foreach (var figure in Figures)
        {
            files.Write($"{figure.FileName}.svg", figure.ToSvg());
            files.Write($"{figure.FileName}.csv", figure.ToCsv());
            Describe(page, figure);
        }

        page.Add($"<h2>The specs, as they were run</h2>");
        foreach (var sweep in sweeps.Values)
        {
            var summary = Markup.Of($"""<summary id="{sweep.File}">{sweep.File}</summary>""");
            page.Add($"<details>{summary}<pre>{sweep.Spec.ToJson()}</pre></details>");
        }

        page.Add($"<footer>FtlOrleans {Manifest.Version}, numerics version {Solvers.NumericsVersion}.</footer>");
        files.Write(PageName, new HtmlPage("The paper's figures, recomputed", page.ToMarkup()).ToHtml());
        files.Commit(cancellation);
    }

    private static void Describe(HtmlBuilder page, PaperFigure figure)
    {
        string name = figure.FileName;
        page.Add($"""<h2 id="{name}">Figure {figure.Number}. {figure.Title}</h2>""")
            .Figures(figure.Panels)
            .Add($"<h3>The paper claims</h3>").Paragraph(figure.Claim)
            .Add($"<h3>We measured</h3>").List(figure.Measured);
        foreach (string departure in figure.Departures.Distinct())
        {
            page.Add($"""<p class="warning"><strong>Where we differ.</strong> {departure}</p>""");
        }

        var specs = figure.Sweeps.Select(sweep => Markup.Of($""" <a href="#{sweep.File}">{sweep.File}</a>"""));
        var files = Markup.Of($"""<a href="{name}.svg">{name}.svg</a> <a href="{name}.csv">{name}.csv</a>""");
        page.Add($"<h3>Our choices</h3>").List(figure.Choices)
            .Add($"""<p class="muted">Files: {files}. Specs:{specs}</p>""");
    }

    private HtmlBuilder Opening(bool quick)
    {
        var page = new HtmlBuilder()
            .Add($"<h1>The paper's figures, recomputed</h1>")
            .Add($"<p class=\"lead\">B. Piccoli, A. Tosin and M. Zanella, "
                + $"<cite>Model-based assessment of the impact of driver-assist vehicles\n"
                + $"using kinetic theory</cite>, ZAMP 2020, doi:10.1007/s00033-020-01383-9.</p>")
            .Paragraph("Every curve and every measured number here comes from a sweep. Markers are particle runs, "
                + "and bars their 95% intervals over replicates. "
                + "On a road they leave out the mesh's error, unless the spec has mesh_check: true. "
                + "Panels marked \"Added\" are not in the paper: they test it, or explain a difference. "
                + "To change a setting, edit a file in the specs folder and run ftl paper --specs with that folder.");
        const string QuickWarning = "This is a quick run with fewer particles, so it is noisier than the paper's.";
        foreach (string warning in quick ? Gaps.Prepend(QuickWarning) : Gaps)
        {
            page.Add($"""<p class="warning">{warning}</p>""");
        }

        return page.Add($"<nav><ol>{Figures.Select(ContentsEntry)}</ol></nav>");
    }

    private static Markup ContentsEntry(PaperFigure figure)
    {
        string verdict = figure.Departures.Count > 0 ? " (we differ)" : "";
        return Markup.Of($"""<li><a href="#{figure.FileName}">{figure.Title}</a>{verdict}</li>""");
    }
}
