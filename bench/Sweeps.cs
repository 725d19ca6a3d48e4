using System.Collections.Concurrent;
using System.Diagnostics;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Bench;

/// <summary>Whole sweeps of the paper's first road test, through the grains and the store, on two workers.</summary>
internal static class Sweeps
{
    public const string PlainFlag = "--plain";

    public const string FirstTest = """
        initial:
          - {from: -2, to: 0, rho: 0.2, headway: {min: 0, max: 10}}
          - {from: 0, to: 2, rho: 0.3, headway: {min: 0, max: 10}}

        """;

    public const string Python = "/usr/bin/python3";

    public static readonly string[] TwoWorkers = ["--workers", "2"];

    private const string Grid = FirstTest + "p: [0, 0.25, 0.5, 1]\n";

    public static async Task AgainstPeersAsync(Workbench bench)
    {
        string ceiling = await Kernel.CeilingAsync(bench);
        async Task<double> Ours()
        {
            // These baselines compute the alignment term at any μ. At μ = 1 we would leave it out.
            var sweep = await bench.SweepAsync(Grid + "mu: 0.5\nepsilon: 1e-4\nreplicates: 16", TwoWorkers);

            // Two cores, and 10⁹ nanoseconds to a second.
            return 2e9 * sweep.Seconds / sweep.Collisions;
        }

        async Task<double> OnBothCores(string program, params string[] args)
        {
            var both = await Task.WhenAll(bench.RunAsync(program, args), bench.RunAsync(program, args));
            return both.Average(outcome => outcome.Number);
        }

        Task<double> InPython(string how) => OnBothCores(Python, Workbench.Peer("nanbu_python.py"), how);

        var figures = await Figure.AlternateAsync("ns per collision and core",
            ("sweep", Ours),
            ("kernel", () => OnBothCores(Workbench.Self, Kernel.Flag)),
            ("C", () => OnBothCores(ceiling)),
            ("Numba, our scheme", () => InPython("numba-ours")),
            ("Numba, textbook Nanbu", () => InPython("numba")),
            ("NumPy, textbook Nanbu", () => InPython("numpy")));
        figures[0].Over(figures[2]).AtMost(1.5);
        figures[0].Over(figures[3]).Print("no target");
        figures[4].Over(figures[0]).AtLeast(10);
        figures[5].Over(figures[0]).AtLeast(30);
    }

    public static async Task AgainstPlainLoopAsync(Workbench bench)
    {
        const string Spec = Grid + "epsilon: 1e-2\nreplicates: 128";
        var figures = await Figure.AlternateAsync("s",
            ("sweep", async () => (await bench.SweepAsync(Spec, TwoWorkers)).Seconds),
            ("plain loop", async () => (await bench.RunAsync(Workbench.Self, [PlainFlag, Spec])).Number));
        figures[0].Over(figures[1]).AtMost(2);
    }

    public static async Task WithMeshCheckAsync(Workbench bench)
    {
        const string Spec = Grid + "epsilon: 1e-2\ncells: 200\nreplicates: 16\n";
        var figures = await Figure.AlternateAsync("s",
            ("with mesh_check", async () => (await bench.SweepAsync(Spec + "mesh_check: true", TwoWorkers)).Seconds),
            ("without", async () => (await bench.SweepAsync(Spec, TwoWorkers)).Seconds));
        figures[0].Over(figures[1]).AtMost(2);
    }

    public static async Task OneLargeRunAsync(Workbench bench)
    {
        const string Spec = FirstTest + "p: 0.5\nepsilon: 1e-4\nparticles: 1e6\nreplicates: 1";
        var figures = await Figure.AlternateAsync("s",
            ("one worker", async () => (await bench.SweepAsync(Spec, ["--workers", "1"])).Seconds),
            ("two workers", async () => (await bench.SweepAsync(Spec, TwoWorkers)).Seconds));
        figures[0].Over(figures[1]).AtLeast(1.7);
    }

    /// <summary>All runs of a spec in the plain loop on two threads, once its code is compiled.</summary>
    public static double PlainSeconds(string text)
    {
        var spec = Spec.Parse(text);
        var runs = Enumerable.Range(0, spec.Points).SelectMany(index => Enumerable.Range(0, spec.Replicates.Min)
            .Select(replicate => (spec.PointAt(index).Scenario, Replicate: replicate))).ToList();
        double Time(int count)
        {
            var clock = Stopwatch.StartNew();
            Parallel.ForEach(Partitioner.Create(runs.Take(count), EnumerablePartitionerOptions.NoBuffering),
                new() { MaxDegreeOfParallelism = 2 }, run => Run.ToEnd(run.Scenario, run.Replicate));
            return clock.Elapsed.TotalSeconds;
        }

        Time(runs.Count / 4);
        return Time(runs.Count);
    }
}
