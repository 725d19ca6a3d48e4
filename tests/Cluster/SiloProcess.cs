using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;

namespace FtlOrleans.Tests;

/// <summary>A silo of a cluster, as its own process.</summary>
internal sealed partial record SiloProcess(Child Process, IPEndPoint Endpoint, string Url)
{
    private static readonly HttpClient Http = new(new SocketsHttpHandler { UseProxy = false });

    public static string[] Arguments => ["silo", "--port", "0", "--gateway-port", "0", "--workers", "1"];

    public static async Task<SiloProcess> JoinedAsync(Child process)
    {
        await Wait.Until(
            () => Greeting().IsMatch(process.Error) || process.HasExited,
            () => $"a silo to join:\n{process.Error}");
        var greeting = Greeting().Match(process.Error);
        Assert.True(greeting.Success, process.Error);
        return new(process, IPEndPoint.Parse(greeting.Groups[1].Value), greeting.Groups[2].Value);
    }

    public Task<HttpResponseMessage> GetAsync(string path) => Http.GetAsync(Url.TrimEnd('/') + path, Wait.Token);

    /// <summary>One of its counters, such as <c>runs_resumed</c>.</summary>
    public async Task<long> CountAsync(string counter)
    {
        string metrics = await (await GetAsync("/metrics")).Content.ReadAsStringAsync(Wait.Token);
        string line = metrics.Split('\n')
            .Single(line => line.StartsWith($"ftl_{counter}_total", StringComparison.Ordinal));
        return long.Parse(line.Split(' ')[1], CultureInfo.InvariantCulture);
    }

    public Task CountsMoreAsync(string counter, long than) =>
        Wait.Until(async () => await CountAsync(counter) > than, () => $"{counter} to pass {than}:\n{Process.Error}");

    [GeneratedRegex(@"in the cluster at (\S+),.* (http://\S+)")]
    private static partial Regex Greeting();
}
