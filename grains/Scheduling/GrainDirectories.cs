using Microsoft.Extensions.DependencyInjection;
using Orleans.Configuration;
using Orleans.GrainDirectory;
using Orleans.Runtime.GrainDirectory;
using Orleans.Runtime.Hosting;

namespace FtlOrleans.Grains;

/// <summary>How a silo finds grains, where Orleans' usual way would cost messages or overrule the dispatcher.</summary>
internal static class GrainDirectories
{
    /// <summary>The name of the directory for grains that need none.</summary>
    public const string None = "none";

    /// <summary>Runs and cells come and go by the million, and the default cache would keep every address.</summary>
    private const int CacheSize = 30_000;

    /// <summary>The cache is Orleans' own, but a service, so that a point can forget where a run once was.</summary>
    public static IServiceCollection AddGrainDirectories(this IServiceCollection services) => services
        .AddGrainDirectory(None, (_, _) => new EmptyDirectory())
        .AddSingleton(provider =>
            GrainDirectoryCacheFactory.CreateGrainDirectoryCache(provider, new() { CacheSize = CacheSize }))
        .Configure<GrainDirectoryOptions>(directory =>
            directory.CachingStrategy = GrainDirectoryOptions.CachingStrategyType.Custom);

    /// <summary>
    /// Knows no grain, and says so at once. Orleans looks up even a grain that never registers, which for each cell
    /// would be a round trip to some other silo.
    /// </summary>
    private sealed class EmptyDirectory : IGrainDirectory
    {
        public Task<GrainAddress?> Lookup(GrainId grainId) => Task.FromResult<GrainAddress?>(null);

        public Task<GrainAddress?> Register(GrainAddress address) => Task.FromResult<GrainAddress?>(address);

        public Task Unregister(GrainAddress address) => Task.CompletedTask;

        public Task UnregisterSilos(List<SiloAddress> siloAddresses) => Task.CompletedTask;
    }
}
