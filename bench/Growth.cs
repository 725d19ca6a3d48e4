using System.Text.Json;

namespace FtlOrleans.Bench;

/// <summary>
/// How time and memory grow with a run's size, and how close <c>ftl plan</c> comes to both. Each case runs once.
/// </summary>
internal static class Growth
{
    public static async Task RunAsync(Workbench bench)
    {
        const string Usual = Sweeps.FirstTest + "p: [0, 0.5]\nepsilon: 1e-4\nreplicates: 8\n";
        (string Name, string Spec)[] cases =
        [
            ("usual", Usual),
            ("10 times the vehicles", Usual + "particles: 1e6"),
            ("10 times the cells", Usual + "cells: 500"),
            ("10 output times", Usual + "times: {from: 0.3, to: 3, step: 0.3}"),
            ("10 times as long", Usual + "times: 30"),
            ("10 million vehicles, ε = 1e-2", Sweeps.FirstTest + "particles: 1e7"),
            ("look-ahead, 200 cells",
                Sweeps.FirstTest + "scheme: look-ahead\nknudsen: 0\ncells: 200\nreplicates: 16"),
            ("800 cells, ε = 1e-2", Sweeps.FirstTest + "cells: 800\nreplicates: 32"),
            ("homogeneous", "solver: homogeneous\nrho: 0.3\nepsilon: 1e-4\nreplicates: 16"),
            ("homogeneous, 10 million vehicles",
                "solver: homogeneous\nrho: 0.3\nepsilon: 1e-3\nparticles: 1e7\nreplicates: 2"),
            ("an open road that fills",
                "road: {boundary: open}\ninitial: [{from: -4, to: -3.99, rho: 0.2}]\nparticles: 50000\nreplicates: 1"),
        ];
        Console.WriteLine($"  {"",-32} {"sweep s",8} {"process s",10} {"planned",8} {"peak MB",8} {"planned",8}");
        foreach (var (name, spec) in cases)
        {
            var planning = await bench.RunAsync(Workbench.Ftl, ["plan", bench.Write("spec.yaml", spec), "--json"]);
            var plan = JsonElement.Parse(planning.Output);
            double plannedSeconds = plan.GetProperty("estimated_seconds").GetDouble();
            double plannedMegabytes = plan.GetProperty("estimated_bytes").GetDouble() / 1e6;
            var sweep = await bench.SweepAsync(spec, []);
            Console.WriteLine(
                $"  {name,-32} {sweep.Seconds,8:F1} {sweep.Process.Seconds,10:F1} {plannedSeconds,8:F1} "
                + $"{sweep.Process.PeakMegabytes,8:F0} {plannedMegabytes,8:F0}");
        }
    }
}
