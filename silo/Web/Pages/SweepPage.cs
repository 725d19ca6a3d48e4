using FtlOrleans.Contracts;
using FtlOrleans.Grains;
using FtlOrleans.Reports;
using FtlOrleans.Specs;
using Microsoft.Extensions.Caching.Memory;

namespace FtlOrleans.Silo;

/// <summary>One sweep: its progress, grid, curves, failures and files.</summary>
internal sealed class SweepPage(SweepService sweeps, Archive archive, AccessToken token) : IDisposable
{
    private static readonly MemoryCacheEntryOptions WhileWatched =
        new() { Size = 1, SlidingExpiration = TimeSpan.FromMinutes(2) };

    /// <summary>The parsed specs and the previews of the pages that are open.</summary>
    private readonly MemoryCache cache = new(new MemoryCacheOptions { SizeLimit = 64, CompactionPercentage = 0.25 });

    public async Task<IResult> RenderAsync(string id, IQueryCollection query)
    {
        var status = await sweeps.FindAsync(id, CancellationToken.None);
        status.ThrowIfDamaged();
        var (spec, grid) = (await cache.GetOrCreateAsync(status.Id, _ => ParseSpecAsync(status.Id), WhileWatched))!;
        var selection = new PlotSelection(spec, query);
        var previewKey = (status.Id, status.Submitted, selection.CacheKey);
        var preview = cache.GetOrCreate(previewKey, _ => new Preview(spec, selection), WhileWatched)!;
        var content = await preview.GetAsync(status, sweeps);
        var values = Layout.Part("values", content.Table);
        string errors = spec.ChecksMesh ? "95% intervals" : "standard errors";
        string state = status.State == SweepState.Running
            ? $"{StatusMarkup.Percent(status)}%"
            : StatusWords.State(status.State);
        return Layout.Live($"{state} · {status.Name}", token, Markup.Of($"""
            {Layout.Part("heading", Heading(status))}
            {Layout.Part("progress", Tiles(status))}
            {Layout.Part("grid", grid.Draw(status, content.Rows))}
            {Layout.Part("failures", FailedRuns(spec, status))}
            <h2>Curves</h2>
            {Layout.Part("choices", selection.Form())}
            {Layout.Part("plots", content.Plots)}
            <details><summary>These values as a table, with {errors}</summary>{values}</details>
            {RuleSection.Of(spec)}
            <h2>Download</h2>
            {Downloads(spec, $"{SweepApi.Root}/{status.Id}")}
            """));
    }

    public void Dispose() => cache.Dispose();

    private static Markup Heading(SweepStatus status)
    {
        Markup Button(string action, string label)
        {
            string path = $"/sweeps/{status.Id}/{action}";
            return Markup.Of($"""<form method="post" action="{path}"><button id="{action}">{label}</button></form>""");
        }

        var action = status.State switch
        {
            SweepState.Running => Button("cancel", "Cancel"),
            SweepState.Cancelled => Button("resume", "Resume"),
            SweepState.Failed => Button("resume", "Retry failed runs"),
            _ => Markup.Empty,
        };
        return Markup.Of($"""
            <div class="heading"><h1>{status.Name}</h1>{StatusMarkup.Badge(status)}{action}</div>
            <p class="muted"><code>{status.Id}</code> · submitted {StatusMarkup.Submitted(status)} ·
            <a id="edit" href="{NewSweepPage.Path}?from={status.Id}">Edit a copy</a></p>
            """);
    }

    private static Markup Tiles(SweepStatus status)
    {
        static Markup Tile(string name, string value, string small = "") =>
            Markup.Of($"<div><dt>{name}</dt><dd>{value} <small>{small}</small></dd></div>");

        var runs = status.Runs;
        string doneLabel = runs.Reused > 0 ? $"Runs done ({runs.Reused:N0} reused)" : "Runs done";
        Markup[] tiles =
        [
            Tile(doneLabel, $"{runs.Done:N0}", $"of {runs.Total:N0}"),
            Tile("Running", $"{runs.Running:N0}"),
            Tile("Failed", $"{runs.Failed:N0}"),
            Tile("Time taken", StatusWords.Duration(status.Seconds)),
            Tile("Time left", status.SecondsLeft is { } left ? StatusWords.Duration(left) : "–"),
        ];
        var waiting = status.Waiting is null
            ? Markup.Empty
            : Markup.Of($"""<p class="warning">Not advancing: {status.Waiting}</p>""");
        return Markup.Of($"""{StatusMarkup.Bar(status)}<dl class="tiles">{tiles}</dl>{waiting}""");
    }

    private static Markup FailedRuns(Spec spec, SweepStatus status)
    {
        if (status.Failures.Count == 0)
        {
            return Markup.Empty;
        }

        List<string[]> rows = [["Point", "At", "Replicate", "Cause"]];
        foreach (var failure in status.Failures)
        {
            string settings = Wording.Settings(spec.PointAt(failure.Point), spec.SweptAxes);
            rows.Add([$"{failure.Point}", settings, $"{failure.Replicate}", failure.Cause]);
        }

        var section = new HtmlBuilder().Add($"<h2>Failed runs</h2>").Table(rows);
        if (status.Runs.Failed != status.Failures.Count)
        {
            section.Paragraph($"These are the first of {status.Runs.Failed:N0}.");
        }

        return section.ToMarkup();
    }

    private static Markup Downloads(Spec spec, string sweepPath)
    {
        IEnumerable<Markup> Links(IEnumerable<string> files) =>
            files.Select(file => Markup.Of($"""<a href="{sweepPath}/results/{file}">{file}</a>"""));

        string[] usual = ResultFiles.NamesFor(spec, TableFormat.Csv);
        return Markup.Of($"""
            <p class="links">{Links(usual)}<a href="{sweepPath}/spec" download="spec.json">spec.json</a></p>
            <p class="links">{Links(ResultFiles.NamesFor(spec, TableFormat.Parquet).Except(usual))}</p>
            <p class="muted">Each file holds the runs that are finished when you ask for it.</p>
            """);
    }

    private async Task<SpecAndGrid> ParseSpecAsync(string id)
    {
        var spec = Spec.ParseStored(await archive.Spec(id));
        return new(spec, new GridMap(spec));
    }

    private sealed record SpecAndGrid(Spec Spec, GridMap Grid);
}
