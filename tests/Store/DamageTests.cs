namespace FtlOrleans.Tests;

public class DamageTests
{
    private const string Small = "solver: homogeneous\nrho: 0.3\nparticles: 64\np: {from: 0, to: 1, count: 10}\n";

    [Fact]
    public async Task A_store_written_in_format_1_opens_whole()
    {
        using var scratch = new Scratch();
        string fixture = Path.Combine(Scratch.Repository, "tests", "Store", "Format1");
        Directory.CreateDirectory(scratch[".ftl"]);
        File.Copy(Path.Combine(fixture, "store.db"), scratch[".ftl/store.db"]);

        var sweeps = (await scratch.Succeed("list", "--json")).Json.EnumerateArray()
            .ToDictionary(sweep => sweep.GetProperty("name").GetString());
        string Id(string name) => sweeps[name].GetProperty("id").GetString();

        Assert.Equal(["stopped cancelled", "failing failed", "finished done"],
            sweeps.Select(sweep => $"{sweep.Key} {sweep.Value.GetProperty("state")}"));
        await scratch.Succeed("results", Id("finished"));
        foreach (string table in (string[])["runs.csv", "profiles.csv"])
        {
            var expected = CsvTable.Read(Path.Combine(fixture, table));
            var actual = CsvTable.Read(scratch[$"results/{table}"]);
            Assert.Equal(expected.Count, actual.Count);
            Assert.All(expected.Zip(actual), rows =>
                Assert.Subset(rows.Second.Text.ToHashSet(), rows.First.Text.ToHashSet()));
        }

        Assert.Contains("No equilibrium", (await scratch.Succeed("status", Id("failing"))).Output);
        Assert.NotEqual(0, new StoreFile(scratch[".ftl"]).Count("checkpoint"));
        await scratch.Succeed("delete", Id("stopped"));
        Assert.Equal(0, new StoreFile(scratch[".ftl"]).Count("checkpoint"));
    }

    [Theory]
    [InlineData(63, "format version 255")]
    [InlineData(68, "the store is damaged")]
    [InlineData(100, "the store is damaged")]
    public async Task A_newer_or_damaged_store_is_refused_untouched(int offset, string cause)
    {
        using var scratch = new Scratch();
        byte[] bytes = File.ReadAllBytes(Path.Combine(Scratch.Repository, "tests", "Store", "Format1", "store.db"));
        bytes[offset] = 255;
        Directory.CreateDirectory(scratch[".ftl"]);
        File.WriteAllBytes(scratch[".ftl/store.db"], bytes);

        Outcome[] outcomes = [await scratch.Ftl("run", scratch.Write("spec.yaml", Small)), await scratch.Ftl("list")];

        Assert.All(outcomes, outcome => Assert.True(outcome.Code == 1 && outcome.Error.Contains(cause), outcome.Error));
        Assert.Equal(bytes, File.ReadAllBytes(scratch[".ftl/store.db"]));
    }

    [Fact]
    public async Task A_damaged_run_is_never_exported_and_is_computed_again()
    {
        using var scratch = new Scratch();
        await scratch.Succeed("run", scratch.Write("spec.yaml", Small), "--out", "before");
        new StoreFile(scratch[".ftl"]).Query<int>("""
            UPDATE records SET value = CAST(substr(value, 1, 59) || x'7f7f' || substr(value, 62) AS BLOB)
            WHERE key = (SELECT max(key) FROM records WHERE key LIKE 'run/%')
            """);

        string id = ResultFolder.Manifest(scratch["before"]).GetProperty("id").GetString();
        var refused = await scratch.Ftl("results", id);
        Assert.Equal(1, refused.Code);
        Assert.Contains("A stored run is damaged", refused.Error);
        Assert.Empty(Directory.GetFiles(scratch["results"]));

        await scratch.Succeed("run", "spec.yaml");
        Assert.Equal((1, 39, 0), ResultFolder.Runs(scratch["results"]));
        ResultFolder.AssertSameTables(scratch["before"], scratch["results"]);
    }

    [Fact]
    public async Task A_store_that_cannot_grow_stops_the_sweep_and_keeps_its_runs()
    {
        const string Spec = Small + "replicates: 200";

        // The runtime's double mapping of code counts against the limit on file sizes too.
        using var scratch = new Scratch { Environment = { ["DOTNET_EnableWriteXorExecute"] = "0" } };
        scratch.Write("spec.yaml", Spec);

        var full = await scratch.StartProgram("sh", "-c",
            "trap '' XFSZ; ulimit -f 1000; exec dotnet \"$0\" run spec.yaml", Scratch.FtlAssembly).Ended();

        Assert.Equal(1, full.Code);
        Assert.Contains("The runs in it are safe", full.Error);
        int kept = new StoreFile(scratch[".ftl"]).FinishedRuns;
        Assert.InRange(kept, 1, 1999);
        await using var silo = await LocalSilo.StartAsync(scratch[".ftl"]);
        Assert.Equal(2000, (await silo.RunAsync(Spec))[0].Status.Runs.Done);
        Assert.Equal(2000 - kept, silo.Counters.RunsComputed.Value);
    }
}
