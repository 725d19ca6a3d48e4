using System.Text.Json;

namespace FtlOrleans.Tests;

public class SecondTerminalTests
{
    private const string Small = Roads.FirstTest + "particles: 400\ncells: 6\np: [0, 1]\n";

    [Fact]
    public async Task A_running_sweep_can_be_listed_watched_exported_cancelled_and_deleted()
    {
        using var scratch = new Scratch();
        var run = scratch.Start("run", scratch.Write("spec.yaml", Roads.Endless), "--workers", "3");
        string id = await HalfDone(scratch, run);
        var watch = scratch.Start("watch", id[..3]);

        var status = (await scratch.Succeed("status", id[..5], "--json")).Json;
        Assert.Equal((id, "endless", "running", 4, 2, 0),
            (Text(status, "id"), Text(status, "name"), Text(status, "state"),
                Runs(status, "total"), Runs(status, "done"), Runs(status, "failed")));
        Assert.Matches($@"\n{id} +running +2/4 .* endless\n", (await scratch.Succeed("list")).Output);

        await scratch.Succeed("results", id, "--out", "so-far");
        var soFar = CsvTable.Read(scratch["so-far/summary.csv"]);
        Assert.Equal(["done", "pending"], soFar.Select(row => row.Text["status"]));

        await Wait.Until(() => watch.Error.Contains("2 of 4 runs"), () => watch.Error);
        await scratch.Succeed("cancel", id);
        Assert.Equal((130, 130), ((await run.Ended()).Code, (await watch.Ended()).Code));
        Assert.Equal("cancelled", Text((await scratch.Succeed("status", id, "--json")).Json, "state"));
        Assert.Equal(2, new StoreFile(scratch[".ftl"]).FinishedRuns);

        await scratch.Succeed("delete", id);
        Assert.Equal(0, (await scratch.Succeed("list", "--json")).Json.GetArrayLength());
        Assert.Equal(1, new StoreFile(scratch[".ftl"]).Count(""));
    }

    [Fact]
    public async Task A_second_run_works_through_the_first_and_takes_over_when_that_is_killed()
    {
        using var scratch = new Scratch();
        var first = scratch.Start("run", scratch.Write("spec.yaml", Roads.Endless), "--workers", "3");
        string endless = await HalfDone(scratch, first);

        var beside = await scratch.Succeed("run", scratch.Write("small.yaml", Small), "--out", "beside");
        Assert.Contains("Another ftl is computing", beside.Error);
        ResultFolder.AssertSameTables(await ResultFolder.FromPlainLoop(Small, scratch["plain"]), scratch["beside"]);
        Assert.Contains("another ftl is computing on this store", (await scratch.Ftl("silo")).Error);

        var second = scratch.Start("run", "small.yaml", "--set", "replicates=300", "--out", "after");
        await Wait.Until(() => new StoreFile(scratch[".ftl"]).Count("run") > 20, () => second.Error);
        first.Kill();

        (await second.Ended()).Succeeded();
        Assert.Equal((592, 8, 0), ResultFolder.Runs(scratch["after"]));
        var watch = await scratch.Ftl("watch", endless);
        Assert.Equal(1, watch.Code);
        Assert.Contains("Run its spec again", watch.Error);
    }

    [Fact]
    public async Task A_detached_sweep_goes_on_with_no_terminal_and_leaves_no_process()
    {
        using var scratch = new Scratch();

        string id = (await scratch.Succeed("run", scratch.Write("spec.yaml", Small), "--detach")).Output;

        Assert.Matches("^[0-9a-f]{12}\n$", id);
        await scratch.Succeed("watch", id.Trim());
        await scratch.Succeed("results", id.Trim(), "--out", "out", "--wait");
        ResultFolder.AssertSameTables(await ResultFolder.FromPlainLoop(Small, scratch["plain"]), scratch["out"]);
        using var store = new Silo.EmbeddedStore(scratch[".ftl"]);
        await Wait.Until(() => !store.HasOwner, () => "the background process to end");
    }

    private static string Text(JsonElement status, string name) => status.GetProperty(name).GetString();

    private static int Runs(JsonElement status, string name) => status.GetProperty("runs").GetProperty(name).GetInt32();

    private static async Task<string> HalfDone(Scratch scratch, Child run)
    {
        await Wait.Until(() => run.Error.Contains("2 of 4 runs"), () => run.Error);
        return Text((await scratch.Succeed("list", "--json")).Json[0], "id");
    }
}
