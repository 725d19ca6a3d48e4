using System.Text;
using FtlOrleans.Contracts;
using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Tests;

public sealed class FilesAndSettingsTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("p,mu,particles\n0.5,0.25,2000\n0,1,1000\n0.50,25%,2e3\n")]
    [InlineData("\ufeffMy design\r\n\r\nP;μ;Particles\r\n0,5;0,25;2000\r\n;;\r\n0;1;1000\r\n")]
    [InlineData("\"\",\"p\",\"mu\",\"particles\"\n\"1\",0.5,0.25,\"2,000\"\n\"2\",0,1,\"1,000.0\"\n")]
    [InlineData("# p mu particles\n5.0e-01 2.5e-01 2.0e+03\n0.0e+00 1.0e+00 1.0e+03\n")]
    [InlineData("p\tmu\tparticles\n50%\t0.25\t2000\n0\t1\t\n")]
    public void A_file_of_cases_is_inlined_as_the_list_it_stands_for(string table)
    {
        scratch.Write("design.csv", table);
        var spec = Spec.Parse(Load("cases: design.csv\nparticles: 1000\nrho: [0.2, 0.4]").ToJson());
        var listed = Specs.With(
            "cases: [{rho: [0.2, 0.4], p: 0.5, mu: 0.25, particles: 2000}, {rho: [0.2, 0.4], particles: 1000}]");
        Assert.Equal(listed.Keys(), spec.Keys());
    }

    [Theory]
    [InlineData("p,mu\n0,1\n20,1\n", "design.csv:3: p 20 is out of range")]
    [InlineData("p,mu\n0,1\n,1\n", "design.csv:3: p is empty")]
    [InlineData("p,epsilon\n0,0.01\n0,0.3\n", "design.csv:3: epsilon 0.3 is too large")]
    [InlineData("p,epsilom\n0,0.01\n1,0.01\n", "design.csv:1: unknown key 'epsilom' in a case. Did you mean epsilon?")]
    [InlineData("p,P\n0,1\n", "design.csv:1: p is given twice")]
    [InlineData("0,1\n1,1\n", "design.csv:1: the table of cases has no header")]
    [InlineData("p,mu\n", "sweep.yaml:1: cases is empty")]
    [InlineData(null, "design.csv: there is no such file")]
    public void A_fault_in_a_file_of_cases_names_its_row(string? table, string error)
    {
        scratch.Write(table is null ? "other.csv" : "design.csv", table);
        var refusal = Assert.Throws<BadInputException>(() => Load("cases: design.csv\nrho: 0.3"));
        Assert.Contains(error, Assert.Single(refusal.Problems));
    }

    [Fact]
    public void A_spec_without_a_folder_reads_no_file_and_does_not_tell_whether_it_exists()
    {
        string text = $"rho: 0.3\ncases: '{scratch["design.csv"]}'";
        var missing = Specs.Errors(text);
        scratch.Write("design.csv", "p\n0.5\n");
        Assert.Equal(missing, Specs.Errors(text));
        Assert.Contains("cannot name a file", Assert.Throws<BadInputException>(() => Set(text)).Message);
        Assert.Contains("cannot name a file",
            Assert.Throws<BadInputException>(() => Set("rho: 0.3", $"cases={scratch["design.csv"]}")).Message);
        Assert.Equal([0.5], Load(text).Column(Parameter.P));
    }

    [Fact]
    public void The_name_defaults_to_the_file_s()
    {
        Assert.Equal("first try.v2", Spec.Load(scratch[scratch.Write("first try.v2.yaml", "rho: 0.3")]).Name);
        Assert.Equal("sweep", Set("rho: 0.3").Name);
        Assert.Equal("007", Specs.With("name: 007").Name);
    }

    [Fact]
    public void A_setting_replaces_a_key_in_any_spelling_or_one_inside_it()
    {
        var spec = Set(
            "ε: nonsense\np: {from: 0, to: 1, step: 0.1}\nroad: {to: 9}\ninitial: [{from: 0, to: 9, rho: 0.2}]",
            "eps=[1e-2, 1e-4]", "p.step = 1", "road.boundary=open", "initial.0.rho=50%", "name=a=b");
        Assert.Equal([0, 0, 1, 1], spec.Column(Parameter.P));
        Assert.Equal([1e-2, 1e-4, 1e-2, 1e-4], spec.Column(Parameter.Epsilon));
        Assert.Equal(new Road(-4, 9, Boundary.Open), spec.PointAt(0).Scenario.Road);
        Assert.Equal((0.5, "a=b"), (spec.PointAt(0).Scenario.Blocks[0].Density, spec.Name));
    }

    [Fact]
    public void The_last_of_two_settings_holds_with_a_warning()
    {
        var spec = Set("", "rho=0.3", "p=0", "P=1");
        Assert.Equal([1], spec.Column(Parameter.P));
        Assert.StartsWith("--set P=1: P is set twice", Assert.Single(spec.Warnings));
    }

    [Theory]
    [InlineData("p=20", "Did you mean 0.2")]
    [InlineData("p=0,0.5", "Did you mean the list [0, 0.5]?")]
    [InlineData("p=", "p is empty")]
    [InlineData("p", "KEY=VALUE")]
    [InlineData("p=[0, 1", "bracket")]
    [InlineData("epsilon=0.3", "too large")]
    [InlineData("road.boundry=open", "Did you mean boundary?")]
    [InlineData("times.2=1", "no place in a list of 2")]
    public void An_error_in_a_setting_names_it(string setting, string cause)
    {
        var refusal = Assert.Throws<BadInputException>(() => Set("rho: 0.3\ntimes: [1, 2]", setting));
        string error = Assert.Single(refusal.Problems);
        Assert.StartsWith($"--set {setting}: ", error);
        Assert.Contains(cause, error);
    }

    [Theory]
    [InlineData("sweep.yaml")]
    [InlineData("new/sweep.json", "new/sweep.json")]
    public async Task Init_writes_a_spec_that_reads_cleanly_and_never_overwrites(string file, params string[] args)
    {
        await scratch.Succeed(["init", .. args]);
        var spec = Spec.Load(scratch[file]);
        Assert.Equal((5, "sweep", 0), (spec.Points, spec.Name, spec.Warnings.Count));
        Assert.Equal(File.ReadAllText(SchemaTests.SchemaFile),
            File.ReadAllText(scratch[Path.Combine(Path.GetDirectoryName(file), "spec.schema.json")]));

        scratch.Write(file, "mine");
        Assert.Equal(2, (await scratch.Ftl(["init", .. args])).Code);
        Assert.Equal("mine", File.ReadAllText(scratch[file]));
    }

    private static Spec Set(string text, params string[] settings) =>
        Spec.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), "standard input", folder: null, settings);

    private Spec Load(string text) => Spec.Load(scratch[scratch.Write("sweep.yaml", text)]);
}
