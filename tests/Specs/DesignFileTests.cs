using System.Text;
using FtlOrleans.Contracts;
using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Tests;

/// <summary>Designs as other tools write them. Each holds the cases p = 0.1, mu = 0.5 and p = 0.2, mu = 0.6.</summary>
[OnlyComputes]
public sealed class DesignFileTests : IDisposable
{
    private const string Headerless = "{file: design, columns: [p, mu]}";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("\"p\" \"mu\"\n\"1\" 0.1 0.5\n\"2\" 0.2 0.6\n")]
    [InlineData("p\tmu\nlow\t0.1\t0.5\nhigh\t0.2\t0.6\n")]
    [InlineData("      p   mu\n17  0.1  0.5\n4   0.2  0.6\n")]
    [InlineData(",p,mu\n0,0.1,0.5\n1,0.2,0.6\n")]
    [InlineData("p,mu\n0.1,0.5\np,mu\n0.2,0.6\n")]
    [InlineData("```csv\np,mu\n0.1,0.5\n0.2,0.6\n```\n")]
    [InlineData("solver\nkinetic\np,mu\n0.1,0.5\n0.2,0.6\n", "design", "design:1: this line was passed over")]
    [InlineData("1.0e-01 5.0e-01\n2.0e-01 6.0e-01\n", Headerless)]
    [InlineData("# by hand\n0,1;0,5\n0,2;0,6\n", Headerless)]
    [InlineData("P,Mu\n0.1,0.5\n0.2,0.6\n", Headerless)]
    [InlineData("V1,V2\n0.1,0.5\n0.2,0.6\n", Headerless, "design:1: this line was taken for a header")]
    [InlineData("a,20\n\np,mu\n0.1,0.5\n0.2,0.6\n", "design", "design:1: this line was passed over")]
    public void A_design_without_labels_is_the_sweep_that_its_list_is(
        string table, string cases = "design", string warning = null)
    {
        var spec = Load(table, cases);

        Assert.Equal(Load("", "[{p: 0.1, mu: 0.5}, {p: 0.2, mu: 0.6}]").ToJson(), spec.ToJson());
        Assert.Equal(warning is null ? 0 : 1, spec.Warnings.Count);
        Assert.All(spec.Warnings, given => Assert.Contains(warning, given));
    }

    [Theory]
    [InlineData("sample_id,p,mu\n001,0.1,0.5\n002,0.2,0.6\n", "design", "sample_id", "001", "002")]
    [InlineData("p,mu,RunOrder\n0.1,0.5,2\n0.2,0.6,1\n", "design", "RunOrder", "2", "1")]
    [InlineData("No.,p,mu\n1,0.1,0.5\n2,0.2,0.6\n", "design", "No.", "1", "2")]
    [InlineData("assistance,p,mu\nsome,0.1,0.5\ntotal,0.2,0.6\n", "{file: design, labels: assistance}",
        "assistance", "some", "total")]
    [InlineData("name,p,mu\na,0.1,0.5\n,0.2,0.6\n", "design", "name", "a", "")]
    [InlineData("weather,p,mu\n\"dry, \"\"hot\"\"\",0.1,0.5\nnull,0.2,0.6\n",
        "design", "weather", "dry, \"hot\"", "null")]
    [InlineData("p,mu,lot\n0.1,0.5,7\n0.2,0.6,8\n", "{file: design, labels: [lot]}", "lot", "7", "8")]
    [InlineData("x 0.1 0.5\n🚗 0.2 0.6\n", "{file: design, columns: [id, p, mu]}", "id", "x", "🚗")]
    [InlineData("      p   mu\nid\nx   0.1  0.5\ny   0.2  0.6\n", "design", "id", "x", "y")]
    [InlineData("", "[{p: 0.1, mu: 0.5, labels: {k: '# [0,5'}}, {p: 0.2, mu: 0.6}]", "k", "# [0,5", null)]
    public void Labels_survive_in_the_resolved_spec(
        string table, string cases, string name, string first, string? second)
    {
        string json = Load(table, cases).ToJson();
        var spec = Spec.Parse(json);

        Assert.Equal(json, spec.ToJson());
        Assert.Equal([0.1, 0.2], spec.Column(Parameter.P));
        Assert.Equal([0.5, 0.6], spec.Column(Parameter.Mu));
        Assert.Equal([name], spec.Cases.LabelNames);
        Assert.Equal((first, second), (spec.Cases.LabelOf(0, name), spec.Cases.LabelOf(1, name)));
    }

    [Theory]
    [InlineData("p,mu\n0.1,0.5\n\np,mu,epsilon\n0.3,1,0.001\n0.4,1,0.001\n", "design:4: line 4 is a second header")]
    [InlineData("p,mu\n0.1,0.5\n0.2,0.5\nmu,p\n0.3,1\n", "design:4: line 4 is a second header")]
    [InlineData("id,p,muu\n1,0.1,0.5\n", "unknown key 'muu' in a case. Did you mean mu?")]
    [InlineData("p;mu\n0,1;0,5\np,mu,a\n0.3,1,10\n0.4,1,10\n", "design:3: line 3 is a second header")]
    [InlineData("p,Knudsen number\n0.1,0.02\n", "Did you mean knudsen?")]
    [InlineData("p,no\n0.1,100\n", "Did you mean nu?")]
    [InlineData("id,p\nx,0.6\ny,0.7\nSum,1.3\n", "design:4: the row 'Sum' sums up the others")]
    [InlineData("p,solvr\n0.1,kinetc\n", "Did you mean solver?")]
    [InlineData("p,method\n0.1,equilibrium\n", "unknown key 'method'")]
    [InlineData("mu,share\n0.1,20%\n", "labels: [share]")]
    [InlineData("p,seed\n0.1,2\n", "It belongs at the top level")]
    [InlineData("id,p\n1,0.1\n2,0.2\nTotal,0.3\n", "design:4: the row 'Total' sums up the others")]
    [InlineData(",p\n1,0.1\n2,0.2\nmean,0.15\n", "design:4: the row 'mean' sums up the others")]
    [InlineData("0.1 0.5\n0.2 0.6\n", "columns: [p, mu]")]
    [InlineData("[{\"p\": 0.1, \"mu\": 0.5}]", "this is JSON")]
    [InlineData("0.1 0.5 1\n0.2 0.6 1\n", "design:1: this row has 3 cells, but there are 2 columns", Headerless)]
    [InlineData("0.1,0.5\n0.2\n", "design:2: this row has 1 cells", Headerless)]
    [InlineData("mu,p\n0.1,0.5\n", "columns says otherwise", Headerless)]
    [InlineData("0.1 0.5\n", "sweep.yaml:3: unknown key 'muu'", "{file: design, columns: [p, muu]}")]
    [InlineData("p\n0.1\n", "no such column", "{file: design, labels: lot}")]
    [InlineData("", "cases needs 'file'", "{columns: [p]}")]
    public void What_would_be_misread_is_refused_with_the_cause(string table, string cause, string cases = "design") =>
        Assert.Contains(cause, Assert.Single(Assert.Throws<BadInputException>(() => Load(table, cases)).Problems));

    [Fact]
    public async Task Packed_designs_are_the_same_sweep()
    {
        const string table = "id,p,mu\n001,0.1,0.5\n002,0.2,0.6\n";
        byte[][] files =
            [PackedFiles.Gzip(table), PackedFiles.Workbook(("A", table)), await PackedFiles.Parquet(table)];
        string expected = Load(table, "design").ToJson();

        Assert.All(files, file => Assert.Equal(expected, Load(file, "design").ToJson()));
        byte[] twoSheets = PackedFiles.Workbook(("A", "p\n1"), ("B", table));
        Assert.Equal(expected, Load(twoSheets, "{file: design, sheet: B}").ToJson());
    }

    [Fact]
    public void A_packed_design_keeps_to_the_limit_of_a_plain_one()
    {
        byte[] packed = PackedFiles.Gzip("p\n0.1" + new string('\n', 17 << 20));

        var refusal = Assert.Throws<BadInputException>(() => Load(packed, "design"));

        Assert.Contains("once unpacked: the file is larger than the limit of 16,777,216 bytes", refusal.Message);
    }

    [Fact]
    public void An_error_in_a_workbook_does_not_take_the_spec_s_value_in_silence()
    {
        var spec = Load(PackedFiles.Workbook(("A", "p,rho\n0.1,0.2\n0.2,#DIV/0!")), "design");

        Assert.Contains("design:3: rho takes the spec's own value", Assert.Single(spec.Warnings));
    }

    [Fact]
    public void Text_that_is_not_UTF_8_is_warned_of_where_it_is_kept()
    {
        File.WriteAllBytes(scratch["legacy.yaml"], [.. "rho: 0.3\nname: "u8, 0xd3, 0xed, 0xf0]);

        Assert.Contains("not UTF-8", Assert.Single(Spec.Load(scratch["legacy.yaml"]).Warnings));
        Assert.Contains("not UTF-8", Assert.Single(Load([.. "p,id\n0.1,"u8, 0xd3], "design").Warnings));
        Assert.Empty(Load([.. "p,"u8, 0xb5, .. "\n0.1,0.5"u8], "design").Warnings);
    }

    private Spec Load(string table, string cases) => Load(Encoding.UTF8.GetBytes(table), cases);

    private Spec Load(byte[] table, string cases)
    {
        File.WriteAllBytes(scratch["design"], table);
        return Spec.Load(scratch[scratch.Write("sweep.yaml", $"solver: equilibrium\nrho: 0.3\ncases: {cases}")]);
    }
}
