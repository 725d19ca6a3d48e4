using System.Text.Json;
using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Reports;
using MathNet.Numerics.Statistics;
using Parquet;

namespace FtlOrleans.Tests;

[OnlyComputes]
public class TableTests
{
    private const string SmallRoad = Roads.FirstTest + "particles: 300\ncells: 10\ntimes: [0, 1]\np: [0.5, 0]\n";

    /// <summary>A run that was resumed across an upgrade has such observations beside whole ones.</summary>
    [Fact]
    public async Task A_statistic_that_an_older_release_did_not_observe_is_empty()
    {
        static StoredRun FirstTimeWithoutFlux(StoredRun run)
        {
            var seen = run.Result.Observations;
            var older = seen[0] with { Statistics = seen[0].Statistics[..Statistic.Flux.Index] };
            return run with { Result = run.Result with { Observations = [older, seen[1]] } };
        }

        var data = PlainLoop.Data(SmallRoad).Through((_, runs) => Array.ConvertAll(runs, FirstTimeWithoutFlux));

        var summary = await data.Table("summary");
        Assert.Equal([true, false, true, false], summary.Select(row => double.IsNaN(row["flux"])));
    }

    [Fact]
    public async Task The_summary_holds_the_mean_and_standard_error_of_the_runs()
    {
        var data = PlainLoop.Data(SmallRoad);
        List<Row> summary = await data.Table("summary"), runs = await data.Table("runs");

        Assert.Equal([(0, 0), (0, 1), (1, 0), (1, 1)], summary.Select(row => ((int)row["point"], (int)row["t"])));
        Assert.Equal(Run.ToEnd(data.Spec.PointAt(1).Scenario, 3).Observations[1][Statistic.Flux], runs[^1]["flux"]);
        foreach (var row in summary)
        {
            Assert.Equal(("kinetic", "4", "done"), (row.Text["solver"], row.Text["replicates"], row.Text["status"]));
            Assert.Equal(("", ""), (row.Text["inflow"], row.Text["precision_met"]));
            var own = runs.FindAll(run => run["point"] == row["point"] && run["t"] == row["t"]);
            foreach (string column in Statistic.All.Take(7).Select(statistic => statistic.Name))
            {
                double[] values = [.. own.Select(run => run[column])];
                Assert.Equal(values.Average(), row[column], 1e-12);
                Assert.Equal(values.StandardDeviation() / 2, row[$"{column}_se"], 1e-12);
            }
        }
    }

    [Fact]
    public async Task Equal_replicates_give_exactly_their_value_and_one_replicate_gives_no_error()
    {
        const string ThreeReplicates = "{solver: homogeneous, rho: 0.1, particles: 16, replicates: 3}";
        var three = (await PlainLoop.Data(ThreeReplicates).Table("summary"))[0];
        var one = (await PlainLoop.Data(Sweeps.Uniform + "replicates: 1").Table("summary"))[0];

        Assert.Equal(("0.1", "0"), (three.Text["mass"], three.Text["mass_se"]));
        Assert.Equal("", one.Text["flux_se"]);
        Assert.True(one["flux"] > 0);
    }

    [Fact]
    public async Task A_cell_that_is_empty_in_some_replicates_averages_the_others()
    {
        var data = PlainLoop.Data("{rho: 0.3, particles: 10, cells: 10, replicates: 6}");
        var scenario = data.Spec.PointAt(0).Scenario;
        var runs = Enumerable.Range(0, 6).Select(replicate => Run.ToEnd(scenario, replicate).Observations[0]).ToList();
        var profiles = await data.Table("profiles");

        Assert.Contains(runs, run => run.Profile.Any(double.IsNaN));
        Assert.Equal(10, profiles.Count);
        foreach (var (cell, row) in profiles.Index())
        {
            Assert.Equal(-3.6 + (0.8 * cell), row["x"], 1e-12);
            Assert.Equal(runs.Average(run => run[cell, ProfileField.Density]), row["density"], 1e-12);
            var speeds = runs.Select(run => run[cell, ProfileField.MeanSpeed]).Where(double.IsFinite);
            Assert.Equal(speeds.Mean(), row["mean_speed"], 1e-12);
        }
    }

    [Fact]
    public async Task Each_distribution_sums_to_one_and_the_last_headway_bin_is_open()
    {
        var data = PlainLoop.Data("{solver: [homogeneous, equilibrium], rho: 0.5, particles: 99, p: 0.5}");
        var rows = await data.Table("distributions");
        var groups = rows.GroupBy(row => $"{row["point"]} {row.Text["quantity"]}")
            .ToDictionary(group => group.Key, group => group.ToList());

        Assert.Equal(["0 headway", "0 speed", "1 headway", "1 speed", "1 time_headway"], groups.Keys);
        Assert.All(groups.Values, bins => Assert.Equal(1, bins.Sum(bin => bin["probability"]), 1e-12));
        Assert.All(groups.Values, bins =>
            Assert.Equal(bins[..^1].Select(bin => bin["upper"]), bins[1..].Select(bin => bin["lower"])));
        Assert.Equal("inf", groups["0 headway"][^1].Text["upper"]);
        Assert.Equal(groups["1 headway"].Select(bin => bin["lower"] + 10),
            groups["1 time_headway"].Select(bin => bin["lower"]));
    }

