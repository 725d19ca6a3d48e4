using System.Net;
using System.Text.RegularExpressions;
using FtlOrleans.Contracts;
using FtlOrleans.Grains;
using FtlOrleans.Silo;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace FtlOrleans.Tests;

public sealed class TokenTests(TokenTests.Guarded site) : IClassFixture<TokenTests.Guarded>
{
    private const string Secret = "a token of the tests";

    [Fact]
    public async Task Every_mapped_route_but_the_two_probes_refuses_a_missing_or_wrong_token()
    {
        string otherSession = new AccessToken("another").SessionUntil(DateTimeOffset.UtcNow.AddHours(1));
        string expired = new AccessToken(Secret).SessionUntil(DateTimeOffset.UtcNow.AddSeconds(-1));
        (string, string)[] wrong =
        [
            ("Accept", "*/*"), ("Accept", "text/html"), ("Authorization", "Bearer wrong"), ("Authorization", "Bearer "),
            ("Authorization", $"Basic {Secret}"),
            ("Cookie", site.Cookie(otherSession)), ("Cookie", site.Cookie(expired)),
            ("Cookie", site.Cookie("9" + expired)),
        ];
        var routes = site.Silo.Services.GetRequiredService<EndpointDataSource>().Endpoints.Cast<RouteEndpoint>()
            .SelectMany(route => (route.Metadata.GetMetadata<HttpMethodMetadata>()?.HttpMethods ?? ["GET"])
                .Select(method => (Method: method, Path: Regex.Replace(route.RoutePattern.RawText, "{[^}]*}", "1"))))
            .Append(("GET", "/no/such/route")).ToList();
        Assert.Superset(
            new HashSet<string>
            {
                "/", "/metrics", "/dashboard/GrainState", "/dashboard/Trace", "/api/sweeps/1/cancel", "/sign-in",
            },
            routes.Select(route => route.Item2).ToHashSet());

        foreach (var (method, path) in routes)
        {
            foreach (var header in wrong)
            {
                using var response = await site.Send(method, path, header);
                Assert.Equal((method, path, header, path is "/healthz" or "/readyz" ? 200 : 401),
                    (method, path, header, (int)response.StatusCode));
            }
        }
    }

    [Theory]
    [InlineData("/")]
    [InlineData("/api/sweeps")]
    [InlineData("/metrics")]
    [InlineData("/dashboard/DashboardCounters")]
    public async Task The_token_or_a_session_from_any_silo_that_shares_it_opens_a_route(string path)
    {
        string session = new AccessToken(Secret).SessionUntil(DateTimeOffset.UtcNow.AddHours(1));

        var withToken = await site.Send("GET", path, ("Authorization", $"bearer {Secret}"));
        Assert.Equal(HttpStatusCode.OK, withToken.StatusCode);
        Assert.Equal(HttpStatusCode.OK, (await site.Send("GET", path, ("Cookie", site.Cookie(session)))).StatusCode);
    }

    [Theory]
    [InlineData("/sweeps/abc?x=mu", "/sweeps/abc?x=mu")]
    [InlineData("https://other.example/", "/")]
    [InlineData("//other.example/", "/")]
    [InlineData("/\\other.example/", "/")]
    [InlineData("/\t/other.example/", "/")]
    [InlineData("/a\r\nSet-Cookie: b", "/")]
    public async Task Signing_in_leads_only_to_the_silos_own_pages(string next, string location)
    {
        using var response = await site.Http.PostAsync(
            "/sign-in", new FormUrlEncodedContent([new("token", Secret), new("next", next)]), Wait.Token);

        Assert.Equal(
            (HttpStatusCode.SeeOther, location),
            (response.StatusCode, response.Headers.Location.OriginalString));
        string cookie = Assert.Single(response.Headers.GetValues("Set-Cookie"));
        Assert.Contains("samesite=lax; httponly", cookie);
        Assert.DoesNotContain(Secret, Uri.UnescapeDataString(cookie));
    }

    [Fact]
    public async Task A_session_does_not_let_another_origin_in()
    {
        var cookie = ("Cookie", site.Cookie(new AccessToken(Secret).SessionUntil(DateTimeOffset.UtcNow.AddHours(1))));

        await Site.Problem(403, site.Send("POST", "/api/sweeps/1/cancel", cookie, ("Origin", "http://127.0.0.1:1")));
        await Site.Problem(404, site.Send("POST", "/api/sweeps/1/cancel", cookie, ("Origin", site.Silo.Url)));
    }

    [Fact]
    public async Task A_draining_silo_is_healthy_and_not_ready()
    {
        await using var own = new Guarded();
        await own.InitializeAsync();
        Assert.Equal(HttpStatusCode.OK, (await own.Send("GET", "/readyz")).StatusCode);

        await own.Silo.Services.GetRequiredService<Scheduler>().DrainAsync(TimeSpan.Zero);

        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await own.Send("GET", "/readyz")).StatusCode);
        Assert.Equal(HttpStatusCode.OK, (await own.Send("GET", "/healthz")).StatusCode);
    }

    [Theory]
    [InlineData("http://0.0.0.0:8080")]
    [InlineData("http://*:8080")]
    [InlineData("http://+:8080")]
    [InlineData("http://[::]:8080")]
    [InlineData("http://192.0.2.1")]
    public void Listening_beyond_loopback_takes_a_token(string url)
    {
        var refusal = Assert.Throws<BadInputException>(() => Listener.Parse(url, hasToken: false));
        Assert.Contains("Set FTL_TOKEN", refusal.Message);
        Assert.False(IPAddress.IsLoopback(Listener.Parse(url, hasToken: true).Address ?? IPAddress.Any));
    }

    [Theory]
    [InlineData("8080", "Write it like")]
    [InlineData("localhost:8080", "Write it like")]
    [InlineData("http://127.0.0.1:8080/ftl", "Write it like")]
    [InlineData("http://127.0.0.1:99999", "Write it like")]
    [InlineData("http://silo.example:8080", "is a name")]
    public void An_address_that_cannot_be_listened_on_is_refused(string url, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => Listener.Parse(url, hasToken: true)).Message);

    [Fact]
    public void A_token_loses_its_files_line_end_and_must_fit_a_header()
    {
        Assert.Equal("abc", Wire.CleanToken("abc\n"));
        Assert.Null(Wire.CleanToken(" \n"));
        var twoLines = Assert.Throws<BadInputException>(() => Wire.CleanToken("first\nsecond"));
        Assert.DoesNotContain("first", twoLines.Message);
    }

    /// <summary>A silo in this process, so that its routes can be listed.</summary>
    public sealed class Guarded : IAsyncLifetime
    {
        private readonly Scratch scratch = new();
        private EmbeddedStore store;

        internal FtlSilo Silo { get; private set; }

        internal HttpClient Http { get; private set; }

        public async ValueTask InitializeAsync()
        {
            store = new(scratch["store"]);
            Assert.True(store.TryOwn());
            Silo = await FtlSilo.StartAsync(new() { Http = FtlSilo.FreeLocalUrl, Token = Secret }, store, Wait.Token);
            Http = Site.HttpFor(Silo.Url);
        }

        public async ValueTask DisposeAsync()
        {
            Http.Dispose();
            await Silo.DisposeAsync();
            store.Dispose();
            scratch.Dispose();
        }

        internal string Cookie(string session) => $"ftl-session{Http.BaseAddress.Port}={session}";

        internal Task<HttpResponseMessage> Send(
            string method, string path, params (string Name, string Value)[] headers) =>
            Http.Send(method, path, null, headers);
    }
}
