using System.Diagnostics;
using FtlOrleans.Analysis;
using FtlOrleans.Tests;

namespace FtlOrleans.Bench;

/// <summary>What uncertain inputs add to the time and memory of a sweep, where the runs themselves are tiny.</summary>
internal static class SensitivityCost
{
    private const string Tiny = "solver: homogeneous\nparticles: 64\nreplicates: 1\n";

    /// <summary>Three inputs and the noise make six points a sample.</summary>
    private const string Uncertain =
        Tiny + "p: {uniform: [0, 1]}\nmu: {normal: [0.5, 0.1]}\nrho: {uniform: [0.2, 0.4]}\n";

    /// <summary>As many points of the same cost, with nothing to analyse.</summary>
    private const string Grid = Tiny + "p: {from: 0.01, to: 1, count: 50}\nmu: {from: 0.3, to: 0.7, count: 40}\n"
        + "rho: {from: 0.2, to: 0.4, count: 50}\n";

    private const int Samples = 16_667;

    public static async Task RunAsync(Workbench bench)
    {
        List<double> megabytes = [];
        async Task<double> Seconds(string spec)
        {
            var sweep = await bench.SweepAsync(spec, []);
            megabytes.Add(sweep.Process.PeakMegabytes);
            return sweep.Process.Seconds;
        }

        var figures = await Figure.AlternateAsync("s",
            ("100,002 runs with the analysis", () => Seconds($"{Uncertain}samples: {Samples}")),
            ("a grid of 100,000", () => Seconds(Grid)));
        figures[0].Over(figures[1]).AtMost(1.2);
        new Figure("peak MB with the analysis", [.. megabytes.Where((_, turn) => turn % 2 == 0)]).Print("");
        new Figure("peak MB of the grid", [.. megabytes.Where((_, turn) => turn % 2 == 1)]).Print("");

        double alone = await AnalysisSecondsAsync();
        Console.WriteLine($"  the analysis alone, once: {alone:F2} s, {alone / figures[1].Median:0.0%} of the grid's");
        double larger = await Seconds($"{Uncertain}samples: {4 * Samples}");
        Console.WriteLine($"  four times the samples, once: {larger:F1} s, {megabytes[^1]:N0} MB");
    }

    /// <summary>The time within the analysis, as the points of the sweep stream past it.</summary>
    private static async Task<double> AnalysisSecondsAsync()
    {
        var data = PlainLoop.Data($"{Uncertain}samples: {Samples}");
        using var analysis = new SensitivityAnalysis(data.Spec);
        var clock = new Stopwatch();
        await foreach (var result in SweepResults.ReadAsync(data, CancellationToken.None))
        {
            clock.Start();
            analysis.Add(result);
            clock.Stop();
        }

        return clock.Elapsed.TotalSeconds;
    }
}
