using System.Security.Cryptography;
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
        cases: [{epsilon: [1e-2, 1e-3]}, {scheme: look-ahead, knudsen: [0, 0.01]}, {solver: [first-order, second-order]}]
        """;

    [Theory]
    [InlineData("1", "FTL_LOG", "none")]
    [InlineData("2", "FTL_CHECKPOINT_SECONDS", "0.01")]
    [InlineData("2", "DOTNET_EnableAVX512", "0")]
    [InlineData("3", "DOTNET_EnableAVX2", "0")]
    [InlineData("2", "DOTNET_EnableHWIntrinsic", "0")]
    public async Task Grains_give_the_plain_loops_bytes_on_any_workers_and_vector_width(string workers, string variable, string value)
    {
        using var scratch = new Scratch { Environment = { [variable] = value } };

        await scratch.Succeed("run", scratch.Write("spec.yaml", Mixed), "--workers", workers);

        ResultFolder.AssertSameTables(await ResultFolder.FromPlainLoop(Mixed, scratch["plain"]), scratch["results"]);
    }

    [Fact]
    public async Task Grains_match_the_plain_loop_on_random_roads_while_they_take_checkpoints()
    {
        using var scratch = new Scratch();
        await using var silo =
            await LocalSilo.StartAsync(scratch[".ftl"], new() { Workers = 3, CheckpointInterval = TimeSpan.FromMilliseconds(1) });
        var random = new Random(1);

        foreach (var sweep in await silo.RunAsync([.. Enumerable.Range(0, 60).Select(_ => RandomRoads.Spec(random))]))
        {
            var scenario = sweep.Spec.PointAt(0).Scenario;
            var expected = Run.ToEnd(scenario, 0);
            var stored = await sweep.Runs.ReadAsync([PointKey.Of(scenario, Solvers.NumericsVersion).Run(0)], Wait.Token);
            Assert.True(Packed(expected).SequenceEqual(Packed(stored[0].Result)), sweep.Spec.ToJson());
            Assert.Equal(expected.Collisions, sweep.Status.Collisions);
        }

        Assert.Equal(0, new StoreFile(scratch[".ftl"]).Count("checkpoint"));
        Assert.True(silo.Counters.BoundaryVehicles.Value > 0);
    }

    [Fact]
    public async Task Another_seed_gives_other_bytes() => Assert.NotEqual(await HashOf(Mixed), await HashOf(Mixed + "\nseed: 2"));

    private static byte[] Packed(RunResult result) => StateSerializer.Pack(new RunRecord("", result));

    private static async Task<string> HashOf(params string[] specs)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var data in specs.Select(PlainLoop.Data))
        {
            string[] keys = [.. Enumerable.Range(0, data.Spec.Points)
                .Select(index => PointKey.Of(data.Spec.PointAt(index).Scenario, Solvers.NumericsVersion).Run(0))];
            Array.ForEach(await data.Runs.ReadAsync(keys, Wait.Token), run => hash.AppendData(Packed(run.Result)));
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset())[..16];
    }
}
