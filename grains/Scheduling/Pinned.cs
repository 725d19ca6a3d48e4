using Orleans.Metadata;
using Orleans.Placement;
using Orleans.Runtime.Placement;

namespace FtlOrleans.Grains;

/// <summary>
/// Places a grain on the silo that its key names, as <c>name@silo</c>. The key alone makes the activation unique,
/// so it needs no entry in the directory, and it dies with its silo.
/// </summary>
[GenerateSerializer, Immutable]
internal sealed class Pinned : PlacementStrategy
{
    public override bool IsUsingGrainDirectory => false;

    public static string Key(string name, SiloAddress silo) => $"{name}@{silo.ToParsableString()}";

    public static SiloAddress SiloOf(string key) => SiloAddress.FromParsableString(SiloPartOf(key));

    public static bool OnSameSilo(string key, string otherKey) => SiloPartOf(key) == SiloPartOf(otherKey);

    public override void PopulateGrainProperties(
        IServiceProvider services, Type grainClass, GrainType grainType, Dictionary<string, string> properties)
    {
        base.PopulateGrainProperties(services, grainClass, grainType, properties);
        properties[WellKnownGrainTypeProperties.GrainDirectory] = GrainDirectories.None;
    }

    private static string SiloPartOf(string key) => key[(key.IndexOf('@') + 1)..];

    internal sealed class Director(ISiloStatusOracle silos) : IPlacementDirector
    {
        public Task<SiloAddress> OnAddActivation(
            PlacementStrategy strategy, PlacementTarget target, IPlacementContext context)
        {
            var silo = SiloOf(target.GrainIdentity.Key.ToString());
            if (silos.IsDeadSilo(silo))
            {
                throw new SiloUnavailableException($"The silo {silo} is gone.");
            }

            return Task.FromResult(silo);
        }
    }
}

/// <summary>Gives a grain class the <see cref="Pinned"/> placement.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class PinnedAttribute() : PlacementAttribute(new Pinned());
