using System.Net;
using System.Text.Json;
using FtlOrleans.Contracts;
using FtlOrleans.Reports;
using FtlOrleans.Silo;
using FtlOrleans.Specs;
using Json.Schema;

namespace FtlOrleans.Tests;

public sealed class ApiTests(Site site) : IClassFixture<Site>
{
    private HttpClient Http => site.Http;

    [Fact]
    public async Task A_sweep_is_submitted_listed_cancelled_and_deleted()
    {
        using var submitted = await Http.Send("POST", "/api/sweeps", Site.Endless + "name: life");
        Assert.Equal(HttpStatusCode.Accepted, submitted.StatusCode);
        string path = submitted.Headers.Location.OriginalString, id = path.Split('/')[^1];
        await Wait.Until(async () => (await site.Status(id)).Runs.Done > 0, () => "a finished run");

        var status = JsonElement.Parse(await Http.Text(path[..^6]));
        Assert.Equal(
            ("life", "running"),
            (status.GetProperty("name").GetString(), status.GetProperty("state").GetString()));
        Assert.Contains(await site.Client.ListAsync(Wait.Token), sweep => sweep.Id == id);

        var cancelled = await site.Client.CancelAsync(id, Wait.Token);
        Assert.Equal(SweepState.Cancelled, cancelled.State);
        Assert.NotEqual(0, cancelled.Runs.Done);
        await site.Client.CancelAsync(id, Wait.Token);

        id = await site.Finish(Site.Quick + "name: short life");
        Assert.Equal(HttpStatusCode.NoContent, (await Http.Send("DELETE", $"/api/sweeps/{id}")).StatusCode);
        Assert.Contains("No sweep has an id", await Site.Problem(404, Http.Send("GET", $"/api/sweeps/{id}")));
    }

    [Fact]
    public async Task Only_a_sweep_with_cases_offers_their_points()
    {
        string withCases = await site.Finish("solver: equilibrium\nrho: 0.3\ncases: [{p: 1}, {p: 0}, {p: 1}]");
        string without = await site.Finish(Site.Quick);

        string table = await Http.Text($"/api/sweeps/{withCases}/results/case_points.csv");
        Assert.Equal("case,point\n1,0\n2,1\n3,0\n", table);
        Assert.Contains("case_points.parquet", await Http.Text($"/sweeps/{withCases}"));
        Assert.DoesNotContain("case_points", await Http.Text($"/sweeps/{without}"));
        var download = Http.Send("GET", $"/api/sweeps/{without}/results/case_points.csv");
        Assert.Contains("Only a sweep with cases", await Site.Problem(404, download));
    }

    [Fact]
    public async Task Every_table_that_is_downloaded_has_the_bytes_of_the_plain_loop()
    {
        string id = await site.Finish(Site.Quick);
        var expected = PlainLoop.Data(Site.Quick);

        foreach (string file in ResultFiles.Names(TableFormat.Csv).Where(file => Path.GetExtension(file) == ".csv"))
        {
            using var bytes = new MemoryStream();
            await site.Client.DownloadAsync(id, file, bytes, Wait.Token);
            Assert.Equal(await expected.Bytes(file), bytes.ToArray());
        }

        Assert.StartsWith("PAR1", await Http.Text($"/api/sweeps/{id}/results/runs.parquet"));
        Assert.StartsWith("<!DOCTYPE html>", await Http.Text($"/api/sweeps/{id}/results/report.html"));
        string figures = $"/api/sweeps/{id}/results/figures";
        Assert.StartsWith("<svg", await Http.Text($"{figures}/flux-change-against-p.svg"));
        Assert.StartsWith("series,p,flux_change_percent,", await Http.Text($"{figures}/flux-change-against-p.csv"));
        Assert.Equal(Spec.Parse(Site.Quick).ToJson(), await Http.Text($"/api/sweeps/{id}/spec"));
    }

    [Fact]
    public async Task The_form_for_a_new_sweep_reads_no_file_and_refuses_what_is_too_large()
    {
        Task<HttpResponseMessage> Start(string spec) => Http.PostAsync(
            "/new", new FormUrlEncodedContent([new("spec", spec), new("action", "start")]), Wait.Token);

        using var withFile = await Start($"rho: 0.3\ncases: {site.Scratch[site.Scratch.Write("own.csv", "p\n1\n")]}");

        Assert.Equal(HttpStatusCode.BadRequest, withFile.StatusCode);
        Assert.Contains("spec:2:", await withFile.Content.ReadAsStringAsync(Wait.Token));
        Assert.Contains("1,048,576 bytes", await Site.Problem(413, Start(new('a', NewSweepPage.LargestForm))));
    }

