using System.Net.Http.Json;
using System.Text.Json;
using System.Text.RegularExpressions;
using FtlOrleans.Contracts;

namespace FtlOrleans.Tests;

/// <summary>A real <c>ftl silo</c> on a free loopback port, with no token.</summary>
public partial class Site : IAsyncLifetime
{
    internal const string Quick = "solver: homogeneous\nrho: 0.3\nparticles: 200\ntimes: 1\np: [0, 0.5, 1]\n";

    /// <summary>Road runs that finish one after another, too many for any test to see the last.</summary>
    internal const string Endless =
        Roads.FirstTest + "particles: 4000\ncells: 4\ntimes: 1\np: [0, 1]\nmu: [0.5, 1]\nreplicates: 1000000\n";

    internal Scratch Scratch { get; } = new();

    internal Child Process { get; private set; }

    internal string Url { get; private set; }

    internal string Token { get; init; }

    /// <summary>Sends the token, and follows no redirect.</summary>
    internal HttpClient Http { get; private set; }

    internal SweepClient Client { get; private set; }

    public virtual ValueTask InitializeAsync() => StartAsync("http://127.0.0.1:0");

    public virtual ValueTask DisposeAsync()
    {
        Http?.Dispose();
        Client?.Dispose();
        Scratch.Dispose();
        GC.SuppressFinalize(this);
        return default;
    }

    internal static HttpClient HttpFor(string url) =>
        new(new HttpClientHandler { AllowAutoRedirect = false, UseCookies = false, UseProxy = false })
        {
            BaseAddress = new(url),
        };

    /// <summary>The address that a silo or <c>ftl run --dashboard</c> prints.</summary>
    internal static async Task<string> AddressOf(Child process)
    {
        await Wait.Until(
            () => process.HasExited || Address().IsMatch(process.Error),
            () => $"an address in:\n{process.Error}");
        Assert.Matches(Address(), process.Error);
        return Address().Match(process.Error).Groups[1].Value;
    }

    /// <summary>The detail of an error, which must be problem details with this status.</summary>
    internal static async Task<string> Problem(int status, Task<HttpResponseMessage> request)
    {
        using var response = await request;
        Assert.Equal(
            (status, "application/problem+json"),
            ((int)response.StatusCode, response.Content.Headers.ContentType?.MediaType));
        var problem = await response.Content.ReadFromJsonAsync<JsonElement>(Wait.Token);
        Assert.Equal(status, problem.GetProperty("status").GetInt32());
        return problem.GetProperty("detail").GetString();
    }

    internal async ValueTask StartAsync(string url)
    {
        Scratch.Environment[Wire.TokenVariable] = Token ?? "";
        Process = Scratch.Start("silo", "--http", url, "--workers", "1");
        Url = await AddressOf(Process);
        Client ??= new(new(Url), Token);
        Http ??= HttpFor(Url);
        Http.DefaultRequestHeaders.Authorization = Token is null ? null : new("Bearer", Token);
    }

    internal async Task<string> Submit(string spec) => (await Client.SubmitAsync(SweepSpec.Parse(spec), Wait.Token)).Id;

    internal async Task<string> Finish(string spec) =>
        (await Client.WaitAsync(await Submit(spec), null, Wait.Token)).Id;

    internal Task<SweepStatus> Status(string id) => Client.StatusAsync(id, Wait.Token);

    [GeneratedRegex(@" at (https?://127\.0\.0\.1:\d+)")]
    private static partial Regex Address();
}
