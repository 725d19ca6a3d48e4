using FtlOrleans.Contracts;
using FtlOrleans.Grains;
using FtlOrleans.Reports;

namespace FtlOrleans.Silo;

/// <summary>Every sweep with its progress, and the silos that compute them.</summary>
internal sealed class ListPage(Archive archive, Roster roster, EngineOptions options, AccessToken token)
{
    private const int PerPage = 50;

    private readonly Paced<SweepStatus[]> sweeps = new(TimeProvider.System);
    private readonly Paced<Capacity[]> silos = new(TimeProvider.System);

    public async Task<IResult> RenderAsync(int page)
    {
        var available = silos.GetAsync(() => roster.AvailableAsync(options.NumericsVersion));
        var all = await sweeps.GetAsync(archive.List);
        int pages = Math.Max(1, (all.Length + PerPage - 1) / PerPage);
        page = Math.Clamp(page, 1, pages);

        // Those that are running come first, or an old one could be hidden pages away.
        var items = all.OrderBy(sweep => sweep.State != SweepState.Running).Skip((page - 1) * PerPage).Take(PerPage).Select(Item);
        Markup Turn(int to, string label) =>
            to < 1 || to > pages ? Markup.Empty : Markup.Of($"""<a id="{label}" href="/?page={to}">{label}</a>""");
        var list = all.Length == 0
            ? Markup.Of($"""<p class="note">No sweeps yet. Start one: <code>ftl run SPEC --cluster THIS-ADDRESS</code></p>""")
            : Markup.Of($"""<ul class="sweeps">{items}</ul>""");
        var turns = pages == 1 ? Markup.Empty
            : Markup.Of($"""<p class="links">{Turn(page - 1, "Newer")}<span>Page {page} of {pages}</span>{Turn(page + 1, "Older")}</p>""");
        return Layout.Live("Sweeps", token, Markup.Of($"""
            <h1>Sweeps</h1>
            {Layout.Part("sweeps", Markup.Join([list, turns]))}
            <h2>Silos</h2>
            {Layout.Part("silos", Silos(await available))}
            <footer>ftl {Manifest.Version} · <a href="{SweepApi.DescriptionPath}">API description</a> ·
            <a href="/metrics">Metrics</a></footer>
            """));
    }

    private static Markup Item(SweepStatus sweep)
    {
        string failed = sweep.Runs.Failed > 0 ? $" · {sweep.Runs.Failed:N0} failed" : "";
        string time = sweep.State != SweepState.Running ? $"ran for {StatusWords.Duration(sweep.Seconds)}"
            : sweep.Waiting ?? (sweep.SecondsLeft is { } left ? $"{StatusWords.Duration(left)} left" : "starting");
        return Markup.Of($"""
            <li><div><a id="sweep-{sweep.Id}" href="/sweeps/{sweep.Id}">{sweep.Name}</a>
            <small><code>{sweep.Id}</code> · {Progress.Submitted(sweep)}</small></div>
            <div>{Progress.Badge(sweep)}</div>
            <div>{Progress.Bar(sweep)}
            <small>{sweep.Runs.Done:N0} of {Wording.Count(sweep.Runs.Total, "run")}{failed} · {time}</small></div></li>
            """);
    }

    private static Markup Silos(Capacity[] silos)
    {
        var rows = silos.OrderBy(silo => silo.Silo).Select(silo => Markup.Of($"""
            <tr><td><a id="silo-{silo.Silo.Endpoint}" href="{WebSite.Dashboard}/#/host/{silo.Silo.ToParsableString()}/counters">
            {silo.Silo.Endpoint}</a></td><td>{silo.Workers}</td><td>{silo.Runs}</td></tr>
            """));
        return silos.Length == 0 ? Markup.Of($"""<p class="warning">No silo takes runs now.</p>""") : Markup.Of($"""
            <table><thead><tr><th scope="col">Silo's counters</th><th scope="col">Workers</th><th scope="col">Runs</th></tr></thead>
            {rows}</table>
            """);
    }
}
