using System.Globalization;
using System.Text.RegularExpressions;
using FtlOrleans.Contracts;
using Microsoft.AspNetCore.Http;
using static Microsoft.Playwright.Assertions;

namespace FtlOrleans.Tests;

public sealed class BrowserTests : IClassFixture<Browser>
{
    private readonly Browser site;

    public BrowserTests(Browser site)
    {
        Tools.Require("chromium");
        this.site = site;
    }

    [Fact]
    public async Task Signing_in_leads_to_the_page_that_was_asked_for_and_signing_out_closes_it()
    {
        string id = await site.Finish(Site.Quick + "name: kept from strangers");
        await using var tab = await site.NewTab();
        await tab.Page.GotoAsync($"{site.Url}/sweeps/{id}");

        await tab.SignIn("wrong");
        await Expect(tab["[role=alert]"]).ToHaveTextAsync("That is not this silo's token.");
        await tab.SignIn(site.Token);
        await Expect(tab["h1"]).ToHaveTextAsync("kept from strangers");

        await tab.Page.GetByText("Sign out").ClickAsync();
        await Expect(tab["h1"]).ToHaveTextAsync("Sign in");
        Assert.Equal(401, (await tab.Page.GotoAsync($"{site.Url}/dashboard/")).Status);
        Assert.Empty(tab.Complaints);
    }

    [Fact]
    public async Task A_sweep_is_watched_cancelled_and_resumed_by_keyboard()
    {
        await using var tab = await site.Open("/");
        string id = await site.Submit(Site.Endless + "name: watched");
        await Expect(tab[$"li:has(#sweep-{id})"]).ToContainTextAsync("left");
        await tab.TabTo($"#sweep-{id}");
        await tab.Page.Keyboard.PressAsync("Enter");
        await Expect(tab["h1"]).ToHaveTextAsync("watched");

        await tab.TabTo("#cancel");
        await Rises(async () => Number(await tab["progress"].GetAttributeAsync("value")));
        await Expect(tab["#plots svg"].First).ToContainTextAsync("Speed variance against p");
        await Expect(tab["#grid .grid i.begun"].First).ToBeVisibleAsync();
        await tab.Page.Keyboard.PressAsync("Enter");
        await Expect(tab[".state"]).ToHaveTextAsync("cancelled");
        Assert.Equal(SweepState.Cancelled, (await site.Status(id)).State);

        await tab["#resume"].PressAsync("Enter");
        await Expect(tab[".state"]).ToHaveTextAsync("running");
        await site.Client.CancelAsync(id, Wait.Token);
        await Expect(tab[".state"]).ToHaveTextAsync("cancelled");
        Assert.Empty(tab.Complaints);
        Assert.Equal([site.Url], tab.Origins.Keys);
    }

    [Fact]
    public async Task Progress_rises_in_the_dashboards_counters_and_on_its_grain_state_page()
    {
        string id = await site.Submit(Site.Endless + "name: counted\nseed: 2");
        await using var tab = await site.Open("/");
        await tab["#silos a"].ClickAsync();
        async Task<double> Counter(string name) =>
            Number(await tab[$"tr:has(td:text-is('ftl.{name}')) strong"].InnerTextAsync());

        // The dashboard reads its counters once for each visit.
        await Wait.Until(
            async () => await Reloaded() && await Counter("runs.running") > 0,
            () => "a running run among the counters");
        await Rises(async () => await Reloaded() ? await Counter("runs.done") : 0);
        foreach (string name in new[] { "runs.queued", "collisions.per_second", "vehicles.boundary" })
        {
            Assert.True(await Counter(name) > 0, name);
        }

        await site.Client.CancelAsync(id, Wait.Token);
        await tab.Page.GetByText("Grain Details").ClickAsync();
        await tab["select"].SelectOptionAsync("FtlOrleans.Grains.SweepGrain");
        await tab.Page.GetByPlaceholder("Grain Id").FillAsync(id);
        await tab.Page.GetByText("Show Details").ClickAsync();
        await Expect(tab["pre"]).ToContainTextAsync("\"State\": \"Cancelled\"");

        // That page calls the grain's methods, and must not have started the sweep again.
        var status = await site.Status(id);
        Assert.Equal(SweepState.Cancelled, status.State);
        await Expect(tab["pre"]).ToContainTextAsync($"\"Done\": {status.Runs.Done},");
        Assert.Equal([site.Url], tab.Origins.Keys);

        async Task<bool> Reloaded()
        {
            await tab.Page.WaitForURLAsync(new Regex("/counters$"));
            await tab.Page.ReloadAsync();
            await Expect(tab.Page.GetByText("Silo Counters")).ToBeVisibleAsync();
            return await tab["td:text-is('ftl.runs.done')"].CountAsync() > 0;
        }
    }

    [Fact]
    public async Task A_spec_is_pasted_mended_planned_started_and_copied()
    {
        const string Spec = "\n" + Site.Quick + "name: '</textarea><b>typed'\nmu: ";
        await using var tab = await site.Open("/new");
        await tab.Page.GetByText("Show the plan").ClickAsync();
        await Expect(tab["#plan"]).ToContainTextAsync("kinetic");

        await tab["textarea"].FillAsync(Spec + "50");
        await tab.Page.GetByText("Start the sweep").ClickAsync();
        await Expect(tab["#errors"]).ToContainTextAsync("spec:8: mu 50 is out of range");
        await Expect(tab["#errors code"]).ToHaveTextAsync("mu: 50");
        await Expect(tab["textarea"]).ToHaveValueAsync(Spec + "50");

        await tab["textarea"].FillAsync(Spec + "[0.5, 0.6]");
        await tab.Page.GetByText("Show the plan").ClickAsync();
        await Expect(tab["#plan dt:text-is('runs') + dd"]).ToHaveTextAsync("24");
        Assert.DoesNotContain(await site.Client.ListAsync(Wait.Token), sweep => sweep.Name.EndsWith("typed"));

        await tab.Page.GetByText("Start the sweep").ClickAsync();
        await Expect(tab["h1"]).ToHaveTextAsync("</textarea><b>typed");
        await Expect(tab[".state"]).ToHaveTextAsync("done");
        await tab["#edit"].ClickAsync();
        await tab.Page.GetByText("Show the plan").ClickAsync();
        await Expect(tab["#plan dt:text-is('stored') + dd"]).ToHaveTextAsync("24");
        Assert.Empty(tab.Complaints);
    }

