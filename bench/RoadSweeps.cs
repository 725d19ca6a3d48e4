using System.Globalization;

namespace FtlOrleans.Bench;

/// <summary>
/// Whole sweeps of the first road test on two workers, against a C program on both cores that places, collides, moves
/// and observes the same vehicles, and sends and stores nothing.
/// </summary>
internal static class RoadSweeps
{
    private const int FewRuns = 4;

    /// <summary>Each has enough runs to last some seconds.</summary>
    private static readonly RoadCase[] Cases =
    [
        new(Epsilon: "1e-2", Cells: 50, "local", Runs: 512, Target: 1.3),
        new(Epsilon: "1e-2", Cells: 200, "local", Runs: 192, Target: 1.3),
        new(Epsilon: "1e-2", Cells: 800, "local", Runs: 32, Target: 2),
        new(Epsilon: "1e-2", Cells: 200, "look-ahead", Runs: 96, Target: 3),
        new(Epsilon: "1e-4", Cells: 50, "local", Runs: 32, Target: 0.9),
    ];

    public static async Task AgainstCAsync(Workbench bench)
    {
        string program = await CPrograms.CompileAsync(bench, File.ReadAllText(Workbench.Peer("road.c")));
        foreach (var road in Cases)
        {
            Console.WriteLine($"  ε = {road.Epsilon}, {road.Cells} cells, {road.Scheme}");
            await CompareAsync(bench, program, road);
        }
    }

    /// <summary>
    /// A new process still loads and compiles code during its first sweep, which C has done beforehand. So the sweep
    /// is also timed on a silo that has made one already.
    /// </summary>
    private static async Task CompareAsync(Workbench bench, string program, RoadCase road)
    {
        using var silo = await RunningSilo.StartAsync(bench, ["--data", bench.Fresh("store"), .. Sweeps.TwoWorkers]);
        int seed = 0;
        Task<double> OnRunningSilo()
        {
            // With a seed that it has had, it would find the runs stored.
            seed++;
            return MillisecondsAsync(bench, $"{road.Spec(road.Runs)}seed: {seed}", ["--cluster", silo.Url]);
        }

        await OnRunningSilo();
        var figures = await Figure.AlternateAsync("ms a run and core",
            ($"{road.Runs} runs, running silo", OnRunningSilo),
            ("C", () => MillisecondsInCAsync(bench, program, road)),
            ($"{road.Runs} runs, new process", () => MillisecondsAsync(bench, road.Spec(road.Runs), Sweeps.TwoWorkers)),
            ($"{FewRuns} runs, new process", () => MillisecondsAsync(bench, road.Spec(FewRuns), Sweeps.TwoWorkers)));
        figures[0].Over(figures[1]).AtMost(road.Target);
        figures[2].Over(figures[1]).AtMost(road.Target);
        figures[3].Over(figures[1]).Print("no target");
    }

    private static async Task<double> MillisecondsAsync(Workbench bench, string spec, string[] args)
    {
        var sweep = await bench.SweepAsync(spec, args);
        return 2 * 1e3 * sweep.Seconds / sweep.Runs;
    }

    private static async Task<double> MillisecondsInCAsync(Workbench bench, string program, RoadCase road)
    {
        // Its runs take the same time from the first on, so fewer will do.
        string[] args = [road.Epsilon, $"{road.Cells}", road.Scheme, $"{road.Runs / 8}"];
        var both = await Task.WhenAll(bench.RunAsync(program, args), bench.RunAsync(program, args));
        return both.Average(outcome => double.Parse(outcome.Output.Split(' ')[0], CultureInfo.InvariantCulture));
    }

    private sealed record RoadCase(string Epsilon, int Cells, string Scheme, int Runs, double Target)
    {
        public string Spec(int runs) =>
            $"{Sweeps.FirstTest}p: 0.5\nepsilon: {Epsilon}\ncells: {Cells}\nscheme: {Scheme}\nreplicates: {runs}\n";
    }
}
