using FtlOrleans.Analysis;
using FtlOrleans.Contracts;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Silo;
using FtlOrleans.Specs;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;

namespace FtlOrleans.Tests;

public sealed class PreviewTests
{
    [Fact]
    public async Task The_page_plots_the_summarys_values_for_the_chosen_slice()
    {
        var data = PlainLoop.Data(
            Sweeps.Uniform + "p: [0, 0.5, 1]\nmu: [0.1, 1]\nepsilon: [0.01, 0.02]\ntimes: [0.2, 0.4]");
        var preview = new Preview(data.Spec, Select(data.Spec, "x=mu&by=epsilon&p=0.5&t=0.2"));

        var rows = (await preview.GetAsync(data.Status, data.Runs)).Rows;

        var summary = (await data.Table("summary")).FindAll(row => row["p"] == 0.5 && row["t"] == 0.2);
        Assert.Equal(4, rows.Count);
        foreach (string column in new[] { "speed_variance", "flux", "variance_reduction" })
        {
            Assert.Equal(summary.Select(row => (row[column], row[column + "_se"])),
                rows.Select(row => (row[column].Mean, row[column].Error)));
        }
    }

    [Theory]
    [InlineData("p: {from: 0, to: 1, count: 250}\nmu: {from: 0, to: 1, count: 100}", "240 of 25,000 points")]
    [InlineData("p: [0, 1]\nreplicates: 50000", "first 1024 replicates")]
    public async Task With_100000_runs_a_refresh_reads_few_and_none_that_it_saw_finished(string axes, string note)
    {
        var spec = Spec.Parse(Sweeps.Uniform + "times: 0.1\n" + axes);
        Assert.Equal(100_000, spec.Runs);
        var store = new AllAlike((await PlainLoop.Data(spec).Runs.ReadAsync([KeyOfFirstRun(spec)], Wait.Token))[0]);
        var preview = new Preview(spec, Select(spec, ""));
        var running = new SweepStatus { NumericsVersion = Solvers.NumericsVersion, PointsDone = spec.Points / 2 };
        async Task<int> Reads(SweepStatus status)
        {
            int before = store.Reads;
            Assert.Contains(note, (await preview.GetAsync(status, store)).Plots.Html);
            return store.Reads - before;
        }

        int first = await Reads(running);
        Assert.InRange(first, 1, Preview.MostRuns);
        Assert.Equal(0, await Reads(running));

        // Half the points, and their baselines again.
        int rest = await Reads(running with { State = SweepState.Cancelled, PointsDone = spec.Points });
        Assert.InRange(rest, first / 2, spec.Points > 2 ? first * 0.6 : first);
        Assert.Equal(0, await Reads(running with { State = SweepState.Done, PointsDone = spec.Points }));
    }

    [Fact]
    public void Cases_on_no_grid_are_scattered_instead_of_joined()
    {
        var spec = Spec.Parse(Sweeps.Uniform + "cases: [{p: 0.1, mu: 0.3}, {p: 0.4, mu: 0.1}, {p: 0.7, mu: 0.9}]");

        var plotted = PlottedPoints.Pick(spec, Select(spec, ""));

        Assert.Equal([0, 1, 2], plotted.Indices);
        Assert.False(plotted.Joined);
    }

    [Fact]
    public void The_grid_of_a_large_sweep_is_a_few_hundred_squares_that_show_its_progress()
    {
        var spec = Spec.Parse(Sweeps.Uniform + "p: {from: 0, to: 1, count: 56000}");

        string html = new GridMap(spec).Draw(new() { PointsDone = 1050, Failures = [new(250, 0, "")] }, []).Html;

        int Squares(string look) => html.Split($"<i class=\"{look}\" title").Length - 1;
        Assert.Equal((9, 1, 1, 549), (Squares("done"), Squares("failed"), Squares("begun"), Squares("")));
    }

    [Fact]
    public async Task Making_a_dear_value_takes_a_fiftieth_of_the_time_however_often_it_is_asked_for()
    {
        var clock = new SteppedClock();
        var cache = new ThrottledCache<int>(clock);
        int made = 0;
        Task<int> Make()
        {
            clock.Milliseconds += 200;
            return Task.FromResult(++made);
        }

        for (; clock.Milliseconds < 1_000_000; clock.Milliseconds += 100)
        {
            await cache.GetAsync(Make);
        }

        Assert.InRange(made * 200.0 / clock.Milliseconds, 0.019, 0.021);
        Assert.Equal(made + 1, await cache.GetAsync(Make, isOutdated: _ => true));
    }

    private static PlotSelection Select(Spec spec, string query) =>
        new(spec, new QueryCollection(QueryHelpers.ParseQuery(query)));

    private static string KeyOfFirstRun(Spec spec) =>
        PointKey.Of(spec.PointAt(0).Scenario, Solvers.NumericsVersion).Run(0);

    private sealed class AllAlike(StoredRun run) : IRunSource
    {
        public int Reads { get; private set; }

        public Task<StoredRun[]> ReadAsync(IReadOnlyList<string> keys, CancellationToken cancellation)
        {
            Reads += keys.Count;
            return Task.FromResult<StoredRun[]>([.. keys.Select(_ => run)]);
        }
    }

    private sealed class SteppedClock : TimeProvider
    {
        public long Milliseconds { get; set; }

        public override long TimestampFrequency => 1000;

        public override long GetTimestamp() => Milliseconds;
    }
}
