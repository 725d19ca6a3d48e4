using FtlOrleans.Contracts;

namespace FtlOrleans.Tests;

public class ReuseTests
{
    private const string Small = Roads.FirstTest + "particles: 400\ncells: 6\n";

    [Fact]
    public async Task Only_what_is_new_is_computed_however_it_is_spelt()
    {
        const string Wider = Small + "name: wider\np: {from: 0.1, to: 0.4, step: 0.1}\nreplicates: 3";
        using var scratch = new Scratch();
        await scratch.Succeed("run", scratch.Write("first.yaml", Small + "p: [0.30, 1e-1]\nreplicates: 2"));
        Assert.Equal((4, 0, 0), ResultFolder.Runs(scratch["results"]));

        await scratch.Succeed("run", "first.yaml", "--set", "p=[0.1, 3e-1]");
        Assert.Equal((0, 4, 0), ResultFolder.Runs(scratch["results"]));
        Assert.Equal(0, ResultFolder.Manifest(scratch["results"]).GetProperty("collisions").GetInt64());

        var plan = (await scratch.Succeed("plan", scratch.Write("wider.yaml", Wider), "--json")).Json;
        Assert.Equal([4, 12, 4], "points runs stored".Split(' ').Select(name => plan.GetProperty(name).GetInt32()));

        await scratch.Succeed("run", "wider.yaml");
        Assert.Equal((8, 4, 0), ResultFolder.Runs(scratch["results"]));
        ResultFolder.AssertSameTables(await ResultFolder.FromPlainLoop(Wider, scratch["plain"]), scratch["results"]);
    }

    [Fact]
    public async Task Two_sweeps_that_want_the_same_runs_at_once_compute_them_once()
    {
        const string Slow = Roads.FirstTest + "epsilon: 1e-4\nparticles: 20000\ncells: 10\nreplicates: 3\n";
        using var scratch = new Scratch();
        await using var silo = await LocalSilo.StartAsync(scratch[".ftl"]);

        var sweeps = await silo.RunAsync(Slow + "p: [0, 0.5]", Slow + "p: [0, 0.5, 1]");

        Assert.Equal([6, 9], sweeps.Select(sweep => sweep.Status.Runs.Done));
        Assert.Equal(9, sweeps.Sum(sweep => sweep.Status.Runs.Computed));
        Assert.Equal(silo.Counters.Collisions.Value, sweeps.Sum(sweep => sweep.Status.Collisions));
    }

    [Fact]
    public async Task Deleting_a_sweep_takes_only_the_runs_that_no_other_uses()
    {
        using var scratch = new Scratch();
        var file = new StoreFile(scratch[".ftl"]);
        await using var silo = await LocalSilo.StartAsync(scratch[".ftl"]);
        var sweeps = await silo.RunAsync(Small + "p: [0, 0.5]\nreplicates: 3", Small + "p: [0.5, 1]\nreplicates: 2");

        await silo.Client.Sweeps.DeleteAsync(sweeps[0].Status.Id, Wait.Token);

        Assert.Equal(4, file.Count("run"));
        Assert.Equal(4, await silo.Client.Sweeps.CountStoredAsync(sweeps[1].Spec, Wait.Token));
        await Assert.ThrowsAsync<BadInputException>(
            () => silo.Client.Sweeps.StatusAsync(sweeps[0].Status.Id, Wait.Token));

        await silo.Client.Sweeps.DeleteAsync(sweeps[1].Status.Id, Wait.Token);

        Assert.Equal(["catalog/sweeps"], file.Query<string>("SELECT key FROM records"));
    }

    [Fact]
    public async Task A_failed_run_is_marked_the_rest_finish_and_only_it_is_tried_again()
    {
        using var scratch = new Scratch();
        var file = new StoreFile(scratch[".ftl"]);
        scratch.Write("spec.yaml", "solver: equilibrium\nclosure: finite-a\nrho: 0.3\np: [0, 0.5, 1]");

        var first = await scratch.Ftl("run", "spec.yaml");

        Assert.Equal((1, (2, 0, 1)), (first.Code, ResultFolder.Runs(scratch["results"])));
        var summary = CsvTable.Read(scratch["results/summary.csv"]);
        Assert.Equal(["failed", "done", "done"], summary.Select(row => row.Text["status"]));
        var failure = file.Runs.Single(run => run.Failure is not null);
        Assert.Contains($"Point 0, replicate 0 failed: {failure.Failure}", first.Error);
        Assert.Equal("failed", (await scratch.Succeed("list", "--json")).Json[0].GetProperty("state").GetString());

        var second = await scratch.Ftl("run", "spec.yaml");

        Assert.Equal((1, (0, 2, 1)), (second.Code, ResultFolder.Runs(scratch["results"])));
        Assert.NotEqual(failure.SubmissionId, file.Runs.Single(run => run.Failure is not null).SubmissionId);
    }
}
