using FtlOrleans.Contracts;
using FtlOrleans.Grains;
using FtlOrleans.Reports;

namespace FtlOrleans.Silo;

/// <summary>Every sweep with its progress, and the silos that compute them.</summary>
internal sealed class ListPage(Archive archive, ClusterCapacity cluster, EngineOptions options, AccessToken token)
{
    private const int PerPage = 50;

    private readonly ThrottledCache<SweepStatus[]> sweeps = new(TimeProvider.System);
    private readonly ThrottledCache<Capacity[]> silos = new(TimeProvider.System);

    public async Task<IResult> RenderAsync(int page)
    {
        var readingSilos = silos.GetAsync(() => cluster.AvailableAsync(options.NumericsVersion));
        var all = await sweeps.GetAsync(archive.List);
        return Layout.Live("Sweeps", token, Markup.Of($"""
            <h1>Sweeps</h1>
            {Layout.Part("sweeps", SweepList(all, page))}
            <h2>Silos</h2>
            {Layout.Part("silos", SiloTable(await readingSilos))}
            <footer>ftl {Manifest.Version} · <a href="{SweepApi.DescriptionPath}">API description</a> ·
            <a href="/metrics">Metrics</a></footer>
            """));
    }

    private static Markup SweepList(SweepStatus[] all, int wantedPage)
    {
        if (all.Length == 0)
        {
            const string Command = "ftl run SPEC --cluster THIS-ADDRESS";
            return Markup.Of($"""
                <p class="note">No sweeps yet. <a href="{NewSweepPage.Path}">Start one here</a>, or with
                <code>{Command}</code>.</p>
                """);
        }

        int pages = (all.Length + PerPage - 1) / PerPage;
        int page = Math.Clamp(wantedPage, 1, pages);

        // Those that are running come first, or an old one could be hidden pages away.
        var items = all
            .OrderBy(sweep => sweep.State == SweepState.Running ? 0 : 1)
            .Skip((page - 1) * PerPage)
            .Take(PerPage)
            .Select(Item);
        return Markup.Of($"""<ul class="sweeps">{items}</ul>{Pager(page, pages)}""");
    }

    private static Markup Pager(int page, int pages)
    {
        if (pages == 1)
        {
            return Markup.Empty;
        }

        var newer = page > 1 ? Markup.Of($"""<a id="Newer" href="/?page={page - 1}">Newer</a>""") : Markup.Empty;
        var older = page < pages ? Markup.Of($"""<a id="Older" href="/?page={page + 1}">Older</a>""") : Markup.Empty;
        return Markup.Of($"""<p class="links">{newer}<span>Page {page} of {pages}</span>{older}</p>""");
    }

    private static Markup Item(SweepStatus sweep)
    {
        if (sweep.Damage is { } damage)
        {
            return Markup.Of($"""
                <li><div>{sweep.Name} <small><code>{sweep.Id}</code></small></div>
                <div>{StatusMarkup.Badge(sweep)}</div><div><small>{damage}</small></div></li>
                """);
        }

        var runs = sweep.Runs;
        string failed = runs.Failed > 0 ? $" · {runs.Failed:N0} failed" : "";
        return Markup.Of($"""
            <li><div><a id="sweep-{sweep.Id}" href="/sweeps/{sweep.Id}">{sweep.Name}</a>
            <small><code>{sweep.Id}</code> · {StatusMarkup.Submitted(sweep)}</small></div>
            <div>{StatusMarkup.Badge(sweep)}</div>
            <div>{StatusMarkup.Bar(sweep)}
            <small>{runs.Done:N0} of {Wording.Count(runs.Total, "run")}{failed} · {Timing(sweep)}</small></div></li>
            """);
    }

    private static string Timing(SweepStatus sweep) => sweep switch
    {
        { State: not SweepState.Running } => $"ran for {StatusWords.Duration(sweep.Seconds)}",
        { Waiting: { } reason } => reason,
        { SecondsLeft: { } left } => $"{StatusWords.Duration(left)} left",
        _ => "starting",
    };

    private static Markup SiloTable(Capacity[] silos)
    {
        if (silos.Length == 0)
        {
            return Markup.Of($"""<p class="warning">No silo takes runs now.</p>""");
        }

        var heads = Markup.Trusted(
            """<th scope="col">Silo's counters</th><th scope="col">Workers</th><th scope="col">Runs</th>""");
        return Markup.Of($"""
            <table><thead><tr>{heads}</tr></thead>
            {silos.OrderBy(silo => silo.Silo).Select(SiloRow)}</table>
            """);
    }

    private static Markup SiloRow(Capacity silo)
    {
        string counters = $"{WebSite.Dashboard}/#/host/{silo.Silo.ToParsableString()}/counters";
        return Markup.Of($"""
            <tr><td><a id="silo-{silo.Silo.Endpoint}" href="{counters}">
            {silo.Silo.Endpoint}</a></td><td>{silo.Workers}</td><td>{silo.Runs}</td></tr>
            """);
    }
}
