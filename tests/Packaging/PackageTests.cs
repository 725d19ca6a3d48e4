using System.IO.Compression;
using System.Text.RegularExpressions;

namespace FtlOrleans.Tests;

/// <summary>What users install, packed from the build under test.</summary>
public sealed class PackageTests : IDisposable
{
    private static readonly string Configuration = new DirectoryInfo(AppContext.BaseDirectory).Parent.Name;

    private readonly Scratch scratch = new();

    [Fact]
    public async Task The_installed_tool_runs_a_sweep_with_its_own_files_and_serves_the_CSharp_example()
    {
        await Dotnet("pack", Path.Combine(Scratch.Repository, "FtlOrleans.sln"), "-c", Configuration, "--no-build", "-o", "packages",
            "--disable-build-servers", "-m:1");
        await Dotnet("tool", "install", "FtlOrleans", "--tool-path", "tool", "--source", "packages");
        string ftl = scratch["tool/ftl"];

        Assert.Equal(["FtlOrleans", "FtlOrleans.Contracts", "FtlOrleans.Kinetics"], Directory.GetFiles(scratch["packages"])
            .Select(file => Regex.Replace(Path.GetFileName(file), @"\.\d.*", "")).Order(StringComparer.Ordinal));
        using (var library = ZipFile.OpenRead(Directory.GetFiles(scratch["packages"], "FtlOrleans.Contracts.*").Single()))
        {
            Assert.NotNull(library.GetEntry("lib/net10.0/FtlOrleans.Contracts.xml"));
        }

        (await scratch.StartProgram(ftl, "init").Ended()).Succeeded();
        (await scratch.StartProgram(ftl, "run", "sweep.yaml", "--set", "particles=1000", "--format", "parquet").Ended()).Succeeded();
        Assert.Contains("<svg", File.ReadAllText(scratch["results/report.html"]));

        scratch.Environment["FTL_TOKEN"] = "a-token-for-the-example";
        var silo = scratch.StartProgram(ftl, "silo", "--port", "0", "--gateway-port", "0");
        await Wait.Until(() => silo.Error.Contains("http://"), () => $"the silo to start. It printed:\n{silo.Error}");
        string example = Path.Combine(Scratch.Repository, "examples", "csharp", "bin", Configuration, "net10.0", "SubmitSweep.dll");
        var outcome = await Dotnet(example, Regex.Match(silo.Error, @"http://[\d.:]+\d").Value);

        Assert.StartsWith("Done: 8 of 8 runs", outcome.Output);
        Assert.InRange(CsvTable.Read(scratch["summary.csv"])[^1]["variance_reduction"], 0.15, 0.3);
    }

    public void Dispose() => scratch.Dispose();

    private async Task<Outcome> Dotnet(params string[] args) => (await scratch.StartProgram("dotnet", args).Ended()).Succeeded();
}
