using FtlOrleans.Contracts;

namespace FtlOrleans.Silo;

internal static class ClusterSilo
{
    public static void Configure(ISiloBuilder silo, SiloSettings settings) => throw new InfrastructureException("This build has no clustering.");
}