    [Theory]
    [InlineData("POST", "/api/sweeps", "rho: 0.3\np: 2", 400, "spec:2: p 2 is out of range")]
    [InlineData("POST", "/api/sweeps", "", 400, "the spec is empty")]
    [InlineData("PUT", "/api/sweeps", "", 405, "takes GET, POST")]
    [InlineData("GET", "/api/nothing", null, 404, "/openapi/v1.json")]
    [InlineData("POST", "/api/sweeps/xyz/cancel", null, 404, "starts with 'xyz'")]
    [InlineData("DELETE", "/api/sweeps/xyz", null, 404, "starts with 'xyz'")]
    [InlineData("GET", "/api/sweeps/xyz/results/summary.csv", null, 404, "starts with 'xyz'")]
    [InlineData("GET", "/api/sweeps/xyz/results/..%2Fstore.db", null, 404, "They are summary.csv")]
    [InlineData("POST", "/internal/v1/runs", "sweeps", 400, "keys of runs")]
    public async Task An_error_is_problem_details_that_name_its_cause(
        string method, string path, string? body, int status, string cause) =>
        Assert.Contains(cause, await Site.Problem(status, Http.Send(method, path, body)));

    [Fact]
    public async Task A_submitted_spec_cannot_name_a_file_of_the_silo()
    {
        string file = site.Scratch.Write("cases.csv", "p\n0.25\n");

        foreach (string path in new[] { file, site.Scratch[file] })
        {
            var request = Http.Send("POST", "/api/sweeps", $"rho: 0.3\ncases: '{path}'");
            Assert.Contains("cannot name a file", await Site.Problem(400, request));
        }
    }

    [Theory]
    [InlineData("/api/sweeps", Limits.SpecBytes, "16,777,216 bytes")]
    [InlineData("/internal/v1/runs", Listener.LargestBody, "131,072 bytes")]
    public async Task A_request_past_its_limit_is_refused(string path, int limit, string stated)
    {
        Task<HttpResponseMessage> Post(int size) =>
            Http.Send("POST", path, new string('\n', size), ("Expect", "100-continue"));

        Assert.Contains(stated, await Site.Problem(413, Post(limit + 1)));
        var withinLimit = await Post(Math.Min(limit, 2 * Listener.LargestBody));
        Assert.NotEqual(HttpStatusCode.RequestEntityTooLarge, withinLimit.StatusCode);
    }

    [Theory]
    [InlineData("Origin", "http://other.example")]
    [InlineData("Origin", "http://127.0.0.1:1")]
    [InlineData("Origin", "null")]
    [InlineData("Sec-Fetch-Site", "cross-site")]
    [InlineData("Sec-Fetch-Site", "same-site")]
    [InlineData("Host", "rebound.example")]
    [InlineData("Host", "127.0.0.1.rebound.example")]
    public async Task With_no_token_another_site_can_neither_submit_nor_read(string header, string value)
    {
        await Site.Problem(403, Http.Send("POST", "/api/sweeps", Site.Quick + "name: foreign", (header, value)));
        foreach (string path in new[] { "/", "/api/sweeps", "/metrics", "/dashboard/DashboardCounters" })
        {
            await Site.Problem(403, Http.Send("GET", path, null, (header, value)));
        }

        Assert.DoesNotContain(await site.Client.ListAsync(Wait.Token), sweep => sweep.Name == "foreign");
    }

    [Fact]
    public async Task A_link_from_another_site_opens_a_page_and_nothing_else()
    {
        (string, string)[] link =
            [("Sec-Fetch-Site", "cross-site"), ("Sec-Fetch-Dest", "document"), ("Host", "localhost:8080")];

        Assert.Equal(HttpStatusCode.OK, (await Http.Send("GET", "/", null, link)).StatusCode);
        Assert.Equal(HttpStatusCode.OK, (await Http.Send("GET", "/new", null, link)).StatusCode);
        await Site.Problem(403, Http.Send("POST", "/new", null, link));
        await Site.Problem(403, Http.Send("GET", "/api/sweeps", null, link));
        await Site.Problem(403, Http.Send("POST", "/sweeps/1/cancel", null, link));
    }

    [Fact]
    public async Task The_openapi_description_holds_the_api_alone_and_fits_its_answers()
    {
        var description = JsonElement.Parse(await Http.Text("/openapi/v1.json"));
        var operations = description.GetProperty("paths").EnumerateObject()
            .SelectMany(path => path.Value.EnumerateObject()
                .Select(method => $"{method.Name} {path.Name["/api/sweeps".Length..]}"));
        Assert.Equal(
            [
                "delete /{id}", "get ", "get /{id}", "get /{id}/results/figures/{file}", "get /{id}/results/{file}",
                "get /{id}/spec", "post ", "post /{id}/cancel",
            ],
            operations.Order(StringComparer.Ordinal));

        string schemas = description.GetProperty("components").GetProperty("schemas").GetRawText()
            .Replace("#/components/schemas", "#/$defs");
        var schema = JsonSchema.FromText(
            $$"""{"$ref": "#/$defs/SweepStatus", "unevaluatedProperties": false, "$defs": {{schemas}}}""");
        string status = await Http.Text($"/api/sweeps/{await site.Finish(Site.Quick)}");
        Assert.True(schema.Evaluate(JsonElement.Parse(status)).IsValid);
        Assert.False(schema.Evaluate(JsonElement.Parse(status.Replace("points_done", "pointsDone"))).IsValid);
    }

    [Fact]
    public async Task A_query_that_makes_no_sense_gives_the_usual_view()
    {
        string page = $"/sweeps/{await site.Finish(Site.Quick)}";

        Assert.Equal(await Http.Text(page), await Http.Text(page + "?x=%3Cb%3E&by=p&t=NaN&mu=7"));
    }
}
