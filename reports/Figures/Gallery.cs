using System.Text.RegularExpressions;

namespace FtlOrleans.Reports;

/// <summary>All the plots of a report: names them, opens with the weightiest, and folds the rest away.</summary>
internal sealed partial class Gallery
{
    private const int MostUnfolded = 10;

    /// <summary>Supporting plots do not fill the page to the brim.</summary>
    private const int MostWithSupporting = 8;

    private const int LongestName = 80;

    private readonly List<Section> sections = [];

    public Gallery(IEnumerable<FigureGroup> groups)
    {
        HashSet<string> names = [];
        foreach (var group in groups.Where(group => group.Plots.Count > 0))
        {
            var figures = group.Plots.Select(plot => new FigureFile(NewName(group, plot, names), plot, group.Note));
            sections.Add(new(group, [.. figures]));
        }

        int unfolded = 0;
        foreach (var section in sections.OrderBy(section => section.Group.Weight))
        {
            int most = section.Group.Weight switch
            {
                FigureWeight.Main => MostUnfolded,
                FigureWeight.Supporting => MostWithSupporting,
                _ => 0,
            };
            section.IsFolded = unfolded + section.Figures.Count > most;
            unfolded += section.IsFolded ? 0 : section.Figures.Count;
        }
    }

    public IEnumerable<FigureFile> Figures => sections.SelectMany(section => section.Figures);

    public void AddUnfolded(HtmlBuilder page) =>
        sections.FindAll(section => !section.IsFolded).ForEach(section => Add(page, section, level: 2));

    public void AddFolded(HtmlBuilder page)
    {
        var folded = sections.FindAll(section => section.IsFolded);
        if (folded.Count == 0)
        {
            return;
        }

        string count = Wording.Count(folded.Sum(section => section.Figures.Count), "more plot");
        page.Add($"""<details class="more"><summary>{count}</summary>""");
        folded.ForEach(section => Add(page, section, level: 3));
        page.Add($"</details>");
    }

    private static void Add(HtmlBuilder page, Section section, int level)
    {
        var group = section.Group;
        page.Add($"<section><h{level}>{Notation.Typeset(group.Heading)}</h{level}>")
            .Remark(group.Note)
            .Add($"""<div class="plots">""");
        foreach (var figure in section.Figures)
        {
            var links = Markup.Of($"""<a href="{figure.SvgPath}">SVG</a> <a href="{figure.CsvPath}">CSV</a>""");
            page.Add($"""<figure>{figure.InPage}<figcaption class="files">{links}</figcaption></figure>""");
        }

        page.Add($"</div>");
        if (group.Table.Count > 0)
        {
            page.Table(group.Table);
        }

        page.Add($"</section>");
    }

    /// <summary>Such as <c>flux-change-against-p</c>. It is in lower case, which every disk keeps apart.</summary>
    private static string NewName(FigureGroup group, Plot plot, HashSet<string> taken)
    {
        string words = $"{group.NamePrefix} {plot.Title} {group.NameSuffix}".ToLowerInvariant();
        string stem = NotInName().Replace(words.Replace("= -", "minus ", StringComparison.Ordinal), "-").Trim('-');
        stem = stem[..Math.Min(stem.Length, LongestName)];
        string name = stem;
        for (int copy = 2; !taken.Add(name); copy++)
        {
            name = $"{stem}-{copy}";
        }

        return name;
    }

    /// <summary>Dots go too, since LaTeX takes the first for the start of the extension.</summary>
    [GeneratedRegex("[^a-z0-9]+")]
    private static partial Regex NotInName();

    private sealed record Section(FigureGroup Group, List<FigureFile> Figures)
    {
        public bool IsFolded { get; set; }
    }
}
