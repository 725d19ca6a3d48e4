using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Runtime.CompilerServices;
using System.Xml.Linq;

namespace FtlOrleans.Tests;

/// <summary>Which project may use which. The table at the top of docs/architecture.md gives the reasons.</summary>
public sealed class LayoutTests
{
    private const int MostLinesInContracts = 1200;

    /// <summary>From the bottom up. A project may use those that it names here, and whatever they may use.</summary>
    private static readonly Project[] Projects =
    [
        new("kinetics/Core", "FtlOrleans.Kinetics.Core", []),
        new("kinetics", "FtlOrleans.Kinetics", ["kinetics/Core"]),
        new("input", "FtlOrleans.Input", []),
        new("specs", "FtlOrleans.Specs", ["input", "kinetics/Core"]),
        new("contracts", "FtlOrleans.Contracts", ["kinetics", "specs"]),
        new("analysis", "FtlOrleans.Analysis", ["contracts"]),
        new("grains", "FtlOrleans.Grains", ["analysis"]),
        new("reports", "FtlOrleans.Reports", ["analysis"]),
        new("fitting", "FtlOrleans.Fitting", ["reports"]),
        new("silo", "FtlOrleans.Silo", ["grains", "reports"]),
        new("client", "ftl", ["fitting", "silo"]),
    ];

    public static TheoryData<string> Folders => [.. Projects.Select(project => project.Folder)];

    [Fact]
    public void Every_project_of_the_product_has_its_place()
    {
        string[] others = ["bench", "examples/csharp", "tests"];
        var folders = File.ReadLines(Path.Combine(Scratch.Repository, "FtlOrleans.sln"))
            .SelectMany(line => line.Split('"'))
            .Where(word => word.EndsWith(".csproj", StringComparison.Ordinal))
            .Select(path => path[..path.LastIndexOf('\\')].Replace('\\', '/'));

        Assert.Equal(Projects.Select(project => project.Folder).Order(), folders.Except(others).Order());
    }

    [Theory]
    [MemberData(nameof(Folders))]
    public void A_project_references_and_uses_only_those_below_it(string folder)
    {
        var project = In(folder);
        var allowed = Below(project).ToList();
        var referenced = project.Items("ProjectReference")
            .Select(file => Path.GetDirectoryName(Path.Combine(Scratch.Repository, folder, file)))
            .Select(path => Path.GetRelativePath(Scratch.Repository, path).Replace('\\', '/'));
        var used = Projects.Where(other => project.UsedAssemblies.Contains(other.AssemblyName));

        Assert.Empty(referenced.Except(allowed));
        Assert.Empty(used.Select(other => other.Folder).Except(allowed));
    }

    [Theory]
    [InlineData("Orleans", "grains silo client")]
    [InlineData("Microsoft.AspNetCore", "silo client")]
    [InlineData("System.CommandLine", "client")]
    public void A_framework_stays_in_its_projects(string framework, string folders)
    {
        bool IsPart(string name) =>
            name.StartsWith(framework, StringComparison.Ordinal)
            || name.StartsWith($"Microsoft.{framework}", StringComparison.Ordinal);
        var users = Projects
            .Where(project => project.UsedAssemblies.Concat(project.Items("PackageReference")).Any(IsPart))
            .Select(project => project.Folder)
            .ToList();

        Assert.NotEmpty(users);
        Assert.Empty(users.Except(folders.Split(' ')));
    }

    [Fact]
    public void The_numerics_touch_no_file_console_or_network()
    {
        string[] outside = ["System.Console", "System.IO.File", "System.IO.Directory", "System.IO.Path", "System.Net."];
        bool IsOutside(string type) =>
            type is "System.IO.StreamReader" or "System.IO.StreamWriter"
            || outside.Any(start => type.StartsWith(start, StringComparison.Ordinal));

        Assert.DoesNotContain(In("kinetics/Core").UsedTypes(), IsOutside);
        Assert.DoesNotContain(In("kinetics").UsedTypes(), IsOutside);
        Assert.Contains(In("client").UsedTypes(), IsOutside);
    }

    [Theory]
    [MemberData(nameof(Folders))]
    public void Only_tests_benchmarks_and_the_two_ends_of_HTTP_see_internals(string folder)
    {
        string[] endsOfHttp = folder == "contracts" ? ["FtlOrleans.Silo", "ftl"] : [];
        string[] expected = ["FtlOrleans.Bench", "FtlOrleans.Tests", .. endsOfHttp];
        var friends = In(folder).Assembly.GetCustomAttributes<InternalsVisibleToAttribute>();

        Assert.Equal(expected.Order(), friends.Select(friend => friend.AssemblyName).Order());
    }

    [Fact]
    public void Contracts_stays_small()
    {
        string root = Path.Combine(Scratch.Repository, "contracts");
        int lines = Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories)
            .Where(file => Path.GetRelativePath(root, file).Split(Path.DirectorySeparatorChar)[0] != "obj")
            .Sum(file => File.ReadLines(file).Count());

        Assert.InRange(lines, 1, MostLinesInContracts - 1);
    }

    private static Project In(string folder) => Projects.Single(project => project.Folder == folder);

    private static IEnumerable<string> Below(Project project) =>
        project.MayUse.SelectMany(folder => Below(In(folder)).Append(folder));

    private sealed record Project(string Folder, string AssemblyName, string[] MayUse)
    {
        public Assembly Assembly => Assembly.Load(AssemblyName);

        public IEnumerable<string> UsedAssemblies => Assembly.GetReferencedAssemblies().Select(name => name.Name);

        /// <summary>What the project file includes as items of one kind.</summary>
        public IEnumerable<string> Items(string kind)
        {
            string file = Directory.GetFiles(Path.Combine(Scratch.Repository, Folder), "*.csproj").Single();
            return XElement.Load(file).Descendants(kind).Select(item => (string)item.Attribute("Include"));
        }

        /// <summary>The full names of the types of other assemblies that the compiled code names.</summary>
        public string[] UsedTypes()
        {
            using var image = new PEReader(File.OpenRead(Assembly.Location));
            var metadata = image.GetMetadataReader();
            var types = metadata.TypeReferences.Select(metadata.GetTypeReference);
            return [.. types.Select(type => $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}")];
        }
    }
}
