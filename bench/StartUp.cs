namespace FtlOrleans.Bench;

/// <summary>The installed tool's short commands, against a .NET program that does nothing.</summary>
internal static class StartUp
{
    public static async Task RunAsync(Workbench bench)
    {
        const string Spec = Sweeps.FirstTest + "p: 0.5";
        string empty = Directory.CreateDirectory(bench.Fresh("empty")).FullName;
        string spec = bench.Write("spec.yaml", Spec);
        await File.WriteAllTextAsync(Path.Combine(empty, "Program.cs"), "return 0;");
        await File.WriteAllTextAsync(Path.Combine(empty, "empty.csproj"), """
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup><OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework></PropertyGroup>
            </Project>
            """);
        string output = Path.Combine(empty, "bin");
        await bench.RunAsync("dotnet", ["build", empty, "-c", "Release", "-o", output, "--disable-build-servers"]);
        var figures = await Figure.AlternateAsync("s",
            ("empty program", async () => (await bench.RunAsync(Path.Combine(output, "empty"), [])).Seconds),
            ("ftl plan", async () => (await bench.RunAsync(Workbench.Ftl, ["plan", spec])).Seconds),
            ("ftl run, one point", async () => (await bench.SweepAsync(Spec, [])).Process.Seconds));
        figures[1].Over(figures[0]).AtMost(6);
        figures[2].Over(figures[0]).AtMost(30);
    }
}
