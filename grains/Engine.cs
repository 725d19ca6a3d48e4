using System.Text.Json.Serialization;
using FtlOrleans.Contracts;
using FtlOrleans.Kinetics.Core;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Configuration;
using Orleans.Serialization;
using Orleans.Serialization.Cloning;

namespace FtlOrleans.Grains;

/// <summary>What a silo and a client register to run these grains. The host adds a <see cref="Store"/> and the membership.</summary>
public static class Engine
{
    /// <summary>Five polls. A call to a silo that has just died is given up after this, if its death is not known sooner.</summary>
    public static readonly TimeSpan ResponseTimeout = TimeSpan.FromSeconds(10);

    public const int LargestMessage = 256 << 20;

    public static ISiloBuilder AddEngine(this ISiloBuilder silo, EngineOptions options)
    {
        // Threads beyond the workers keep probes and messages moving while every worker computes.
        ThreadPool.GetMinThreads(out int threads, out int ports);
        ThreadPool.SetMinThreads(Math.Max(threads, options.Workers + 1), ports);
        silo.Services
            .AddMessageTypes()
            .AddDirectories()
            .AddSingleton(options)
            .AddSingleton<WorkerPool>()
            .AddSingleton<Occupancy>()
            .AddSingleton<Counters>()
            .AddSingleton<Roster>()
            .AddSingleton<Passes>()
            .AddSingleton<Archive>()
            .AddSingleton(services =>
                new SweepService(services.GetRequiredService<IGrainFactory>().Catalog(), services.GetRequiredService<Archive>()))
            .AddPlacementDirector<Pinned, Pinned.Director>();
        return silo
            .Configure<SiloMessagingOptions>(messaging =>
                (messaging.ResponseTimeout, messaging.MaxMessageBodySize) = (ResponseTimeout, LargestMessage))
            .Configure<SchedulingOptions>(scheduling => scheduling.ActivationSchedulingQuantum = TimeSpan.FromMilliseconds(10))
            .Configure<GrainCollectionOptions>(collection => collection.CollectionAge = TimeSpan.FromMinutes(12));
    }

    /// <summary>Lets types that know nothing of Orleans travel in messages: as JSON between silos, and as they are within one.</summary>
    public static IServiceCollection AddMessageTypes(this IServiceCollection services) => services
        .AddSingleton<IGeneralizedCopier, SharedAsIs>()
        .AddSerializer(serializer => serializer.AddJsonSerializer(isSerializable: IsPlain, isCopyable: _ => false, options =>
            options.Configure(json =>
                json.SerializerOptions = new() { NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals })))
        .Configure<ExceptionSerializationOptions>(exceptions =>
            exceptions.SupportedNamespacePrefixes.Add(typeof(BadInputException).Namespace!));

    public static ICatalogGrain Catalog(this IGrainFactory grains) => grains.GetGrain<ICatalogGrain>(0);

    private static bool IsPlain(Type type) => type == typeof(Scenario) || type == typeof(CellObservation) || type == typeof(SweepStatus);

    private sealed class SharedAsIs : IGeneralizedCopier
    {
        public bool IsSupportedType(Type type) => IsPlain(type);

        public object? DeepCopy(object? input, CopyContext context) => input;
    }
}
