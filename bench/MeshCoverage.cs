using System.Collections.Concurrent;
using FtlOrleans.Analysis;
using FtlOrleans.Tests;
using MathNet.Numerics.Statistics;

namespace FtlOrleans.Bench;

/// <summary>
/// How often the intervals of <c>mesh_check</c> hold the value of a much finer mesh, or the exact one, on random roads.
/// These are counts, not times. The estimator was tuned on roads from seed 1, and is judged on those of seed 2.
/// </summary>
internal static class MeshCoverage
{
    private const int Seed = 2;
    private const int Roads = 8;
    private const int LookAheadRoads = 6;
    private const int RiemannProblems = 40;
    private const string SecondOrder = "solver: second-order\n";
    private const string Checked = "mesh_check: true\ncells: [16, 25, 50, 100, 200]\n";

    private static readonly string[] Columns =
        ["mean_speed", "speed_variance", "local_speed_variance", "flux", "variance_reduction", "flux_change"];

    public static async Task RunAsync()
    {
        var random = new Random(Seed);
        Console.WriteLine("  cells  intervals   held  by the noise alone  stated / real  no convergence");
        await ReportAsync("first-order, against exact Riemann solutions", RiemannProblems,
            () => RandomJump(random), AgainstExactAsync);
        await ReportAsync("second-order at μ = 0, against 3,200 cells", Roads,
            () => RandomRoad(random, mu: 0) + SecondOrder, road => AgainstFinerAsync(road, "cells: 3200"));
        await ReportAsync("second-order with assistance, which is ill-posed, against 3,200 cells", Roads,
            () => RandomRoad(random) + SecondOrder, road => AgainstFinerAsync(road, "cells: 3200"));
        await ReportAsync("kinetic, against 800 cells and 300,000 vehicles", Roads,
            () => RandomRoad(random), road => AgainstFinerAsync(road, "cells: 800\nparticles: 3e5\nreplicates: 2"));
        await ReportAsync("look-ahead, against 1,600 cells and 200,000 vehicles", LookAheadRoads,
            () => RandomRoad(random) + "scheme: look-ahead\n",
            road => AgainstFinerAsync(road, "cells: 1600\nparticles: 2e5\nreplicates: 2"));
    }

    private static double Between(Random random, double low, double high) =>
        Math.Round(double.Lerp(low, high, random.NextDouble()), 2);

    private static RiemannProblem RandomJump(Random random)
    {
        double light = Between(random, 0.03, 0.45);
        double dense = light + Between(random, 0.05, 0.5);
        bool meetsQueue = random.Next(2) == 0;
        return new(
            Left: meetsQueue ? light : dense,
            Right: meetsQueue ? dense : light,
            Place: Between(random, -1, 1),
            A: Between(random, 2, 30),
            P: Between(random, 0.2, 1),
            Time: Between(random, 1, 3));
    }

    /// <summary>Two or three adjoining blocks. A third of the roads are open, and fed by their first block.</summary>
    private static string RandomRoad(Random random, double? mu = null)
    {
        bool isOpen = random.Next(3) == 0;
        int count = random.Next(2, 4);
        double from = isOpen ? -4 : Between(random, -4, -2);
        List<string> blocks = [];
        while (blocks.Count < count)
        {
            double to = Math.Round(from + Between(random, 0.8, 2), 2);
            string headway = random.Next(2) == 0 ? "equilibrium" : $"{{max: {Between(random, 2, 15)}}}";
            blocks.Add($"{{from: {from}, to: {to}, rho: {Between(random, 0.1, 0.6)}, headway: {headway}}}");
            from = to;
        }

        return $$"""
            initial: [{{string.Join(", ", blocks)}}]
            road: {boundary: {{(isOpen ? "open" : "periodic")}}}
            p: [0, {{Between(random, 0.2, 1)}}]
            mu: {{mu ?? Between(random, 0.1, 1)}}
            epsilon: {{(random.Next(2) == 0 ? 1e-2 : 1e-3)}}
            times: [1, 2]
            seed: {{random.Next()}}

            """;
    }

    private static async Task<List<PointResult>> AssistedAsync(string spec) => await SweepResults
        .ReadAsync(PlainLoop.Data(spec), CancellationToken.None)
        .Where(result => result.Point.Scenario.P > 0)
        .ToListAsync();

    private static async Task<IEnumerable<Trial>> AgainstExactAsync(RiemannProblem problem)
    {
        var exact = problem.Solve();
        return Compare(await AssistedAsync(problem.Text + Checked), (_, column) => new(exact[column], 0, 1));
    }

    private static async Task<IEnumerable<Trial>> AgainstFinerAsync(string road, string finer)
    {
        var fine = await AssistedAsync(road + finer);
        return Compare(await AssistedAsync(road + Checked), (time, column) => fine[0][time, column]);
    }

    /// <summary>What is 0 or undefined, such as the second-order model's local variance, is left out.</summary>
    private static IEnumerable<Trial> Compare(List<PointResult> results, Func<int, string, Estimate> truth) =>
        from result in results
        from time in Enumerable.Range(0, result.LastTime + 1)
        from column in Columns
        where Math.Abs(truth(time, column).Mean) > 0
        select new Trial(result.Cells, result[time, column], truth(time, column));

    private static async Task ReportAsync<TCase>(
        string title, int count, Func<TCase> draw, Func<TCase, Task<IEnumerable<Trial>>> test)
    {
        TCase[] cases = [.. Enumerable.Range(0, count).Select(_ => draw())];
        ConcurrentBag<IEnumerable<Trial>> trials = [];
        await Parallel.ForEachAsync(cases, async (each, _) => trials.Add(await test(each)));

        Console.WriteLine($"{title}, on {count} roads");
        foreach (var same in trials.SelectMany(some => some).GroupBy(trial => trial.Cells).OrderBy(same => same.Key))
        {
            double Share(Func<Trial, bool> holds) => (double)same.Count(holds) / same.Count();

            double held = Share(trial => trial.Real <= trial.Stated.WholeError);
            double byNoise = Share(trial => trial.Real <= trial.Stated.HalfWidth);
            double doubted = Share(trial => trial.Stated.Mesh is { Converges: false });
            double excess = same.Where(trial => trial.ShowsMesh)
                .Select(trial => (trial.Stated.Mesh?.Bound ?? 0) / trial.Real)
                .Median();
            Console.WriteLine(
                $"  {same.Key,5}  {same.Count(),9}  {held,5:0%}  {byNoise,18:0%}  {excess,13:F1}  {doubted,14:0%}");
        }
    }

    private sealed record Trial(int Cells, Estimate Stated, Estimate Truth)
    {
        public double Real => Math.Abs(Stated.Mean - Truth.Mean);

        /// <summary>Whether the real error is beyond the noise of both sides.</summary>
        public bool ShowsMesh => Real > 4 * double.Hypot(Stated.Error, Truth.Error);
    }
}
