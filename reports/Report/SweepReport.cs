using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>report.html: findings, warnings, the plots that fit the sweep's axes, and how to reproduce it.</summary>
internal static class SweepReport
{
    private const int LongestShownSpec = 200_000;
    private const int LongestUnfoldedSpec = 1500;

    public static async Task<string> RenderAsync(
        SweepDigest digest, ResultSummary summary, Gallery gallery, CancellationToken cancellation)
    {
        var spec = digest.Data.Spec;
        var page = new HtmlBuilder { Typesets = true }.Add($"<h1>{spec.Name}</h1>").Remark(DescribeScope(spec));
        AddFindings(page, spec, summary);
        gallery.AddUnfolded(page);
        page.Add(RuleSection.Of(spec));
        if (spec.Sampling is { } sampling)
        {
            SensitivitySections.AddInputs(page, sampling);
        }

        if (digest.Focus is { } focus)
        {
            await ClassSection.AddAsync(page, digest.Data, focus, cancellation);
        }

        string caption = string.Join(' ', summary.OnErrors.Take(1).Prepend(summary.Caption));
        page.Add($"<h2>Values</h2>").Remark(caption).Table(summary.Headline);
        cancellation.ThrowIfCancellationRequested();
        gallery.AddFolded(page);
        page.Add($"<h2>Methods</h2>")
            .Paragraph(digest.Methods.ToParagraph(digest.Data.Status.NumericsVersion))
            .Remark($"[1] {Methods.PaperReference}")
            .Remark($"[2] {Methods.SoftwareReference}");
        AddReproduction(page, digest.Data);
        AddFooter(page);
        return new HtmlPage(spec.Name, page.ToMarkup()).ToHtml();
    }

    private static void AddFindings(HtmlBuilder page, Spec spec, ResultSummary summary)
    {
        page.Add($"<h2>Findings</h2>").Add($"""<p class="lead">{Notation.Typeset(summary.Findings[0])}</p>""");
        var further = summary.Findings.Skip(1);
        var inOrder = spec.Sampling is null ? summary.OnErrors.Concat(further) : further.Concat(summary.OnErrors);
        foreach (string paragraph in inOrder)
        {
            page.Paragraph(paragraph);
        }

        // The spec's own warnings quote it, and so keep its keys.
        string[] warnings = [.. summary.Warnings.Select(Notation.Typeset), .. spec.Warnings];
        if (warnings.Length > 0)
        {
            var paragraphs = warnings.Select(warning => Markup.Of($"""<p class="warning">{warning}</p>"""));
            page.Add($"<h2>Warnings</h2>").Add(Markup.Join(paragraphs));
        }
    }

    /// <summary>Such as <c>6 points over p, mu, from the kinetic solver.</c></summary>
    private static string DescribeScope(Spec spec)
    {
        var axes = spec.SweptAxes.Where(axis => axis != Parameter.Solver).Select(axis => axis.Name);
        string over = Wording.Around(" over ", string.Join(", ", axes));
        var solvers = spec.ValuesOf(Parameter.Solver);
        string names = string.Join(", ", solvers.Select(Wording.Value));
        string noun = solvers.Count > 1 ? "solvers" : "solver";
        string samples = spec.Sampling is { } sampling ? $"{sampling.Samples:N0} samples in " : "";
        return $"{samples}{Wording.Count(spec.Points, "point")}{over}, from the {names} {noun}."
            + DescribeReplicates(spec);
    }

    private static string DescribeReplicates(Spec spec)
    {
        var rule = spec.Replicates;
        if (!spec.HasParticles)
        {
            return "";
        }

        if (rule.Precision is { } precision)
        {
            return $" {rule.Min} to {rule.Max} replicates, "
                + $"until {precision.Column} is known to {Wording.Percent(precision.RelativeError)}.";
        }

        return $" {Wording.Count(rule.Min, "replicate")} of each stochastic point.";
    }

    private static void AddReproduction(HtmlBuilder page, SweepData data)
    {
        page.Add($"<h2>To reproduce it</h2>");
        page.Add($"<p>Save the spec as <code>spec.json</code> and run <code>ftl run spec.json</code> "
            + $"with that version: the tables come out the same, byte for byte.</p>");
        string json = data.Spec.ToJson();
        if (json.Length > LongestShownSpec)
        {
            page.Paragraph($"The spec is too long to show here. It stands under \"spec\" in {Manifest.Name}.");
        }
        else
        {
            string open = json.Length > LongestUnfoldedSpec ? "" : " open";
            page.Add($"<details{open}><summary>The spec</summary><pre>{json}</pre></details>");
        }
    }

    private static void AddFooter(HtmlBuilder page) => page.Add(
        $"<footer>p is {Parameter.P.Meaning}. Speeds are shares of the top speed. "
        + $"The local speed variance is that inside\na cell of road, averaged over vehicles.</footer>");
}
