namespace FtlOrleans.Bench;

/// <summary>
/// What a run costs however small it is: the whole process, with storing and exporting, against Dask's empty tasks.
/// </summary>
internal static class TinyRuns
{
    public static async Task RunAsync(Workbench bench)
    {
        List<double> megabytes = [];
        async Task<double> Ours(int values)
        {
            var sweep = await bench.SweepAsync($$"""
                solver: homogeneous
                rho: 0.3
                p: {from: 0, to: 1, count: 100}
                mu: {from: 0.01, to: 1, count: {{values}}}
                particles: 64
                replicates: 10
                """, ["--workers", "2"]);
            megabytes.Add(sweep.Process.PeakMegabytes);
            return sweep.Runs / sweep.Process.Seconds;
        }

        async Task<double> Dask() => (await bench.RunAsync(Sweeps.Python, [Workbench.Peer("dask_overhead.py")])).Number;

        var figures = await Figure.AlternateAsync("a second",
            ("100,000 runs", () => Ours(100)),
            ("Dask's empty tasks", Dask));
        figures[0].AtLeast(2000);
        figures[0].Over(figures[1]).AtLeast(10);
        new Figure("peak MB", [.. megabytes]).AtMost(600);
        Console.WriteLine($"  1,000,000 runs, once: {await Ours(1000):N0} a second, {megabytes[^1]:N0} MB");
    }
}
