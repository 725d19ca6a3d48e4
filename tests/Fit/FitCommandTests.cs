using System.Text.Json;
using System.Text.RegularExpressions;

namespace FtlOrleans.Tests;

public sealed class FitCommandTests : IDisposable
{
    private static readonly string Example = Path.Combine(Scratch.Repository, "examples", "simulated-traffic.csv");
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task The_example_gives_back_what_it_was_drawn_from_and_a_page()
    {
        var json = (await scratch.Succeed("fit", Example, "--by", "lane", "--json", "--out", "page")).Json;
        Assert.Equal(
            (2000, "inverse_gamma"),
            (json.GetProperty("rows").GetInt32(), json.GetProperty("best").GetString()));

        // With 1,000 independent rows the standard error of p is about 0.1.
        Assert.Equal(0.2, Number(json.GetProperty("groups")[0], "implied_p"), 0.3);
        Assert.Equal(0.8, Number(json.GetProperty("groups")[1], "implied_p"), 0.3);
        Assert.Equal(10, Number(json, "speed", "a"), 0.5);
        Assert.Equal(9, Regex.Count(File.ReadAllText(scratch["page/fit.html"]), "role=\"img\""));
    }

    [Fact]
    public async Task Data_outside_the_model_is_called_so_with_the_cautions()
    {
        string file = scratch.Write("narrow.csv", "spacing\n" + string.Join('\n', Enumerable.Range(100, 30)));
        var outcome = await scratch.Succeed("fit", file);
        Assert.All(
            ["outside the model", "one density", "not independent"],
            phrase => Assert.Contains(phrase, outcome.Output));
        Assert.Equal("", outcome.Error);
        var plainJson = (await scratch.Succeed("fit", file, "--json")).Json;
        Assert.Equal(JsonValueKind.Null, plainJson.GetProperty("implied_p").ValueKind);
    }

    [Fact]
    public async Task A_doubt_goes_to_standard_error_the_JSON_and_the_page_until_it_is_settled()
    {
        string rows = "gap (ft)\n" + string.Join('\n', Enumerable.Range(10, 30)) + "\n999\n999\n";
        File.WriteAllBytes(scratch["t.xlsx"], PackedFiles.Workbook(("May", rows), ("June", rows)));

        var doubted = await scratch.Succeed("fit", "t.xlsx", "--sheet", "June", "--json", "--out", "page");
        var settled = await scratch.Succeed("fit", "t.xlsx", "--sheet", "June", "--missing", "999");

        string[] places =
            [doubted.Error, $"{doubted.Json.GetProperty("warnings")[0]}", File.ReadAllText(scratch["page/fit.html"])];
        Assert.All(places, place => Assert.Contains("--missing 999", place));
        Assert.Equal("ft", doubted.Json.GetProperty("headway_unit").GetString());
        Assert.StartsWith("30 rows of gap (ft). Mean spacing 24.5, median 24.5, in ft.", settled.Output);
        Assert.Equal("", settled.Error);
    }

    [Fact]
    public async Task A_missing_file_is_bad_input()
    {
        var outcome = await scratch.Ftl("fit", "absent.csv");
        Assert.Equal((2, ""), (outcome.Code, outcome.Output));
        Assert.StartsWith("absent.csv: there is no such file", outcome.Error);
    }

    [Fact]
    public async Task A_long_read_shows_progress_unless_quiet_and_Ctrl_C_stops_it()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no signals.");
        string rows = "spacing\n" + string.Concat(Enumerable.Repeat("12.5\n20.5\n", 200_000));
        Assert.Equal("", (await scratch.Succeed("fit", scratch.Write("long.csv", rows), "--quiet")).Error);

        var child = scratch.StartInForeground("fit", "-");
        await child.Input.WriteAsync(rows);
        await Wait.Until(() => child.Error.Contains("rows", StringComparison.Ordinal), () => "progress");
        child.Signal("INT");
        await Wait.Until(() => child.HasExited, () => "the end, while standard input is still open");
        var outcome = await child.Ended();
        Assert.Equal((130, ""), (outcome.Code, outcome.Output));
    }

    [Fact]
    public async Task Public_data_gives_the_independently_computed_fits()
    {
        string folder = Environment.GetEnvironmentVariable("FTL_PUBLIC_DATA") ?? "";
        Assert.SkipWhen(folder == "", "It needs NGSIM and OpenACC files, in the folder that FTL_PUBLIC_DATA names.");
        folder = Path.GetFullPath(folder);
        var files = CsvTable.Read(Path.Combine(folder, "expected.csv"));
        Assert.NotEmpty(files);
        foreach (var row in files)
        {
            string column = row.Text["headway_column"];
            string[] choice = column.StartsWith("IVS", StringComparison.Ordinal) ? ["--headway", column] : [];
            string file = Path.Combine(folder, row.Text["file"]);
            var json = (await scratch.Succeed(["fit", file, "--json", .. choice])).Json;
            Assert.Equal(
                (row["rows"], row.Text["speed_column"]),
                (Number(json, "rows"), json.GetProperty("speed_column").GetString()));
            double[] ratios =
            [
                Number(json, "headway_mean") / row["headway_mean"],
                Number(json, "headway_median") / row["headway_median"],
                Number(json, "laws", "inverse_gamma", "shape") / row["shape"],
                Number(json, "laws", "inverse_gamma", "scale") / row["scale"],
                Number(json, "laws", "inverse_gamma", "log_likelihood") / row["log_likelihood"],
                Number(json, "laws", "log_normal", "log_likelihood") / row["lognormal_log_likelihood"],
                Number(json, "laws", "gamma", "log_likelihood") / row["gamma_log_likelihood"],
            ];
            Assert.All(ratios, ratio => Assert.Equal(1, ratio, 1e-6));
        }
    }

    private static double Number(JsonElement json, params string[] path) =>
        path.Aggregate(json, (element, name) => element.GetProperty(name)).GetDouble();
}
