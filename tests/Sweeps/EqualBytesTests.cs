using FtlOrleans.Grains;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Tests;

public class EqualBytesTests
{
    private const string Mixed = Roads.FirstTest + """
        p: [0, 0.4]
        mu: 0.7
        particles: 3001
        cells: 19
        replicates: 2
        times: [0, 0.5, 2]
        cases:
          - {epsilon: [1e-2, 1e-3]}
          - {scheme: look-ahead, knudsen: [0, 0.01]}
          - {solver: [first-order, second-order]}
        """;

    [Theory]
    [InlineData("1", "FTL_LOG", "none")]
    [InlineData("2", "FTL_CHECKPOINT_SECONDS", "0.01")]
    [InlineData("2", "DOTNET_EnableAVX512", "0")]
    [InlineData("3", "DOTNET_EnableAVX2", "0")]
    [InlineData("2", "DOTNET_EnableHWIntrinsic", "0")]
    public async Task Grains_give_the_plain_loops_bytes_on_any_workers_and_vector_width(
        string workers, string variable, string value)
    {
        using var scratch = new Scratch { Environment = { [variable] = value } };

        await scratch.Succeed("run", scratch.Write("spec.yaml", Mixed), "--workers", workers);

        ResultFolder.AssertSameTables(await ResultFolder.FromPlainLoop(Mixed, scratch["plain"]), scratch["results"]);
    }

    [Fact]
    public async Task Grains_match_the_plain_loop_on_random_roads_while_they_take_checkpoints()
    {
        // Most random roads end before their first checkpoint, so one more is long enough to be sure of some.
        const string LongRoad = Roads.FirstTest + "cells: 20\np: 0.5\nepsilon: 1e-5\nparticles: 40000\nreplicates: 1";
        using var scratch = new Scratch();
        await using var silo = await LocalSilo.StartAsync(
            scratch[".ftl"], new() { Workers = 3, CheckpointInterval = TimeSpan.FromMilliseconds(1) });
        var file = new StoreFile(scratch[".ftl"]);
        file.Query<int>("""
            CREATE TABLE saved(key TEXT);
            CREATE TRIGGER note AFTER INSERT ON records WHEN new.key LIKE 'checkpoint/%'
            BEGIN INSERT INTO saved VALUES (new.key); END
            """);
        var random = new Random(1);
        string[] specs = [LongRoad, .. Enumerable.Range(0, 60).Select(_ => RandomRoads.Spec(random))];

        foreach (var sweep in await silo.RunAsync(specs))
        {
            var scenario = sweep.Spec.PointAt(0).Scenario;
            var expected = Run.ToEnd(scenario, 0);
            string key = PointKey.Of(scenario, Solvers.NumericsVersion).Run(0);
            var stored = await sweep.Runs.ReadAsync([key], Wait.Token);
            Assert.True(Packed(expected).SequenceEqual(Packed(stored[0].Result)), sweep.Spec.ToJson());
            Assert.Equal(expected.Collisions, sweep.Status.Collisions);
        }

        Assert.NotEmpty(file.Query<string>("SELECT key FROM saved"));
        Assert.Equal(0, file.Count("checkpoint"));
        Assert.True(silo.Counters.BoundaryVehicles.Value > 0);
    }

    [Fact]
    public async Task Another_seed_gives_other_bytes() => Assert.NotEqual(
        await PlainLoop.Data(Mixed).Text("runs.csv"),
        await PlainLoop.Data(Mixed + "\nseed: 2").Text("runs.csv"));

    private static byte[] Packed(RunResult result) => StateSerializer.Pack(new RunRecord("", result));
}
