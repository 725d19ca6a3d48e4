using Markdig;
using Markdig.Extensions.AutoIdentifiers;
using Markdig.Renderers.Html;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace FtlOrleans.Tests;

/// <summary>The links between the repository's Markdown pages. Those to other sites are not followed.</summary>
[OnlyComputes]
public class LinkTests
{
    private static readonly MarkdownPipeline AsOnGitHub =
        new MarkdownPipelineBuilder().UseAutoIdentifiers(AutoIdentifierOptions.GitHub).UsePipeTables().Build();

    private static readonly string Docs = Path.Combine(Scratch.Repository, "docs");

    [Fact]
    public void Every_link_leads_to_a_file_and_to_a_heading_of_it()
    {
        var links = Pages(Scratch.Repository).SelectMany(LinksOf).ToList();

        Assert.Contains(links, link => link.Anchor is not null);
        Assert.All(links, link =>
        {
            Assert.True(Path.Exists(link.Target), $"{link.Page} links to {link.Target}, which is not there.");
            Assert.True(
                link.Anchor is null || AnchorsOf(link.Target).Contains(link.Anchor),
                $"{link.Page} links to #{link.Anchor}, which is no heading of {link.Target}.");
        });
    }

    [Fact]
    public void The_readme_lists_every_page_of_the_manual_and_every_picture_is_shown()
    {
        var listed = LinksOf(Path.Combine(Scratch.Repository, "README.md")).Select(link => link.Target);
        var linked = Pages(Scratch.Repository).SelectMany(LinksOf).Select(link => link.Target);

        Assert.Empty(Pages(Docs).Except(listed));
        Assert.Empty(Directory.GetFiles(Path.Combine(Docs, "images"), "*", SearchOption.AllDirectories).Except(linked));
    }

    private static IEnumerable<string> Pages(string folder) => Directory.GetDirectories(folder)
        .Where(inner => Path.GetFileName(inner) is not ("bin" or "obj" or "artifacts" or ['.', ..]))
        .SelectMany(Pages)
        .Concat(Directory.GetFiles(folder, "*.md"));

    private static MarkdownDocument Parse(string page) => Markdown.Parse(File.ReadAllText(page), AsOnGitHub);

    private static IEnumerable<string> AnchorsOf(string page) =>
        Parse(page).Descendants<HeadingBlock>().Select(heading => heading.GetAttributes().Id);

    private static IEnumerable<(string Page, string Target, string Anchor)> LinksOf(string page) =>
        from link in Parse(page).Descendants<LinkInline>()
        where !link.Url.Contains("://")
        let parts = link.Url.Split('#')
        let target = parts[0] == "" ? page : Path.GetFullPath(parts[0], Path.GetDirectoryName(page))
        select (page, target, parts.ElementAtOrDefault(1));
}
