using Orleans.Concurrency;

namespace FtlOrleans.Grains;

/// <summary>What one silo offers, and how many runs it holds for all sweeps together.</summary>
[GenerateSerializer, Immutable]
public sealed record Capacity(SiloAddress Silo, int Workers, int NumericsVersion, bool IsDraining, int Runs);

[Alias("capacity")]
internal interface ICapacityGrain : IGrainWithStringKey
{
    [ResponseTimeout("00:00:02")]
    Task<Capacity> Describe();
}

[Pinned, Reentrant]
internal sealed class CapacityGrain(Roster roster) : UnlockedGrain, ICapacityGrain
{
    public Task<Capacity> Describe() => Task.FromResult(roster.Own);
}

/// <summary>Finds the silos that can take runs now.</summary>
public sealed class Roster(ISiloStatusOracle silos, IGrainFactory grains, EngineOptions options, Occupancy occupancy)
{
    public Capacity Own => new(silos.SiloAddress, options.Workers, options.NumericsVersion, occupancy.IsDraining, occupancy.Runs);

    /// <summary>The active silos that answer, have these numerics and are not draining.</summary>
    public async Task<Capacity[]> AvailableAsync(int numericsVersion) =>
        [.. (await Task.WhenAll(silos.GetApproximateSiloStatuses(onlyActive: true).Keys.Select(AskAsync)))
            .OfType<Capacity>().Where(silo => silo.NumericsVersion == numericsVersion && !silo.IsDraining)];

    private async Task<Capacity?> AskAsync(SiloAddress silo)
    {
        try
        {
            return silo.Equals(silos.SiloAddress) ? Own : await grains.GetGrain<ICapacityGrain>(Pinned.Key("capacity", silo)).Describe();
        }
        catch (Exception error) when (error.IsOutage())
        {
            return null;
        }
    }
}