    [Fact]
    public async Task A_failed_point_is_empty_and_a_pending_one_shows_what_is_finished()
    {
        var data = PlainLoop.Data(Sweeps.Uniform + "p: [0, 0.5, 1]")
            .With((0, 1, new(null, "broken")), (1, 0, default), (1, 2, default));
        List<Row> summary = await data.Table("summary"), runs = await data.Table("runs");

        Assert.Equal(["failed 3", "pending 2", "done 4"],
            summary.Select(row => $"{row.Text["status"]} {row["replicates"]}"));
        Assert.Equal("", summary[0].Text["flux"]);
        Assert.Equal([1, 3], runs.Where(run => run["point"] == 1).Select(run => run["replicate"]));
        Assert.Equal(runs.Where(run => run["point"] == 1).Average(run => run["flux"]), summary[1]["flux"], 1e-15);
        Assert.All(summary, row => Assert.Equal("", row.Text["flux_change"]));
        Assert.DoesNotContain(await data.Table("distributions"), row => row["point"] == 0);
    }

    [Theory]
    [InlineData("3")]
    [InlineData("{statistic: variance_reduction, relative_error: 0.2, max: 40}")]
    [InlineData("{statistic: flux, relative_error: 0.01, max: 40}")]
    public async Task Chosen_points_read_the_same_as_in_the_whole_sweep(string replicates)
    {
        var data = PlainLoop.Data(Sweeps.Uniform + $"p: [1, 0, 0.3]\nmu: [0.5, 1]\nreplicates: {replicates}");
        var all = await data.Results();
        var chosen = await SweepResults.ReadAsync(data, [5, 0, 2], Sweeps.Token).ToListAsync(Sweeps.Token);

        Assert.Equal([5, 0, 2], chosen.Select(result => result.Point.Index));
        Assert.All(chosen, result => Assert.True(result[0, Effect.FluxChange].IsDefined));
        Assert.All(chosen, result =>
            Assert.Equal(PointRow.Of(all[result.Point.Index], 0).Estimates, PointRow.Of(result, 0).Estimates));
    }

    [Fact]
    public async Task Runs_are_read_in_batches_of_bounded_size()
    {
        List<int> sizes = [];
        const string ManyRuns = "{solver: homogeneous, rho: 0.5, particles: 2, times: 0, replicates: 5000}";
        var data = PlainLoop.Data(ManyRuns).Through((keys, runs) =>
        {
            sizes.Add(keys.Count);
            return runs;
        });

        Assert.Equal(5000, Assert.Single(await data.Results()).Replicates);
        Assert.Equal([2048, 2048, 904], sizes);
    }

    [Theory]
    [InlineData("summary")]
    [InlineData("runs")]
    [InlineData("profiles")]
    [InlineData("distributions")]
    public async Task Parquet_holds_the_same_values_as_the_CSV(string table)
    {
        // Enough rows of distributions for two row groups.
        var data = PlainLoop.Data(Roads.FirstTest + $$"""
            particles: 50
            cells: {{(table == "summary" ? 16 : 4)}}
            mesh_check: true
            p: [0, 0.5, 1]
            times: {from: 0, to: 1, count: {{(table == "distributions" ? 340 : 3)}}}
            replicates: {statistic: flux, relative_error: 0.5, max: 5}
            """).With((2, 0, new(null, "broken")));
        var expected = await data.Table(table);
        using var parquet = new MemoryStream(await data.Bytes($"{table}.parquet", TableFormat.Parquet));
        await using var reader = await ParquetReader.CreateAsync(parquet, cancellationToken: Sweeps.Token);

        Assert.Equal(table == "distributions" ? 2 : 1, reader.RowGroupCount);
        Assert.Equal(expected[0].Text.Keys, reader.Schema.DataFields.Select(field => field.Name));
        foreach (var field in reader.Schema.DataFields)
        {
            List<string> actual = [];
            for (int index = 0; index < reader.RowGroupCount; index++)
            {
                using var group = reader.OpenRowGroupReader(index);
                async Task<IEnumerable<string>> Read<T>()
                    where T : struct
                {
                    var values = new T?[group.RowCount];
                    await group.ReadAsync<T>(field, values.AsMemory(), cancellationToken: Sweeps.Token);
                    return values.Select(value => value.ToString().Replace("Infinity", "inf").Replace("True", "true")
                        .Replace("False", "false"));
                }

                async Task<IEnumerable<string>> Words()
                {
                    var words = new string[group.RowCount];
                    await group.ReadAsync(field, words.AsMemory(), cancellationToken: Sweeps.Token);
                    return words.Select(word => word ?? "");
                }

                actual.AddRange(await (Type.GetTypeCode(field.ClrType) switch
                {
                    TypeCode.Double => Read<double>(),
                    TypeCode.Int32 => Read<int>(),
                    TypeCode.Boolean => Read<bool>(),
                    _ => Words(),
                }));
            }

            Assert.Equal(expected.Select(row => row.Text[field.Name]), actual);
        }
    }

    [Fact]
    public async Task The_manifest_holds_the_counts_and_a_spec_that_gives_the_same_sweep()
    {
        var data = PlainLoop.Data(SmallRoad);
        data = data with
        {
            Status = data.Status with
            {
                Collisions = 1L << 40,
                Runs = new() { Total = 8, Computed = 5, Reused = 2, Failed = 1 }
            }
        };
        var manifest = JsonDocument.Parse(await data.Text("manifest.json")).RootElement;

        Assert.Equal("""{"total":8,"computed":5,"reused":2,"failed":1}""",
            JsonSerializer.Serialize(manifest.GetProperty("runs")));
        Assert.Equal(1L << 40, manifest.GetProperty("collisions").GetInt64());
        Assert.Equal(data.Spec.ToJson(), Spec.Parse(manifest.GetProperty("spec").GetRawText()).ToJson());
    }
}
