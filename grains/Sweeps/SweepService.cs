using FtlOrleans.Analysis;
using FtlOrleans.Contracts;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Grains;

/// <summary>
/// What commands and pages ask of sweeps, whether they are in an embedded store, in a cluster or behind a silo's HTTP API.
/// Wherever an id is taken a unique prefix will do; any other is a <see cref="BadInputException"/>.
/// </summary>
public sealed class SweepService(ICatalog catalog, IArchive archive) : IRunSource
{
    /// <summary>The most keys in one request to the archive.</summary>
    public const int KeysPerRequest = 2000;

    /// <summary>Starts a sweep and returns at once. The same spec is the same sweep: it is joined if running, else started again.</summary>
    public Task<SweepStatus> SubmitAsync(Spec spec, CancellationToken cancellation) =>
        catalog.Submit(spec.ToJson()).WaitAsync(cancellation);

    public Task<SweepStatus[]> ListAsync(CancellationToken cancellation) => archive.List().WaitAsync(cancellation);

    public Task<SweepStatus> StatusAsync(string id, CancellationToken cancellation) => archive.Find(id).WaitAsync(cancellation);

    public async Task<SweepData> OpenAsync(string id, CancellationToken cancellation)
    {
        var status = await StatusAsync(id, cancellation);
        return new(Spec.Parse(await archive.Spec(status.Id).WaitAsync(cancellation)), status, this);
    }

    /// <summary>How many of the runs that a spec starts with are stored already.</summary>
    public async Task<long> CountStoredAsync(Spec spec, CancellationToken cancellation)
    {
        IEnumerable<string> KeysOf(Scenario scenario) =>
            Enumerable.Range(0, spec.ReplicatesOf(scenario).Min).Select(PointKey.Of(scenario, Solvers.NumericsVersion).Run);

        long stored = 0;
        bool anySweep = (await ListAsync(cancellation)).Length > 0;
        foreach (string[] keys in Enumerable.Range(0, anySweep ? spec.Points : 0)
            .SelectMany(index => KeysOf(spec.PointAt(index).Scenario)).Chunk(KeysPerRequest))
        {
            cancellation.ThrowIfCancellationRequested();
            stored += await archive.CountFinished(keys).WaitAsync(cancellation);
        }

        return stored;
    }

    public async Task<SweepStatus> CancelAsync(string id, CancellationToken cancellation)
    {
        id = (await StatusAsync(id, cancellation)).Id;
        await catalog.Cancel(id).WaitAsync(cancellation);
        return await StatusAsync(id, cancellation);
    }

    /// <summary>Stops and removes a sweep, with the runs that no other sweep uses. Returns it as it last stood.</summary>
    public async Task<SweepStatus> DeleteAsync(string id, CancellationToken cancellation)
    {
        var status = await StatusAsync(id, cancellation);
        while (!await catalog.Delete(status.Id).WaitAsync(cancellation))
        {
        }

        return status;
    }

    public async Task<StoredRun[]> ReadAsync(IReadOnlyList<string> keys, CancellationToken cancellation)
    {
        var runs = new List<StoredRun>(keys.Count);
        while (runs.Count < keys.Count)
        {
            cancellation.ThrowIfCancellationRequested();
            runs.AddRange((await archive.Runs([.. keys.Skip(runs.Count).Take(KeysPerRequest)]).WaitAsync(cancellation)).Select(Decode));
        }

        return [.. runs];
    }

    private static StoredRun Decode(byte[]? packed)
    {
        try
        {
            return packed is not null && StateSerializer.Unpack<RunRecord>(packed) is var record
                ? new(record.Result, record.Failure) : default;
        }
        catch (InvalidDataException damage)
        {
            throw new InfrastructureException($"A stored run is damaged: {damage.Message}. Run the sweep's spec again to replace it.",
                damage);
        }
    }
}
