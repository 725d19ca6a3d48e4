using FtlOrleans.Input;
using FtlOrleans.Reports;

namespace FtlOrleans.Tests;

public sealed class CasePointsTests
{
    private const string Equilibrium = "solver: equilibrium\nrho: 0.3\n";

    [Fact]
    public async Task Every_row_of_a_design_leads_to_its_point_from_the_store_alone()
    {
        using var scratch = new Scratch();
        scratch.Write("design.csv", "sample_id,p,mu\n001,0,0.5\n002,0.5,0.5\n003,0.5,1\n004,0.5,0.5\n005,1,0.5\n");
        var run = await scratch.Succeed("run", scratch.Write("sweep.yaml", Equilibrium + "cases: design.csv"));
        File.Delete(scratch["design.csv"]);
        var manifest = ResultFolder.Manifest(scratch["results"]);

        await scratch.Succeed("results", manifest.GetProperty("id").GetString(), "--out", "again");

        Assert.Contains("design.csv:5: in the cases, row 4 repeats row 2.", run.Error);
        Assert.Contains("case_points.csv", manifest.GetProperty("files").EnumerateArray().Select(file => $"{file}"));
        Assert.All(["results", "again"], folder => Assert.Equal(
            "case,sample_id,point\n1,001,0\n2,002,1\n3,003,2\n4,004,1\n5,005,3\n",
            File.ReadAllText(scratch[$"{folder}/case_points.csv"])));
        Assert.Equal(manifest.GetProperty("spec").GetRawText(), Spec.Load(scratch["results/manifest.json"]).ToJson());
    }

    [Theory]
    [InlineData("[{p: [0, 1]}]", "1,0 1,1")]
    [InlineData("[{p: [0, 1]}, {p: [0.5, 1, 0]}]", "1,0 1,1 2,2 2,1 2,0")]
    [InlineData("[{cells: 5}, {cells: 6}]", "1,0 2,0")]
    public async Task A_case_has_a_row_for_each_of_its_points(string cases, string rows) =>
        Assert.Equal($"case,point {rows} ", (await Csv(cases)).Replace('\n', ' '));

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("@SUM(A1)", "'@SUM(A1)")]
    [InlineData("-2+3", "'-2+3")]
    [InlineData("+x", "'+x")]
    [InlineData("-1", "-1")]
    [InlineData("a;=1", "\"a;'=1\"")]
    [InlineData("Straße, \"A1\"", "\"Straße, \"\"A1\"\"\"")]
    public async Task A_label_and_its_name_stay_text_in_a_spreadsheet(string label, string field) =>
        Assert.Equal($"case,{field},point\n1,{field},0\n", await Csv($"[{{labels: {{'{label}': '{label}'}}}}]"));

    [Theory]
    [InlineData(@"a\n=1+1", "a\n'=1+1")]
    [InlineData(@"a\r\n@b", "a\r\n'@b")]
    [InlineData(@"a\t=1+1\t-1", "a\t'=1+1\t-1")]
    public async Task A_label_stays_text_after_a_line_break_or_a_tab(string typed, string field) =>
        Assert.Equal($"case,id,point\n1,\"{field}\",0\n", await Csv($"[{{labels: {{id: \"{typed}\"}}}}]"));

    [Fact]
    public async Task A_label_does_not_take_the_name_of_another_column() =>
        Assert.Equal("case,Case_label,point_label,point\n1,x,y,0\n", await Csv("[{labels: {Case: x, point: y}}]"));

    [Fact]
    public async Task Parquet_holds_a_label_as_it_is()
    {
        var data = PlainLoop.Data(Equilibrium + "cases: [{labels: {id: '=1+1'}}]");
        var parquet = new MemoryStream(await data.Bytes("case_points.parquet", TableFormat.Parquet));

        using var text = new StreamReader(TableFile.Open(parquet, "t", new(_ => false)).Text);

        Assert.Equal("\"case\",\"id\",\"point\"\n1,\"=1+1\",0\n", await text.ReadToEndAsync(Wait.Token));
    }

    private static Task<string> Csv(string cases) =>
        PlainLoop.Data($"{Equilibrium}cases: {cases}").Text("case_points.csv");
}
