using FtlOrleans.Contracts;
using FtlOrleans.Grains;
using FtlOrleans.Reports;
using FtlOrleans.Specs;
using Microsoft.Extensions.Caching.Memory;

namespace FtlOrleans.Silo;

/// <summary>One sweep: its progress, grid, curves, failures and files.</summary>
internal sealed class SweepPage(SweepService sweeps, Archive archive, AccessToken token) : IDisposable
{
    private static readonly MemoryCacheEntryOptions WhileWatched = new() { Size = 1, SlidingExpiration = TimeSpan.FromMinutes(2) };

    private readonly MemoryCache cache = new(new MemoryCacheOptions { SizeLimit = 64, CompactionPercentage = 0.25 });

    public async Task<IResult> RenderAsync(string id, IQueryCollection query)
    {
        var status = await sweeps.FindAsync(id, CancellationToken.None);
        var (spec, grid) = (await cache.GetOrCreateAsync(status.Id, _ => OpenAsync(status.Id), WhileWatched))!;
        var view = new View(spec, query);
        var drawing = await cache.GetOrCreate((status.Id, status.Submitted, view.Key), _ => new Preview(spec, view), WhileWatched)!
            .GetAsync(status, sweeps);
        string state = status.State == SweepState.Running ? $"{Progress.Percent(status)}%" : Progress.Word(status);
        return Layout.Live($"{state} · {status.Name}", token, Markup.Of($"""
            {Layout.Part("heading", Heading(status))}
            {Layout.Part("progress", Tiles(status))}
            {Layout.Part("grid", grid.Draw(status, drawing.Rows))}
            {Layout.Part("failures", FailedRuns(spec, status))}
            <h2>Curves</h2>
            {Layout.Part("choices", view.Form())}
            {Layout.Part("plots", drawing.Plots)}
            <details><summary>These values as a table, with standard errors</summary>{Layout.Part("values", drawing.Table)}</details>
            <h2>Download</h2>
            {Files($"{SweepApi.Root}/{status.Id}")}
            """));
    }

    public void Dispose() => cache.Dispose();

    private static Markup Heading(SweepStatus status)
    {
        Markup Button(string action, string label) =>
            Markup.Of($"""<form method="post" action="/sweeps/{status.Id}/{action}"><button id="{action}">{label}</button></form>""");

        var action = status.State switch
        {
            SweepState.Running => Button("cancel", "Cancel"),
            SweepState.Cancelled => Button("resume", "Resume"),
            SweepState.Failed => Button("resume", "Retry failed runs"),
            _ => Markup.Empty,
        };
        return Markup.Of($"""
            <div class="heading"><h1>{status.Name}</h1>{Progress.Badge(status)}{action}</div>
            <p class="muted"><code>{status.Id}</code> · submitted {Progress.Submitted(status)}</p>
            """);
    }

    private static Markup Tiles(SweepStatus status)
    {
        static Markup Tile(string name, string value, string small = "") =>
            Markup.Of($"<div><dt>{name}</dt><dd>{value} <small>{small}</small></dd></div>");

        var runs = status.Runs;
        Markup[] tiles =
        [
            Tile(runs.Reused > 0 ? $"Runs done ({runs.Reused:N0} reused)" : "Runs done", $"{runs.Done:N0}", $"of {runs.Total:N0}"),
            Tile("Running", $"{runs.Running:N0}"),
            Tile("Failed", $"{runs.Failed:N0}"),
            Tile("Time taken", StatusWords.Duration(status.Seconds)),
            Tile("Time left", status.SecondsLeft is { } left ? StatusWords.Duration(left) : "–"),
        ];
        var waiting = status.Waiting is null ? Markup.Empty : Markup.Of($"""<p class="warning">Not advancing: {status.Waiting}</p>""");
        return Markup.Of($"""{Progress.Bar(status)}<dl class="tiles">{tiles}</dl>{waiting}""");
    }

    private static Markup FailedRuns(Spec spec, SweepStatus status)
    {
        if (status.Failures.Count == 0)
        {
            return Markup.Empty;
        }

        var rows = status.Failures.Select(failure => (string[])
            [$"{failure.Point}", Wording.Place(spec.PointAt(failure.Point), spec.SweptAxes), $"{failure.Replicate}", failure.Cause]);
        var section = new HtmlBuilder().Add($"<h2>Failed runs</h2>").Table(rows.Prepend(["Point", "At", "Replicate", "Cause"]));
        bool isAll = status.Runs.Failed == status.Failures.Count;
        return (isAll ? section : section.Paragraph($"These are the first of {status.Runs.Failed:N0}.")).ToMarkup();
    }

    private static Markup Files(string sweep)
    {
        IEnumerable<Markup> Links(IEnumerable<string> files) =>
            files.Select(file => Markup.Of($"""<a href="{sweep}/results/{file}">{file}</a>"""));

        string[] usual = ResultFiles.Names(TableFormat.Csv);
        return Markup.Of($"""
            <p class="links">{Links(usual)}<a href="{sweep}/spec" download="spec.json">spec.json</a></p>
            <p class="links">{Links(ResultFiles.AllNames.Except(usual))}</p>
            <p class="muted">Each file holds the runs that are finished when you ask for it.</p>
            """);
    }

    private async Task<Opened> OpenAsync(string id)
    {
        var spec = Spec.Parse(await archive.Spec(id));
        return new(spec, new(spec));
    }

    private sealed record Opened(Spec Spec, GridMap Grid);
}
