using FtlOrleans.Analysis;
using FtlOrleans.Contracts;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Grains;

/// <summary>
/// What commands and pages ask of sweeps, whether they are in an embedded store, in a cluster or behind a silo's HTTP
/// API. Wherever an id is taken a name or a prefix will do, as <see cref="SweepLookup"/> says.
/// </summary>
public sealed class SweepService(ICatalog catalog, IArchive archive) : IRunSource
{
    /// <summary>The most keys in one request to the archive.</summary>
    public const int KeysPerRequest = 2000;

    /// <summary>
    /// Starts a sweep and returns at once. The same spec is the same sweep: it is joined if running, else restarted.
    /// </summary>
    public Task<SweepStatus> SubmitAsync(Spec spec, CancellationToken cancellation) =>
        catalog.Submit(spec.ToJson()).WaitAsync(cancellation);

    /// <summary>The same for a command that will wait for it (see <see cref="ICatalog.SubmitFor"/>).</summary>
    public Task<SweepStatus> SubmitForAsync(Spec spec, string waiter, CancellationToken cancellation) =>
        catalog.SubmitFor(spec.ToJson(), waiter).WaitAsync(cancellation);

    public Task<SweepStatus[]> ListAsync(CancellationToken cancellation) => archive.List().WaitAsync(cancellation);

    public Task<SweepStatus> StatusAsync(string id, CancellationToken cancellation) =>
        archive.Find(id).WaitAsync(cancellation);

    public async Task<SweepData> OpenAsync(string id, CancellationToken cancellation)
    {
        var status = await StatusAsync(id, cancellation);
        status.ThrowIfDamaged();
        string json = await archive.Spec(status.Id).WaitAsync(cancellation);
        return new(Spec.ParseStored(json), status, this);
    }

    /// <summary>How many of the runs that a spec starts with are stored already.</summary>
    public Task<long> CountStoredAsync(Spec spec, CancellationToken cancellation) =>
        CountStoredAsync(spec, spec.Computed, cancellation);

    /// <summary>The same, for a part of what the spec computes.</summary>
    public async Task<long> CountStoredAsync(Spec spec, IEnumerable<Scenario> part, CancellationToken cancellation)
    {
        var sweeps = await ListAsync(cancellation);
        if (sweeps.Length == 0)
        {
            return 0;
        }

        long stored = 0;
        foreach (string[] keys in FirstRunKeys(spec, part).Chunk(KeysPerRequest))
        {
            cancellation.ThrowIfCancellationRequested();
            stored += await archive.CountFinished(keys).WaitAsync(cancellation);
        }

        return stored;
    }

    public async Task<SweepStatus> CancelAsync(string id, CancellationToken cancellation)
    {
        var status = await StatusAsync(id, cancellation);
        await catalog.Cancel(status.Id).WaitAsync(cancellation);
        return await StatusAsync(status.Id, cancellation);
    }

    /// <summary>Stops and removes a sweep, with the runs that no other sweep uses. Returns its last status.</summary>
    public async Task<SweepStatus> DeleteAsync(string id, CancellationToken cancellation)
    {
        var status = await StatusAsync(id, cancellation);
        bool isDeleted = false;
        while (!isDeleted)
        {
            isDeleted = await catalog.Delete(status.Id).WaitAsync(cancellation);
        }

        return status;
    }

    public async Task<StoredRun[]> ReadAsync(IReadOnlyList<string> keys, CancellationToken cancellation)
    {
        var runs = new List<StoredRun>(keys.Count);
        while (runs.Count < keys.Count)
        {
            cancellation.ThrowIfCancellationRequested();
            string[] nextKeys = [.. keys.Skip(runs.Count).Take(KeysPerRequest)];
            byte[]?[] records = await archive.Runs(nextKeys).WaitAsync(cancellation);
            runs.AddRange(records.Zip(nextKeys, Decode));
        }

        return [.. runs];
    }

    /// <summary>The keys of every point's least number of replicates.</summary>
    private static IEnumerable<string> FirstRunKeys(Spec spec, IEnumerable<Scenario> scenarios)
    {
        foreach (var scenario in scenarios)
        {
            var point = PointKey.Of(scenario, Solvers.NumericsVersion);
            int replicates = spec.ReplicatesOf(scenario).Min;
            for (int replicate = 0; replicate < replicates; replicate++)
            {
                yield return point.Run(replicate);
            }
        }
    }

    private static StoredRun Decode(byte[]? packed, string key)
    {
        if (packed is null)
        {
            return default;
        }

        try
        {
            var record = StateSerializer.Unpack<RunRecord>(packed);
            return new(record.Result, record.Failure);
        }
        catch (InvalidDataException damage)
        {
            throw new InfrastructureException(
                $"A stored run is damaged ({RunRecord.Kind}/{key}): {damage.Message}. "
                + "Run the sweep's spec again to replace it.",
                damage);
        }
    }
}
