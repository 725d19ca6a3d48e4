using FtlOrleans.Contracts;

namespace FtlOrleans.Tests;

public class SchedulingTests
{
    [Fact]
    public async Task A_small_sweep_ends_while_a_large_one_fills_every_worker()
    {
        using var scratch = new Scratch();
        await using var silo = await LocalSilo.StartAsync(scratch[".ftl"], new() { Workers = 1 });
        var endless = Spec.Parse(Roads.FirstTest + "epsilon: 1e-9\nreplicates: 100");
        var large = await silo.Client.Sweeps.SubmitAsync(endless, Wait.Token);
        await Wait.Until(() => silo.Counters.Collisions.Value > 0, () => "the large sweep to start");

        var small = await silo.RunAsync(Roads.FirstTest + "particles: 500\ncells: 5");

        Assert.Equal(SweepState.Done, small[0].Status.State);
        Assert.Equal(SweepState.Cancelled, (await silo.Client.Sweeps.CancelAsync(large.Id, Wait.Token)).State);
        await Wait.Until(() => silo.Scheduler.Runs == 0, () => "the cancelled runs to stop");
    }

    [Theory]
    [InlineData("cells: 2\nreplicates: 3000", 3000)]
    [InlineData("times: 0", 4)]
    public async Task Cells_that_start_by_calling_each_other_or_have_no_step_to_make_still_finish(
        string shape, int runs)
    {
        using var scratch = new Scratch();
        scratch.Write("spec.yaml", $"{Roads.FirstTest}particles: 20\n{shape}");

        await scratch.Succeed("run", "spec.yaml", "--workers", "4");

        Assert.Equal((runs, 0, 0), ResultFolder.Runs(scratch["results"]));
    }

    [Fact]
    public async Task Runs_that_do_not_fit_the_memory_together_go_one_by_one()
    {
        using var scratch = new Scratch();
        await using var silo = await LocalSilo.StartAsync(scratch[".ftl"], new() { Workers = 4, MemoryBytes = 1 });
        int most = 0;

        var sweep = silo.RunAsync(Roads.FirstTest + "epsilon: 1e-3\nreplicates: 8");
        await Wait.Until(() =>
        {
            most = Math.Max(most, silo.Scheduler.Runs);
            return sweep.IsCompleted;
        }, () => "the sweep");

        Assert.Equal((1, 8), (most, (await sweep)[0].Status.Runs.Computed));
    }

    [Fact]
    public async Task A_run_that_needs_all_the_memory_gets_its_turn_among_small_ones()
    {
        using var scratch = new Scratch();
        await using var silo = await LocalSilo.StartAsync(scratch[".ftl"], new() { Workers = 2, MemoryBytes = 20e6 });
        var small = Spec.Parse(Roads.FirstTest + "particles: 10000\np: {from: 0, to: 1, count: 999}\nreplicates: 999");
        var stream = await silo.Client.Sweeps.SubmitAsync(small, Wait.Token);
        await Wait.Until(() => silo.Counters.RunsComputed.Value > 0, () => "the small runs to start");

        var large = await silo.RunAsync(Roads.FirstTest + "particles: 400000\nreplicates: 1");

        Assert.Equal(SweepState.Done, large[0].Status.State);
        Assert.Equal(SweepState.Cancelled, (await silo.Client.Sweeps.CancelAsync(stream.Id, Wait.Token)).State);
    }

    [Fact]
    public async Task A_sweep_that_waits_for_memory_says_so_and_claims_no_time_left()
    {
        using var scratch = new Scratch();
        await using var silo = await LocalSilo.StartAsync(scratch[".ftl"], new() { Workers = 1, MemoryBytes = 20e6 });
        var sweeps = silo.Client.Sweeps;
        var endless = Spec.Parse(Roads.FirstTest + "epsilon: 1e-8\nreplicates: 1");
        var holder = await sweeps.SubmitAsync(endless, Wait.Token);
        await Wait.Until(() => silo.Scheduler.Runs == 1, () => "the endless run to start");

        var status = await sweeps.SubmitAsync(Spec.Parse(Roads.FirstTest + "particles: 400000"), Wait.Token);
        await Wait.Until(
            async () => (status = await sweeps.StatusAsync(status.Id, Wait.Token)).Waiting is not null,
            () => $"a reason in {status}");

        Assert.Matches(@"needs 26 MB on the silo at 127\.0\.0\.1:\d+, .* hold 7 of the 20 MB", status.Waiting);
        Assert.Null(status.SecondsLeft);
        await sweeps.CancelAsync(holder.Id, Wait.Token);
        await Wait.Until(() => silo.Counters.RunsComputed.Value > 0, () => "the large runs to go on");
    }

    [Fact]
    public async Task Precision_on_demand_gives_the_same_bytes_whatever_is_stored()
    {
        const string Grid = "solver: homogeneous\nrho: 0.3\np: [0, 0.2, 1]\nparticles: 400\nreplicates: ";
        const string Precise = Grid + "{statistic: variance_reduction, relative_error: 0.05, min: 4, max: 200}";
        using var scratch = new Scratch();
        await scratch.Succeed("run", scratch.Write("fixed.yaml", Grid + "11"));

        await scratch.Succeed("run", scratch.Write("precise.yaml", Precise));

        ResultFolder.AssertSameTables(await ResultFolder.FromPlainLoop(Precise, scratch["plain"]), scratch["results"]);
        var (computed, reused, _) = ResultFolder.Runs(scratch["results"]);
        Assert.True(computed > 0 && reused > 0);
        Assert.Equal(computed + reused, CsvTable.Read(scratch["results/runs.csv"]).Count);
    }
}
