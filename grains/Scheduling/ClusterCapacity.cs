namespace FtlOrleans.Grains;

/// <summary>What one silo offers, and the runs, jobs and memory that it holds for all sweeps together.</summary>
[GenerateSerializer, Immutable]
public sealed record Capacity(
    SiloAddress Silo,
    int Workers,
    double MemoryBytes,
    int NumericsVersion,
    bool IsDraining,
    int Runs,
    int Jobs,
    long BytesHeld);

/// <summary>Finds the silos that can take runs now.</summary>
public sealed class ClusterCapacity(
    ISiloStatusOracle silos, IGrainFactory grains, EngineOptions options, Scheduler scheduler)
{
    /// <summary>What this silo offers.</summary>
    public Capacity Own => new(
        silos.SiloAddress,
        options.Workers,
        options.MemoryBytes,
        options.NumericsVersion,
        scheduler.IsDraining,
        scheduler.Runs,
        scheduler.Jobs,
        scheduler.BytesHeld);

    /// <summary>The active silos that answer, have these numerics and are not draining.</summary>
    public async Task<Capacity[]> AvailableAsync(int numericsVersion)
    {
        var active = silos.GetApproximateSiloStatuses(onlyActive: true).Keys;
        var answers = (await Task.WhenAll(active.Select(AskAsync))).OfType<Capacity>();
        return [.. answers.Where(silo => silo.NumericsVersion == numericsVersion && !silo.IsDraining)];
    }

    private async Task<Capacity?> AskAsync(SiloAddress silo)
    {
        if (silo.Equals(silos.SiloAddress))
        {
            return Own;
        }

        try
        {
            return await grains.GetGrain<ICapacityGrain>(Pinned.Key("capacity", silo)).Describe();
        }
        catch (Exception)
        {
            // It is out of reach, or of a release that does not know this grain.
            return null;
        }
    }
}
