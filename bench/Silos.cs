namespace FtlOrleans.Bench;

/// <summary>Sweeps on silos that are processes of their own, with the client attached.</summary>
internal static class Silos
{
    private const string Grid = Sweeps.FirstTest + "epsilon: 1e-4\nreplicates: 16\n";

    public static async Task TwoAgainstOneAsync(Workbench bench)
    {
        async Task<double> Seconds(int count)
        {
            using var redis = new LocalRedis();
            var silos = await Task.WhenAll(Enumerable.Range(0, count)
                .Select(_ => RunningSilo.StartAsync(bench, "--cluster", redis.Connection, "--workers", "1")));
            try
            {
                // The first sweep has each silo compile its code, as one that has run for a minute has.
                await bench.SweepAsync(Grid + "p: [0.1, 0.2]", ["--cluster", silos[0].Url]);
                return (await bench.SweepAsync(Grid + "p: [0, 0.25, 0.5, 1]", ["--cluster", silos[0].Url])).Seconds;
            }
            finally
            {
                foreach (var silo in silos)
                {
                    silo.Dispose();
                }
            }
        }

        var figures = await Figure.AlternateAsync("s", ("one silo", () => Seconds(1)), ("two silos", () => Seconds(2)));
        figures[0].Over(figures[1]).AtLeast(2 * 0.85);
    }

    /// <summary>
    /// The requests of an open page, without a browser, which on these two cores would be most of what is measured.
    /// </summary>
    public static async Task WithOpenPageAsync(Workbench bench)
    {
        using var silo = await RunningSilo.StartAsync(bench, "--data", bench.Fresh("store"));
        using var http = new HttpClient { BaseAddress = new(silo.Url) };
        http.DefaultRequestHeaders.Add("Accept", "text/html");
        int seed = 0;
        async Task<double> Seconds(int pauseMilliseconds, params string[] pages)
        {
            seed++;
            string spec = bench.Write("spec.yaml", Sweeps.FirstTest
                + $"p: {{from: 0, to: 1, count: 10}}\nmu: [0.1, 0.5, 1]\nepsilon: 1e-3\nreplicates: 12\nseed: {seed}");
            var submission = await bench.RunAsync(Workbench.Ftl, ["run", spec, "--cluster", silo.Url, "--detach"]);
            string id = submission.Output.Trim();
            var sweep = bench.RunAsync(
                Workbench.Ftl, ["results", id, "--wait", "--cluster", silo.Url, "--out", bench.Folder]);
            while (await Task.WhenAny(sweep, Task.Delay(pauseMilliseconds)) != sweep)
            {
                await Task.WhenAll(pages.Select(page =>
                    http.GetStringAsync(new Uri(page.Replace("ID", id, StringComparison.Ordinal), UriKind.Relative))));
            }

            await sweep;
            return Workbench.Manifest(bench.Folder).GetProperty("seconds").GetDouble();
        }

        string[] dashboard = ["/dashboard/DashboardCounters", "/dashboard/ClusterStats", "/dashboard/TopGrainMethods"];
        await Seconds(2000, "/sweeps/ID");
        var figures = await Figure.AlternateAsync("s",
            ("no page", () => Seconds(2000)),
            ("its page open", () => Seconds(2000, "/sweeps/ID")));
        figures[1].Over(figures[0]).AtMost(1.05);

        // Last, since the dashboard's call profiler stays on for a minute after it is closed.
        var profiled = await Figure.AlternateAsync("s", ("the dashboard open", () => Seconds(1000, dashboard)));
        profiled[0].Over(figures[0]).AtMost(1.05);
    }
}
