using System.Text.RegularExpressions;

namespace FtlOrleans.Tests;

public class CommandTests
{
    private const string Small = "solver: homogeneous\nrho: 0.3\nparticles: 500\n";

    [Theory]
    [InlineData("run spec.yaml --set epsilon=0.3", "at most 0.1569")]
    [InlineData("run spec.yaml --wrokers 2", "Did you mean --workers?")]
    [InlineData("run --ot=x spec.yaml", "Did you mean --out?")]
    [InlineData("run spec.yaml --workers 0", "--workers is '0'")]
    [InlineData("run spec.yaml --format xlsx", "csv or parquet")]
    [InlineData("run spec.yaml --out spec.yaml", "it is a file")]
    [InlineData("run spec.yaml --data spec.yaml --detach", "this is a file")]
    [InlineData("run missing.yaml", "missing.yaml")]
    [InlineData("run", "argument missing")]
    [InlineData("rnu spec.yaml", "Did you mean run?")]
    [InlineData("status abc", "No sweep has an id")]
    [InlineData("silo --port 70000", "0 to 65535")]
    public async Task Bad_input_exits_2_with_its_cause_before_any_work(string command, string cause)
    {
        using var scratch = new Scratch();
        scratch.Write("spec.yaml", Small);

        var outcome = await scratch.Ftl(command.Split(' '));

        Assert.Equal((2, ""), (outcome.Code, outcome.Output));
        Assert.Contains(cause, outcome.Error);
        Assert.Equal([scratch["spec.yaml"]], Directory.GetFileSystemEntries(scratch.Folder));
    }

    [Fact]
    public async Task A_spec_from_standard_input_with_settings_prints_its_table_and_writes_six_files()
    {
        using var scratch = new Scratch { Environment = { ["FTL_DATA"] = "file:elsewhere" } };
        var run = scratch.Start("run", "-", "--set", "p=[0, 0.5]", "--set", "replicates=3", "--out", "out", "--quiet");
        await run.Input.WriteAsync("""{"solver": "homogeneous", "rho": 0.3, "particles": 500, "times": 1}""");

        var outcome = (await run.Ended()).Succeeded();

        Assert.Matches(
            @"^p +speed_variance +flux +variance_reduction +flux_change\n0 +[\d.]+ ± [\d.]+ .*\n0\.5 ", outcome.Output);
        Assert.All(outcome.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries),
            line => Assert.StartsWith("warning: ", line));
        Assert.Equal(6, Directory.GetFiles(scratch["out"]).Length);
        Assert.Equal(6 * 500 * 30, ResultFolder.Manifest(scratch["out"]).GetProperty("collisions").GetInt64());
        Assert.Equal(6, new StoreFile(scratch["file:elsewhere"]).FinishedRuns);
    }

    [Fact]
    public async Task Ctrl_C_exits_130_and_keeps_the_finished_runs()
    {
        using var scratch = new Scratch();
        var run = scratch.StartInForeground("run", scratch.Write("spec.yaml", Roads.Endless), "--workers", "3");
        await Wait.Until(() => Regex.IsMatch(run.Error, @"2 of 4 runs \(50%\), about .* left"), () => run.Error);

        run.Signal("INT");

        Assert.Equal(130, (await run.Ended()).Code);
        Assert.Equal(2, new StoreFile(scratch[".ftl"]).FinishedRuns);
        Assert.Equal(Contracts.SweepState.Cancelled, new StoreFile(scratch[".ftl"]).Sweeps.Single().State);
        Assert.Empty(Directory.GetFiles(scratch["results"]));
    }

    [Fact]
    public async Task Every_command_has_help_with_an_example()
    {
        using var scratch = new Scratch();
        string help = (await scratch.Succeed()).Output;
        string list = help.Split("Commands:")[1].Split("Example:")[0];
        HashSet<string> commands = [.. Regex.Matches(list, @"\n  (\w+)").Select(match => match.Groups[1].Value)];

        const string Released = "run plan list status watch results cancel delete silo paper penetration fit init";
        Assert.Superset(Released.Split(' ').ToHashSet(), commands);
        foreach (string command in commands)
        {
            Assert.Contains($"Example:\n  ftl {command}", (await scratch.Succeed(command, "--help")).Output);
        }

        Assert.Matches(@"^\d+\.\d+\.\d+\n$", (await scratch.Succeed("--version")).Output);
    }
}
