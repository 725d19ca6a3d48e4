namespace FtlOrleans.Bench;

/// <summary>Builds the baselines that are written in C.</summary>
internal static class CPrograms
{
    /// <summary>They are spelt out because a compiler may be older than the processor.</summary>
    private static readonly string[] Avx512Flags =
        ["-mprefer-vector-width=512", "-mavx512f", "-mavx512dq", "-mavx512vl", "-mfma"];

    /// <summary>Builds a program for this processor, or for the one that is named, and returns its path.</summary>
    public static async Task<string> CompileAsync(Workbench bench, string source, string processor = "native")
    {
        string[] flags = processor == "native" && Kernel.Width == 512 ? Avx512Flags : [];
        string program = bench.Fresh("baseline");
        string file = bench.Write("baseline.c", source);
        await bench.RunAsync("gcc", ["-O3", $"-march={processor}", .. flags, file, "-o", program, "-lm"]);
        return program;
    }
}
