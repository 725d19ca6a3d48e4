using System.IO.Compression;
using System.Reflection;
using System.Text.RegularExpressions;

namespace FtlOrleans.Tests;

/// <summary>What users install, packed from the build under test.</summary>
public sealed class PackageTests(Packages packages) : IClassFixture<Packages>, IDisposable
{
    private const string ConsumerOutput = """
        model: 1 0.5
        reduction: 0.200
        flux over speed: 0.500
        speeds vary: True
        spec: mine 2 4 0
        problems: 1
        sweep: Done 4
        listed: True
        downloaded: True
        unreachable
        failure: 1 2 why
        equal: True True True
        unequal: False False False
        alike: True True True
        states: 0 1 2 3

        """;

    private static readonly string[] FreePorts = ["--port", "0", "--gateway-port", "0"];

    private readonly Scratch scratch = new();

    [Fact]
    public void The_solution_packs_the_tool_and_two_libraries()
    {
        var names = Directory.GetFiles(packages.Folder)
            .Select(file => Regex.Replace(Path.GetFileName(file), @"\.\d.*", ""));

        Assert.Equal(
            ["FtlOrleans", "FtlOrleans.Contracts", "FtlOrleans.Kinetics"], names.Order(StringComparer.Ordinal));
    }

    [Theory]
    [InlineData("Kinetics", "Kinetics Kinetics.Core", "MathNet.Numerics")]
    [InlineData("Contracts", "Contracts Input Specs",
        "ExcelDataReader FtlOrleans.Kinetics MathNet.Numerics Parquet.Net Pidgin YamlDotNet")]
    public void A_library_holds_its_bundled_assemblies_and_depends_on_what_they_need(
        string library, string assemblies, string dependencies)
    {
        using var package = ZipFile.OpenRead(Directory.GetFiles(packages.Folder, $"FtlOrleans.{library}.*").Single());
        using var nuspec = new StreamReader(package.GetEntry($"FtlOrleans.{library}.nuspec").Open());
        var declared = Regex.Matches(nuspec.ReadToEnd(), "<dependency id=\"(.*?)\"").Select(id => id.Groups[1].Value);
        var expectedFiles = assemblies.Split(' ')
            .SelectMany(name => new[] { $"lib/net10.0/FtlOrleans.{name}.dll", $"lib/net10.0/FtlOrleans.{name}.xml" });
        var files = package.Entries.Select(entry => entry.FullName)
            .Where(name => name.StartsWith("lib/", StringComparison.Ordinal));

        Assert.Equal(expectedFiles.Order(), files.Order());
        Assert.Equal(dependencies.Split(' '), declared.Order());
    }

    [Fact]
    public async Task The_installed_tool_runs_a_sweep_with_its_own_files_and_serves_the_CSharp_example()
    {
        await Dotnet("tool", "install", "FtlOrleans", "--tool-path", "tool", "--source", packages.Folder);
        string ftl = scratch["tool/ftl"];

        // Users have this protection on, and tests/run turns it off.
        scratch.Environment["DOTNET_EnableWriteXorExecute"] = "1";

        await Succeed(ftl, "init");
        await Succeed(ftl, "run", "sweep.yaml", "--set", "particles=1000", "--set", "cells=16", "--format", "parquet");
        Assert.Contains("<svg", File.ReadAllText(scratch["results/report.html"]));

        string address = await StartSiloAsync(ftl, "silo");
        string example = Path.Combine(
            Scratch.Repository, "examples", "csharp", "bin", Packages.Configuration, "net10.0", "SubmitSweep.dll");
        var outcome = await Dotnet(example, address);

        Assert.StartsWith("Done: 8 of 8 runs", outcome.Output);
        Assert.InRange(CsvTable.Read(scratch["summary.csv"])[^1]["variance_reduction"], 0.15, 0.3);
    }

    [Fact]
    public async Task A_program_that_uses_every_shipped_member_builds_and_runs_against_the_packages()
    {
        WriteConsumer();
        await Dotnet("build", "consumer", "-o", "built", "--disable-build-servers");
        string address = await StartSiloAsync("dotnet", Scratch.FtlAssembly, "silo");

        Assert.Equal(ConsumerOutput, (await Dotnet("built/Consumer.dll", address)).Output);
    }

