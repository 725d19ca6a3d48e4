namespace FtlOrleans.Tests;

public class RulePageTests(Site site) : IClassFixture<Site>
{
    [Fact]
    public async Task A_silo_takes_a_rule_over_HTTP_and_its_page_plots_against_an_own_parameter()
    {
        string id = await site.Finish(
            Site.Quick + "parameters: {k: [-1, 1], j: [2, 3]}\nrule: {next: s + theta * (s < j) * 2^k}");

        string page = await site.Http.Text($"/sweeps/{id}?x=k&j=3");

        Assert.Contains("against k", page);
        Assert.Contains("<option value=\"3\" selected>", page);
        Assert.Contains("next: s + theta * (s &lt; j) * 2^k", page);
    }

    [Fact]
    public async Task A_silo_refuses_to_open_a_rule_s_file()
    {
        string file = site.Scratch[site.Scratch.Write("my.rule", "next: s")];

        var request = site.Http.Send("POST", "/api/sweeps", $"{Site.Quick}rule: {file}");

        Assert.Contains("rule cannot name a file", await Site.Problem(400, request));
    }
}
