using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>report.html: the findings, the warnings, the plots that fit the sweep's axes, and what reproduces it.</summary>
internal static class SweepReport
{
    private const int LongestSpec = 200_000, LongestOpenSpec = 1500;

    public static async Task<string> RenderAsync(SweepDigest digest, ResultSummary summary, CancellationToken cancellation)
    {
        var spec = digest.Data.Spec;
        string time = Wording.Number(spec.Times[^1]);
        var page = new HtmlBuilder()
            .Add($"<h1>{spec.Name}</h1>")
            .Add($"""<p class="muted">{Scope(spec)}</p>""")
            .Add($"<h2>Findings</h2>")
            .Add($"""<p class="lead">{summary.Findings[0]}</p>""");
        foreach (string finding in summary.Findings.Skip(1))
        {
            page.Paragraph(finding);
        }

        string[] warnings = [.. summary.Warnings, .. spec.Warnings];
        if (warnings.Length > 0)
        {
            page.Add($"<h2>Warnings</h2>").Add(Markup.Join(warnings.Select(warning => Markup.Of($"""<p class="warning">{warning}</p>"""))));
        }

        if (digest.Focus is { } focus)
        {
            GridSections.AddAxes(page, focus, time);
            cancellation.ThrowIfCancellationRequested();
            GridSections.AddMaps(page, focus, time);
            PointSections.Add(page, await digest.FeaturedAsync(cancellation), spec);
        }

        page.Add($"<h2>Values</h2>").Add($"""<p class="muted">{summary.Caption}</p>""").Table(summary.Headline);
        AddRecipe(page, digest.Data);
        return new HtmlPage(spec.Name, page.ToMarkup()).ToHtml();
    }

    private static string Scope(Spec spec)
    {
        var solvers = spec.ValuesOf(Parameter.Solver);
        string replicates = spec.Runs == spec.Points && spec.Replicates.Min > 1 ? "" : spec.Replicates switch
        {
            { Precision: { } precision } rule => $" {rule.Min} to {rule.Max} replicates, until {precision.Column} is known to "
                + $"{Wording.Rounded(precision.RelativeError, 0, true)}.",
            var rule => $" {Wording.Count(rule.Min, "replicate")} of each stochastic point.",
        };
        string swept = string.Join(", ", spec.SweptAxes.Where(axis => axis != Parameter.Solver).Select(axis => axis.Name));
        return $"{Wording.Count(spec.Points, "point")}{Wording.Around(" over ", swept)}, from the "
            + $"{string.Join(", ", solvers.Select(Wording.Value))} solver{(solvers.Count > 1 ? "s" : "")}.{replicates}";
    }

    private static void AddRecipe(HtmlBuilder page, SweepData data)
    {
        string json = data.Spec.ToJson();
        page.Add($"<h2>To reproduce it</h2>").Add($"""
            <p>FtlOrleans {Manifest.Version}, numerics version {data.Status.NumericsVersion}.
            Save the spec as <code>spec.json</code> and run <code>ftl run spec.json</code>: the tables come out the same, byte for byte.</p>
            """);
        if (json.Length > LongestSpec)
        {
            page.Paragraph($"The spec is too long to show here. It stands under \"spec\" in {Manifest.Name}.");
        }
        else
        {
            page.Add($"<details{(json.Length > LongestOpenSpec ? "" : " open")}><summary>The spec</summary><pre>{json}</pre></details>");
        }

        page.Add($"""
            <footer>p is the share of assisted interactions, and speeds are shares of the top speed. The local speed variance is that inside
            a cell of road, averaged over vehicles. Model: B. Piccoli, A. Tosin and M. Zanella, <i>Model-based assessment of the impact
            of driver-assist vehicles using kinetic theory</i>, ZAMP 2020.</footer>
            """);
    }
}