    [Fact]
    public async Task The_first_images_entry_point_still_starts_a_silo()
    {
        string entryPoint = Path.Combine(AppContext.BaseDirectory, "FtlOrleans.Silo.dll");
        string address = await StartSiloAsync("dotnet", entryPoint);

        Assert.Equal("[]", (await scratch.Succeed("list", "--json", "--cluster", address)).Output.Trim());
        Assert.Equal(2, (await scratch.StartProgram("dotnet", entryPoint, "--no-such-flag").Ended()).Code);
    }

    [Theory]
    [InlineData("contracts", "FtlOrleans.Contracts")]
    [InlineData("kinetics", "FtlOrleans.Kinetics")]
    public void A_librarys_namespace_shows_the_listed_types_and_each_loads_from_its_assembly(string folder, string name)
    {
        var listed = Directory.GetFiles(Path.Combine(Scratch.Repository, folder), "PublicAPI.*.txt")
            .SelectMany(File.ReadLines)
            .Select(line => line.Split(" (forwarded")[0])
            .Where(line => Regex.IsMatch(line, @"^[\w.]+$"))
            .ToList();
        var visible = Directory.GetFiles(AppContext.BaseDirectory, "FtlOrleans.*.dll")
            .SelectMany(file => Assembly.LoadFrom(file).GetExportedTypes())
            .Where(type => type.Namespace == name);

        Assert.NotEmpty(listed);
        Assert.Equal(listed.Order(), visible.Select(type => type.FullName).Order());

        // A compiled program asks for a type by these two names.
        Assert.All(listed, type => Assert.NotNull(Type.GetType($"{type}, {name}")));
    }

    public void Dispose() => scratch.Dispose();

    /// <summary>
    /// Writes a project with a package cache of its own, so that it cannot pick an older package of the same version.
    /// Others' packages come from the user's cache, which the build has filled.
    /// </summary>
    private void WriteConsumer()
    {
        string home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        string usersCache =
            Environment.GetEnvironmentVariable("NUGET_PACKAGES") ?? Path.Combine(home, ".nuget", "packages");
        string source = Path.Combine(Scratch.Repository, "tests", "Packaging", "Consumer", "Program.cs");
        Directory.CreateDirectory(scratch["consumer"]);
        File.Copy(source, scratch["consumer/Program.cs"]);
        scratch.Write("consumer/Consumer.csproj", """
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
                <Nullable>enable</Nullable>
                <InvariantGlobalization>true</InvariantGlobalization>
                <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
                <RunAnalyzers>false</RunAnalyzers>
                <UseAppHost>false</UseAppHost>
                <NuGetAudit>false</NuGetAudit>
                <RestorePackagesPath>../cache</RestorePackagesPath>
              </PropertyGroup>
              <ItemGroup>
                <PackageReference Include="FtlOrleans.Contracts" Version="*" />
              </ItemGroup>
            </Project>
            """);
        scratch.Write("consumer/nuget.config", $"""
            <configuration>
              <packageSources>
                <clear />
                <add key="ours" value="{packages.Folder}" />
                <add key="others" value="{usersCache}" />
              </packageSources>
              <packageSourceMapping>
                <clear />
                <packageSource key="ours"><package pattern="FtlOrleans.*" /></packageSource>
                <packageSource key="others"><package pattern="*" /></packageSource>
              </packageSourceMapping>
            </configuration>
            """);
    }

    /// <summary>Starts a silo that asks for a token, and returns its address.</summary>
    private async Task<string> StartSiloAsync(string program, params string[] args)
    {
        scratch.Environment["FTL_TOKEN"] = "a-token-for-the-example";
        var silo = scratch.StartProgram(program, [.. args, .. FreePorts]);
        await Wait.Until(() => silo.Error.Contains("http://"), () => $"the silo to start. It printed:\n{silo.Error}");
        return Regex.Match(silo.Error, @"http://[\d.:]+\d").Value;
    }

    private Task<Outcome> Dotnet(params string[] args) => Succeed("dotnet", args);

    private async Task<Outcome> Succeed(string program, params string[] args) =>
        (await scratch.StartProgram(program, args).Ended()).Succeeded();
}
