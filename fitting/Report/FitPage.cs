using FtlOrleans.Reports;

namespace FtlOrleans.Fitting;

/// <summary>The page that <c>ftl fit --out</c> writes.</summary>
public static class FitPage
{
    public const string Name = "fit.html";
    private const int PlottedGroups = 12;

    public static string Of(FitFindings findings)
    {
        var traffic = findings.Traffic;
        string title = $"The headway law against {Path.GetFileName(traffic.Source)}";
        var page = new HtmlBuilder().Add($"<h1>{title}</h1>").Add($"""<p class="muted">{findings.Summary}</p>""");
        foreach (string warning in traffic.Warnings)
        {
            page.Add($"""<p class="warning">{warning}</p>""");
        }

        AddFit(page, findings, findings.Overall);
        page.Add($"<h2>Before drawing conclusions</h2>")
            .List([.. FitFindings.Cautions, traffic.Reading, traffic.Account, .. traffic.Notes]);
        if (traffic.GroupColumn is { } column)
        {
            page.Add($"<h2>By {column}</h2>").Paragraph(FitFindings.GroupLegend).Table(findings.GroupTable());
            var fitted = findings.Groups.Where(group => group.Fit is not null).ToList();
            var largest = fitted.OrderByDescending(group => group.Sample.Rows).Take(PlottedGroups).ToHashSet();
            if (fitted.Count > largest.Count)
            {
                page.Paragraph($"The {largest.Count} largest groups are plotted.");
            }

            foreach (var group in fitted.Where(largest.Contains))
            {
                AddFit(page.Add($"<h3>{column} {group.Label}</h3>"), findings, group.Fit!);
            }
        }

        return new HtmlPage(title, page.ToMarkup()).ToHtml();
    }

    private static void AddFit(HtmlBuilder page, FitFindings findings, TrafficFit fit) => page
        .Add($"""<p class="note">{string.Join(' ', FitFindings.Verdict(fit))}</p>""")
        .Table(FitFindings.LawTable(fit))
        .Paragraph(FitFindings.SpeedVerdict(fit))
        .Figures(new FitPlots(fit, findings.Traffic.HeadwayColumn, findings.Traffic.SpeedColumn).All());
}