    [Fact]
    public async Task An_axis_is_chosen_and_a_table_downloaded()
    {
        const string Spec = Site.Quick + "mu: [0.1, 1]";
        await using var tab = await site.Open($"/sweeps/{await site.Finish(Spec)}");
        await Expect(tab["#grid .grid i.done"]).ToHaveCountAsync(6);

        await tab.TabTo("#choose-x");
        await tab.Page.Keyboard.PressAsync("ArrowDown");
        await Expect(tab["#plots"]).ToContainTextAsync("Flux against μ");
        await Expect(tab["#choose-x"]).ToBeFocusedAsync();
        Assert.Contains("x=mu", tab.Page.Url);

        var download = await tab.Page.RunAndWaitForDownloadAsync(() => tab.Page.GetByText("summary.csv").ClickAsync());
        Assert.Equal("summary.csv", download.SuggestedFilename);
        Assert.Equal(await PlainLoop.Data(Spec).Bytes("summary.csv"), File.ReadAllBytes(await download.PathAsync()));
    }

    [Fact]
    public async Task A_name_that_is_markup_stays_text_and_a_failed_sweep_fits_a_phone()
    {
        const string Name =
            "</title><img src=x onerror=\"document.title=1\"><script>document.title=1</script>"
            + "&amp;WWWWWWWWWWWWWWWWWWWWWWWWWWWWWW";
        await using var tab = await site.Open("/", width: 320);
        string id = await site.Finish(
            $"name: '{Name}'\nsolver: equilibrium\nclosure: finite-a\nrho: [0.2, 0.3]\np: [0, 0.5, 1]");
        async Task IsPlainAndNarrow()
        {
            await Expect(tab["main img, main script"]).ToHaveCountAsync(0);
            Assert.Equal(0, await tab["html"].EvaluateAsync<int>("page => page.scrollWidth - page.clientWidth"));
        }

        await Expect(tab[$"#sweep-{id}"]).ToHaveTextAsync(Name);
        await IsPlainAndNarrow();
        await tab[$"#sweep-{id}"].ClickAsync();
        await Expect(tab["h1"]).ToHaveTextAsync(Name);
        await Expect(tab.Page).ToHaveTitleAsync($"failed · {Name} · ftl");
        await Expect(tab["#failures tr"].Last).ToContainTextAsync(new Regex("p = 0, rho = 0.3.*No equilibrium exists"));
        await tab["summary"].ClickAsync();
        await IsPlainAndNarrow();

        await site.Client.DeleteAsync(id, Wait.Token);
        await Expect(tab["#notice"]).ToContainTextAsync("No sweep has an id");
        Assert.Empty(tab.Complaints);
    }

    [Fact]
    public async Task Another_site_in_the_browser_gets_nothing_from_ftl_run_with_a_dashboard_and_no_token()
    {
        using var scratch = new Scratch();
        var run = scratch.Start("run", scratch.Write("own.yaml", Site.Endless), "--dashboard", "--workers", "1");
        string silo = await Site.AddressOf(run);
        using var client = new SweepClient(new(silo));
        await Wait.Until(async () => (await client.ListAsync(Wait.Token)).Count > 0, () => "the sweep");
        string id = (await client.ListAsync(Wait.Token))[0].Id;
        await using var other = await OtherServer.StartAsync(context => context.Response.WriteAsync(
            $"""<!DOCTYPE html><a href="{silo}/">look</a>"""
            + $"""<form method="post" action="{silo}/sweeps/{id}/cancel"><button>go"""));
        await using var tab = await site.NewTab();
        await tab.Page.GotoAsync(other.Url());

        string read = await tab.Page.EvaluateAsync<string>("""
            async ([silo, spec]) => {
              await fetch(silo + "/api/sweeps", { method: "POST", mode: "no-cors", body: spec }).catch(() => {});
              return fetch(silo + "/api/sweeps").then(answer => answer.text(), () => "refused");
            }
            """, new[] { silo, Site.Quick });
        await tab["button"].ClickAsync();

        await Expect(tab["[role=alert]"]).ToContainTextAsync("Another site may not");
        Assert.Equal("refused", read);
        Assert.Equal(SweepState.Running, Assert.Single(await client.ListAsync(Wait.Token)).State);

        await tab.Page.GoBackAsync();
        await tab["a"].ClickAsync();
        await Expect(tab[$"#sweep-{id}"]).ToHaveTextAsync("own");

        // The page's script must have arrived, or nothing would be there to notice.
        await tab.Page.WaitForLoadStateAsync();
        run.Kill();
        await Expect(tab["#notice"]).ToContainTextAsync("The silo does not answer");
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static async Task Rises(Func<Task<double>> read)
    {
        double first = await read();
        await Wait.Until(async () => await read() > first, () => $"a rise from {first}");
    }
}
