using FtlOrleans.Contracts;
using FtlOrleans.Grains;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Silo;
using FtlOrleans.Specs;
using Microsoft.Extensions.DependencyInjection;

namespace FtlOrleans.Tests;

/// <summary>An error that is no outage is not tried again without end, wherever it is thrown.</summary>
public sealed class ProgrammingErrorTests
{
    private const string FourRuns = "solver: homogeneous\nrho: 0.3\nparticles: 100\nreplicates: 4";
    private const string Cause = "Somebody forgot a case.";

    [Fact]
    public async Task An_error_outside_the_numerics_fails_its_run_and_no_other()
    {
        // Its bundle reads a run once, and its own grain three times.
        var status = await RunAsync(faultyReads: 4);

        Assert.Equal((SweepState.Failed, 3, 1), (status.State, status.Runs.Computed, status.Runs.Failed));
        Assert.Equal(new(Point: 0, Replicate: 2, Cause), status.Failures.Single());
    }

    [Fact]
    public async Task An_error_that_cannot_even_be_stored_fails_the_sweep()
    {
        var status = await RunAsync(faultyReads: int.MaxValue);

        Assert.Equal(SweepState.Failed, status.State);
        Assert.Contains(Cause, status.Failures[0].Cause);
    }

    private static async Task<SweepStatus> RunAsync(int faultyReads)
    {
        using var scratch = new Scratch();
        var spec = Spec.Parse(FourRuns);
        string faultyKey = PointKey.Of(spec.PointAt(0).Scenario, Solvers.NumericsVersion).Run(2);
        using var sqlite = new SqliteStorage(new(scratch.Folder));
        sqlite.OpenToWrite();
        var store = new StoreWith(new FaultyReads(sqlite, faultyKey, faultyReads), new(scratch["unused"]));
        await using var silo = await FtlSilo.StartAsync(new(), store, Wait.Token);
        var sweeps = silo.Services.GetRequiredService<SweepService>();

        var status = await sweeps.SubmitAsync(spec, Wait.Token);
        await Wait.Until(
            async () => (status = await sweeps.StatusAsync(status.Id, Wait.Token)).State != SweepState.Running,
            () => $"the end of {status}");
        return status;
    }

    /// <summary>Real storage that throws the first times that one record is read.</summary>
    private sealed class FaultyReads(IRecordStorage real, string key, int faults) : IRecordStorage
    {
        public Task<StoredValue[]> ReadManyAsync(GrainId[] ids) =>
            ids.Any(id => id.Key.ToString() == key) && Interlocked.Decrement(ref faults) >= 0
                ? throw new NotImplementedException(Cause)
                : real.ReadManyAsync(ids);

        public IAsyncEnumerable<string[]> ListKeysAsync(string kind) => real.ListKeysAsync(kind);

        public Task<WriteReceipt> WriteManyAsync(RecordChange[] changes, WritePriority priority, GrainId[] owners) =>
            real.WriteManyAsync(changes, priority, owners);
    }

    /// <summary>Hosts a silo as the embedded store does, over other storage.</summary>
    private sealed class StoreWith(IRecordStorage storage, EmbeddedStore host) : SiloStore
    {
        internal override bool MayForget => false;

        internal override TimeSpan LeaveLimit => host.LeaveLimit;

        internal override Task<IDisposable> OwnAsync(CancellationToken cancellation) => host.OwnAsync(cancellation);

        internal override Task ServeAsync(ICatalogGrain catalog, CancellationToken stopping) => Task.CompletedTask;

        internal override string DescribePlace(IServiceProvider silo) => host.DescribePlace(silo);

        internal override void Configure(ISiloBuilder silo, SiloSettings settings)
        {
            host.Configure(silo, settings);
            silo.Services.AddSingleton(new Store(storage));
        }
    }
}
