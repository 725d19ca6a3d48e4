using System.Diagnostics;
using System.Runtime.Intrinsics;
using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Bench;

/// <summary>The collision sweep alone, on 2,000 vehicles and one core, against the same in C.</summary>
internal static class Kernel
{
    public const string Flag = "--kernel";

    private const int Count = 2000;

    /// <summary>The bits in this processor's widest fast vector.</summary>
    public static int Width => (Vector512.IsHardwareAccelerated, Vector256.IsHardwareAccelerated) switch
    {
        (true, _) => 512,
        (_, true) => 256,
        _ => 128,
    };

    /// <summary>Builds the C program for this processor, and returns its path.</summary>
    public static Task<string> CeilingAsync(Workbench bench) => CompileAsync(bench, lanes: Width / 64, "native");

    public static async Task RunAsync(Workbench bench)
    {
        Func<Task<double>> Run(string program, string[] args, params (string, string)[] variables) =>
            async () => (await bench.RunAsync(program, args, variables)).Number;

        string divider = await CPrograms.CompileAsync(bench, File.ReadAllText(Workbench.Peer("divider.c")));
        var native = await Figure.AlternateAsync("ns per collision",
            ("kernel", Run(Workbench.Self, [Flag])),
            ("C", Run(await CeilingAsync(bench), [])),
            ("Numba, our scheme", Run(Sweeps.Python, [Workbench.Peer("nanbu_python.py"), "numba-ours"])),
            ("the divider alone", Run(divider, [])));
        native[0].Over(native[1]).AtMost(1.25);
        native[0].Over(native[2]).Print("no target");
        native[0].Over(native[3]).AtMost(1.6);
        if (Width == 512)
        {
            // Compilers split vectors that are wider than the processor's badly, so the fair baseline has four lanes.
            var narrow = await Figure.AlternateAsync("ns per collision",
                ("kernel, AVX2", Run(Workbench.Self, [Flag], ("DOTNET_EnableAVX512", "0"))),
                ("C, AVX2, 4 lanes", Run(await CompileAsync(bench, 4, "x86-64-v3"), [])),
                ("C, AVX2, 8 lanes as written", Run(await CompileAsync(bench, 8, "x86-64-v3"), [])));
            narrow[0].Over(narrow[1]).AtMost(1.25);
        }
    }

    /// <summary>The C program's own case: ε = 1e-4, p = 0.5, all headways 1, and 2·10⁹ collisions.</summary>
    /// <remarks>The baselines compute the alignment term at any μ. At μ = 1 we would leave it out.</remarks>
    public static double NanosecondsPerCollision()
    {
        var scenario = new Scenario { Solver = Solvers.Homogeneous, P = 0.5, Mu = 0.5 }.Scaled(1e-4);
        var population = new Population(scenario, new(1, 0));
        using var vehicles = new Vehicles();
        population.Add(vehicles, 0, Count, (0, 1), 0.5, new(1, 1));
        double Time(double sweeps)
        {
            var step = population.CollisionsIn(0, 0, sweeps * scenario.Knudsen, 1, 1);
            long done = 0;
            long collisions = 0;
            long start = Stopwatch.GetTimestamp();
            while (done < step.Sweeps)
            {
                collisions += step.RunSlice(vehicles, ref done).Computed;
            }

            return Stopwatch.GetElapsedTime(start).TotalNanoseconds / collisions;
        }

        // The first, short call compiles the code.
        Time(10.5);
        return Time(2e9 / Count);
    }

    private static async Task<string> CompileAsync(Workbench bench, int lanes, string processor)
    {
        string source = (await File.ReadAllTextAsync(Workbench.Peer("nanbu_avx512.c")))
            .Replace("vector_size(64)", $"vector_size({8 * lanes})", StringComparison.Ordinal)
            .Replace("lane < 8", $"lane < {lanes}", StringComparison.Ordinal)
            .Replace("i += 8", $"i += {lanes}", StringComparison.Ordinal);
        return await CPrograms.CompileAsync(bench, source, processor);
    }
}
