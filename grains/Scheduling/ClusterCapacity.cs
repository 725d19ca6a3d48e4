namespace FtlOrleans.Grains;

/// <summary>What one silo offers, and how many runs it holds for all sweeps together.</summary>
[GenerateSerializer, Immutable]
public sealed record Capacity(SiloAddress Silo, int Workers, int NumericsVersion, bool IsDraining, int Runs);

/// <summary>Finds the silos that can take runs now.</summary>
public sealed class ClusterCapacity(
    ISiloStatusOracle silos, IGrainFactory grains, EngineOptions options, Occupancy occupancy)
{
    /// <summary>What this silo offers.</summary>
    public Capacity Own =>
        new(silos.SiloAddress, options.Workers, options.NumericsVersion, occupancy.IsDraining, occupancy.Runs);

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
        catch (Exception error) when (error.IsOutage())
        {
            return null;
        }
    }
}
