using FtlOrleans.Grains;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Tests;

/// <summary>The work of a command follows the runs that are stored, and not a limit that was never reached.</summary>
public class RemovalTests
{
    private const string Base = "solver: homogeneous\nrho: 0.3\nparticles: 64\ntimes: 1\n";
    private const string Unbounded = Base + "replicates: {relative_error: 0.9, statistic: flux, max: 1000000}\n";

    [Theory]
    [InlineData(Way.Folder)]
    [InlineData(Way.Redis)]
    public async Task A_deletion_finds_the_runs_beyond_a_gap_among_the_replicates(Way way)
    {
        await using var store = await TestStore.StartAsync(way);
        await store.FinishAsync(Base + "p: 0\nreplicates: 2");
        string[] ofOther = await store.KeysAsync();
        string id = await store.FinishAsync(Unbounded + "p: [0, 1]");

        // More than a page of keys, far from the others.
        var point = PointKey.Of(Spec.Parse(Base + "p: 1").PointAt(0).Scenario, Solvers.NumericsVersion);
        var farRuns = Enumerable.Range(1, 2500).Select(i => point.Run(1_000_000 - (3 * i)));
        await Task.WhenAll(farRuns.Select(key => store.Records.PutAsync(key, new RunRecord("", Failure: "far"))));

        await store.Sweeps.DeleteAsync(id, Wait.Token);

        Assert.Equal(ofOther, await store.KeysAsync());
    }

    [Fact]
    public async Task A_limit_of_a_million_replicates_costs_a_deletion_no_reads()
    {
        using var scratch = new Scratch();
        string id;
        await using (var silo = await LocalSilo.StartAsync(scratch[".ftl"]))
        {
            id = (await silo.RunAsync(Unbounded + "p: [0, 1]"))[0].Status.Id;
        }

        int runs = new StoreFile(scratch[".ftl"]).Count("run");
        using var sqlite = new Silo.SqliteStorage(new(scratch[".ftl"]));
        sqlite.OpenToWrite();
        var counting = new CountingReads(sqlite);
        var store = new Store(counting);

        await using var removal = await RunRemoval.PlanAsync(store, new(store), id);
        RemovalStep[] steps = [await removal.RemoveSomeAsync([]), await removal.RemoveSomeAsync([])];

        Assert.Equal([RemovalStep.MoreRemain, RemovalStep.Complete], steps);
        Assert.Equal((runs + 1, 0), (counting.Reads, new StoreFile(scratch[".ftl"]).Count("run")));
    }

    [Fact]
    public async Task A_limit_of_a_million_replicates_costs_an_export_no_round_trips()
    {
        async Task<int> RoundTripsAsync(string spec)
        {
            int trips = 0;
            await PlainLoop.Data(spec + "p: {from: 0, to: 1, count: 50}").Through((_, runs) =>
            {
                trips++;
                return runs;
            }).Results();
            return trips;
        }

        Assert.Equal(await RoundTripsAsync(Unbounded.Replace("1000000", "100")), await RoundTripsAsync(Unbounded));
    }

    private sealed class CountingReads(IRecordStorage storage) : IRecordStorage
    {
        private int reads;

        public int Reads => reads;

        public IAsyncEnumerable<string[]> ListKeysAsync(string kind) => storage.ListKeysAsync(kind);

        public Task<StoredValue[]> ReadManyAsync(GrainId[] ids)
        {
            Interlocked.Add(ref reads, ids.Length);
            return storage.ReadManyAsync(ids);
        }

        public Task<WriteReceipt> WriteManyAsync(RecordChange[] changes, WritePriority priority, GrainId[] owners) =>
            storage.WriteManyAsync(changes, priority, owners);
    }
}
