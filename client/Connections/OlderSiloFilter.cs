using System.Globalization;
using FtlOrleans.Contracts;
using FtlOrleans.Grains;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Metadata;

namespace FtlOrleans.Client;

/// <summary>Says to upgrade when a call fails because of silos that are older than this command.</summary>
internal sealed class OlderSiloFilter(IServiceProvider services) : IOutgoingGrainCallFilter
{
    public async Task Invoke(IOutgoingGrainCallContext context)
    {
        try
        {
            await context.Invoke();
        }
        catch (Exception error) when (error is not (BadInputException or InfrastructureException))
        {
            // The manifests come by grain calls, so they cannot be asked for while the filters are being made.
            var manifests = services.GetRequiredService<IClusterManifestProvider>();
            int needed = VersionIn(manifests.LocalGrainManifest, context.InterfaceType);
            var silos = manifests.Current.Silos.Where(silo => !silo.Key.IsClient).ToList();
            var older = silos.Where(silo => VersionIn(silo.Value, context.InterfaceType) < needed).ToList();

            // An older silo cannot read a newer call, not even to pass it on. Outages pass while any silo is new.
            if (older.Count > 0 && (older.Count == silos.Count || !error.IsOutage()))
            {
                throw new InfrastructureException(
                    $"The silo at {older[0].Key.Endpoint} runs an older release than this ftl. "
                    + "Upgrade all silos, or use the ftl of their release.");
            }

            throw;
        }
    }

    private static int VersionIn(GrainManifest manifest, GrainInterfaceType type) =>
        manifest.Interfaces.TryGetValue(type, out var known)
        && known.Properties.TryGetValue(WellKnownGrainInterfaceProperties.Version, out string? version)
            ? int.Parse(version, CultureInfo.InvariantCulture)
            : 0;
}
