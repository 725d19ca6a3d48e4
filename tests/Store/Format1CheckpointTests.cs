using System.Runtime.InteropServices;
using FtlOrleans.Grains;
using FtlOrleans.Reports;

namespace FtlOrleans.Tests;

/// <summary>Runs that commit f1dca62 left in mid-run. Format1Checkpoints/README.md says how.</summary>
public class Format1CheckpointTests
{
    private static readonly string Fixture = Path.Combine(Scratch.Repository, "tests", "Store", "Format1Checkpoints");

    /// <summary>The collisions left are those of the undisturbed run less those counted in its checkpoint.</summary>
    [Theory]
    [InlineData("ring", 522_553_857 - 61_198_617,
        "a750bdf68966d91b 2ef59b22c79b1d8b 54a898c0df4d826a a61909d804c8e2b7")]
    [InlineData("open-road", 3_562_912 - 3_050_586,
        "e8a2bd12005e0e38 3ff60c0ddc660d87 a75f0e2d7589da0f 0dd78c7112909e65")]
    [InlineData("homogeneous", 270_900_000 - 66_884_608,
        "31bf0c0e23e61933 e6d825978df14965 15c55bb971c40607 ca734f26233e2313")]
    [InlineData("fokker-planck", 0, "70c346cc79ded4ca d0749b05c0f56bb3 15c55bb971c40607 fadddc48629ac927")]
    [InlineData("first-order", 0, "5e4814fedd1ac6a9 0e3c9c0c21241e38 deff49f4e383521f 1ebac814c6e6bb97")]
    [InlineData("second-order", 0, "3ac6871d83ebba90 34b97cf7384806a1 eb3f517eb47d3e82 1ebac814c6e6bb97")]
    public async Task A_run_resumes_and_gives_the_undisturbed_bytes(string name, long collisionsLeft, string pins)
    {
        using var scratch = new Scratch();
        var file = CopyStore(scratch[".ftl"]);
        await using var silo = await LocalSilo.StartAsync(scratch[".ftl"]);

        await FinishAsync(silo, name, scratch["results"]);

        Assert.Equal(pins, ReleasedTables.Fingerprints(scratch["results"]));
        Assert.Equal(1, silo.Counters.RunsResumed.Value);
        Assert.Equal(collisionsLeft, silo.Counters.Collisions.Value);
        Assert.Equal(6, file.Count("sweep"));
    }

    /// <summary>These solvers count no collisions, so only a changed checkpoint can show that it is used.</summary>
    [Theory]
    [InlineData("fokker-planck", "dfbdd36b31183d6666805a1e1c1cce96-0", 600)]
    [InlineData("first-order", "54bf4ce36611305fc88e5915fe2934d3-0", 30)]
    [InlineData("second-order", "d145340bd4418b3a1d9093fd1d2b14f0-0", 30)]
    public async Task A_deterministic_run_takes_its_observations_and_state_from_the_checkpoint(
        string name, string key, int cellsToHalve)
    {
        using var scratch = new Scratch();
        CopyStore(scratch["intact"]);
        Alter(CopyStore(scratch["altered"]), key, saved =>
        {
            // A part opens with two counts and then the first mass observed. It closes with the solver's cells.
            saved[2] = 42;
            for (int i = 1; i <= cellsToHalve; i++)
            {
                saved[^i] /= 2;
            }
        });

        var intact = await RowsOfRunsAsync(scratch["intact"], name);
        var altered = await RowsOfRunsAsync(scratch["altered"], name);

        Assert.Equal(42, altered[0]["mass"]);
        Assert.Equal(intact[1].Text, altered[1].Text);
        Assert.NotEqual(intact[2].Text, altered[2].Text);
    }

    private static StoreFile CopyStore(string folder)
    {
        var file = new StoreFile(Directory.CreateDirectory(folder).FullName);
        File.Copy(Path.Combine(Fixture, "store.db"), file.Path);
        return file;
    }

    private static async Task FinishAsync(LocalSilo silo, string name, string folder)
    {
        var spec = Spec.Load(Path.Combine(Fixture, $"{name}.yaml"));
        var sweep = (await silo.RunAsync(spec.ToJson())).Single();
        await ResultFiles.WriteAsync(sweep, OutputFolder.Open(folder), TableFormat.Csv, Wait.Token);
    }

    private static async Task<List<Row>> RowsOfRunsAsync(string store, string name)
    {
        await using var silo = await LocalSilo.StartAsync(store);
        string folder = $"{store}-results";
        await FinishAsync(silo, name, folder);
        return CsvTable.Read(Path.Combine(folder, "runs.csv"));
    }

    private static void Alter(StoreFile file, string runKey, Action<double[]> change)
    {
        string chunkKey = $"checkpoint/{Read<RunRecord>(file, $"run/{runKey}").Checkpoint.Id}-0-0";
        var chunk = Read<ChunkRecord>(file, chunkKey);
        double[] saved = MemoryMarshal.Cast<byte, double>(chunk.Bytes).ToArray();
        change(saved);
        byte[] record = StateSerializer.Pack(chunk with { Bytes = MemoryMarshal.AsBytes(saved.AsSpan()).ToArray() });
        file.Query<int>($"UPDATE records SET value = x'{Convert.ToHexString(record)}' WHERE key = '{chunkKey}'");
    }

    private static T Read<T>(StoreFile file, string key) =>
        StateSerializer.Unpack<T>(file.Query<byte[]>($"SELECT value FROM records WHERE key = '{key}'").Single());
}
