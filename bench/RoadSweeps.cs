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
            var figures = await Figure.AlternateAsync("ms a run and core",
                ("C", () => MillisecondsInCAsync(bench, program, road)),
                ($"{road.Runs} runs", () => MillisecondsAsync(bench, road, road.Runs)),
                ($"{FewRuns} runs", () => MillisecondsAsync(bench, road, FewRuns)));
            figures[1].Over(figures[0]).AtMost(road.Target);
            figures[2].Over(figures[0]).Print("no target");
        }
    }

    private static async Task<double> MillisecondsAsync(Workbench bench, RoadCase road, int runs)
    {
        string spec = Sweeps.FirstTest
            + $"p: 0.5\nepsilon: {road.Epsilon}\ncells: {road.Cells}\nscheme: {road.Scheme}\nreplicates: {runs}";
        var sweep = await bench.SweepAsync(spec, Sweeps.TwoWorkers);
        return 2 * 1e3 * sweep.Seconds / sweep.Runs;
    }

    private static async Task<double> MillisecondsInCAsync(Workbench bench, string program, RoadCase road)
    {
        // Its runs take the same time from the first on, so fewer will do.
        string[] args = [road.Epsilon, $"{road.Cells}", road.Scheme, $"{road.Runs / 8}"];
        var both = await Task.WhenAll(bench.RunAsync(program, args), bench.RunAsync(program, args));
        return both.Average(outcome => double.Parse(outcome.Output.Split(' ')[0], CultureInfo.InvariantCulture));
    }

    private sealed record RoadCase(string Epsilon, int Cells, string Scheme, int Runs, double Target);
}
